"""A program's whole ladder for one case, with each row's break-even."""

from dataclasses import replace

from refi_advisor.analysis.best_package import DEFAULT_TIME_LIMIT, Budget, solve_case, solve_variant
from refi_advisor.analysis.phrases import duration
from refi_advisor.analysis.today.comparison import crossings
from refi_advisor.analysis.today.timeline import NewLoan, terms_of
from refi_advisor.model.compiled import compile_model
from refi_advisor.model.easing import edited
from refi_advisor.model.package import Package, Record
from refi_advisor.model.sheet import Sheet, ladder_rows
from refi_advisor.schema import Scenario


class Rung(Record):
    """One row. Its cost, payment and break-even are for the chosen package's loan amount, so rows compare fairly."""

    rate_pct: float
    points_pct: float
    """The row's own points, before adjustments."""
    chosen: bool
    sample_pricing: bool
    extra_upfront: float | None
    monthly_payment: float | None
    break_even_month: int | None
    """When this row and the chosen one have cost the same. None if they never do."""
    summary: str
    package: Package | None
    """The best package on this row, if one qualifies."""


def _summary(upfront: int, lower_rate: bool, month: int | None) -> str:
    if lower_rate:
        return (
            "Never earns back its points."
            if month is None
            else f"Pays for itself after {duration(month)}."
            if upfront > 0
            else "Cheaper from the start."
        )
    if upfront >= 0:
        return "Dearer from the start."
    return "Always cheaper." if month is None else f"Cheaper only if the loan ends within {duration(month)}."


def _against_chosen(scenario: Scenario, chosen: Package, rate: float, points: float) -> dict[str, object]:
    (base, terms), loan, sheet = terms_of(scenario, chosen), NewLoan.of(scenario, chosen), Sheet(scenario)
    added = round(points - dict(ladder_rows(scenario))[chosen.rate_pct], 9)
    upfront = sheet.points(base, replace(terms, points_pct=terms.points_pct + added)) - sheet.points(base, terms)
    other = replace(loan, note=replace(loan.note, rate_pct=rate), closing_costs=loan.closing_costs + upfront)
    extra, lower = other.path().cost - loan.path().cost, rate < chosen.rate_pct
    month = None if rate == chosen.rate_pct else crossings(extra if lower else -extra)[0]
    return {
        "extra_upfront": upfront / 100,
        "monthly_payment": other.note.payment(other.amount) / 100,
        "break_even_month": month,
        "summary": "The chosen row." if rate == chosen.rate_pct else _summary(upfront, lower, month),
    }


def rate_ladder(scenario: Scenario, *, seed: int = 0, time_limit: float = DEFAULT_TIME_LIMIT) -> list[Rung]:
    """Every row of the program's ladder, lowest rate first. Empty for a program with a grid of rates."""
    if not scenario.program.ladder:
        return []
    budget = Budget(time_limit)
    solved = solve_case(scenario, seed, Budget(time_limit / 2))
    chosen, rungs = solved.deal.package if solved.deal else None, []
    unknown = {"extra_upfront": None, "monthly_payment": None, "break_even_month": None, "summary": ""}
    for rate, points in ladder_rows(scenario):
        pinned = edited(scenario, quote=edited(scenario.quote, rate_pct=rate, target_points_pct=None))
        deal = solve_variant(compile_model(pinned, solved.model.debts), solved.pool, budget.until(0.9)).deal
        row = {
            "rate_pct": rate,
            "points_pct": points,
            "chosen": chosen is not None and rate == chosen.rate_pct,
            "sample_pricing": scenario.program.sample_pricing,
            "package": deal.package if deal else None,
        }
        rungs.append(
            Rung.model_validate(row | (_against_chosen(scenario, chosen, rate, points) if chosen else unknown))
        )
    return rungs
