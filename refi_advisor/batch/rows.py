"""One case into one row: the package with its proof, the comparison with today, and nothing more."""

import datetime
import json
import re
from typing import Any

from refi_advisor.analysis.best_package import solve_case
from refi_advisor.analysis.options.compare import under_program
from refi_advisor.analysis.sensitivity.shadow_prices import binding_limits
from refi_advisor.analysis.today.comparison import against_today, all_owed, monthly_today
from refi_advisor.analysis.what_if.changes import SetGoal, apply_changes, in_order, restated
from refi_advisor.analysis.what_if.grammar import parse_question
from refi_advisor.batch.cases import Case
from refi_advisor.batch.options import Plan
from refi_advisor.errors import InputError
from refi_advisor.model.package import Package
from refi_advisor.schema import Scenario, validate
from refi_advisor.schema.section import edited
from refi_advisor.solve.budget import Budget, Phase

Row = dict[str, Any]

_PACKAGE = ("loan_amount", "cash_out", "rate_pct", "apr_pct", "monthly_payment", "total_monthly", "ltv_pct", "dti_pct")
COLUMNS: dict[str, type] = {
    "name": str,
    "status": str,
    "objective": float,
    "debts_paid": str,
    **dict.fromkeys(_PACKAGE, float),
    "monthly_today": float,
    "monthly_saving": float,
    "break_even_month": int,
    "behind_again_month": int,
    "horizon_months": int,
    "horizon_saving": float,
    "verdict": str,
    "binding_limit": str,
    "bound": float,
    "program": str,
    "goal": str,
    "understood": str,
    "sample_pricing": bool,
    "rates_assumed": bool,
    "time_limited": bool,
    "error": str,
    "source": str,
    "notes": str,
}
_NOT_TEXT = re.compile("[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]")  # A workbook or UTF-8 cannot hold these.
_LONGEST_TEXT = 2000


def _under_program(case: Case, plan: Plan) -> Scenario:
    data, own = json.loads(case.content), json.loads(case.program)
    if plan.program:
        data.pop("programs", None)
    try:
        if case.fault or case.program_fault:
            raise InputError(str(case.fault or case.program_fault))
        scenario = validate(data if own is None else data | {"program": own})
    except InputError:
        if case.fault or plan.program is None:
            raise
        # The case's own program is being replaced, so it may be absent or unusable.
        scenario = validate(data | {"program": edited(plan.program, lien="any"), "quote": None})
    return under_program(scenario, plan.program) if plan.program else scenario


def _at_todays_rate(scenario: Scenario, rate_pct: float) -> Scenario:
    if not scenario.program.ladder:
        raise InputError('today\'s rate moves a ladder, and this program has a grid of rates; ask "rates down 0.25"')
    return apply_changes(edited(scenario, quote=edited(scenario.quote, todays_rate_pct=rate_pct, rate_pct=None)), [])


def prepared(case: Case, plan: Plan) -> tuple[Scenario, str | None]:
    """The scenario with the options applied, and how the question was understood. Raises InputError."""
    scenario = _under_program(case, plan)
    if plan.todays_rate_pct is not None:
        scenario = _at_todays_rate(scenario, plan.todays_rate_pct)
    if plan.goal:
        scenario = SetGoal(goal=plan.goal).edit(scenario)
    if not plan.question:
        return scenario, None
    changes = in_order(parse_question(plan.question, scenario))
    changed = apply_changes(scenario, changes)
    return changed, restated(changes, changed)


def _package_cells(scenario: Scenario, package: Package) -> Row:
    today = against_today(scenario, package)
    rates = zip(all_owed(scenario), [*today.mortgage_rates, *today.debt_rates], strict=True)
    return {
        "debts_paid": " ".join(map(str, package.debts_paid)),
        **{name: getattr(package, name) for name in _PACKAGE},
        "monthly_saving": today.monthly_saving,
        "break_even_month": today.break_even_month,
        "behind_again_month": today.behind_again_month,
        "horizon_months": today.horizon_months,
        "horizon_saving": round(today.horizon_cost_today - today.horizon_cost_after, 2),
        "verdict": today.verdict,
        "rates_assumed": any(owed.balance and rate.basis == "assumed" for owed, rate in rates),
    }


def _solved_cells(scenario: Scenario, plan: Plan) -> Row:
    budget = Budget(plan.time_limit)
    solved = solve_case(scenario, plan.seed, budget)
    solution, binding = solved.solution(), binding_limits(solved, budget.until(Phase.LAST))
    return {
        "status": solution.status,
        "objective": solution.objective,
        "bound": solution.bound,
        "binding_limit": " ".join(binding) or "none" if solution.package else None,
        "time_limited": budget.is_past(Phase.LAST),
        "monthly_today": monthly_today(scenario),
        "program": scenario.program.name,
        "goal": scenario.goal.kind,
        "sample_pricing": scenario.program.sample_pricing,
        **(_package_cells(scenario, solution.package) if solution.package else {}),
    }


def error_cells(message: str) -> Row:
    return {"status": "error", "error": message}


def solve_cells(case: Case, plan: Plan) -> Row:
    """All of a row but its name and source. It never raises: one case must not stop the rest."""
    try:
        scenario, understood = prepared(case, plan)
        dated = edited(scenario, as_of=scenario.as_of or datetime.date(plan.year, 1, 1))
        return _solved_cells(dated, plan) | {"understood": understood}
    except InputError as error:
        return error_cells(str(error).partition("\nQuestions look like")[0].replace("\n", " | "))
    except Exception as error:
        return error_cells(f"solving failed ({type(error).__name__}); run `refi-advisor solve` on this case alone")


def whole_row(case: Case, cells: Row) -> Row:
    known = cells | {"name": case.name, "source": case.source, "notes": case.notes or None}
    row = {name: known.get(name) for name in COLUMNS}
    return row | {name: _NOT_TEXT.sub(" ", text[:_LONGEST_TEXT]) for name, text in row.items() if isinstance(text, str)}
