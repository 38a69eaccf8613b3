"""A smallest set of limits that cannot all hold."""

from collections.abc import Callable

from refi_advisor.analysis.best_package import Solved, solve_variant
from refi_advisor.analysis.phrases import debt_list, joined, sentence
from refi_advisor.analysis.what_if.changes import SetCash, SetFigure
from refi_advisor.finance.money import pct, usd
from refi_advisor.model.compiled import Model, compile_model
from refi_advisor.model.easing import edited
from refi_advisor.schema import Scenario
from refi_advisor.schema.values import MAX_AMOUNT

_NO_RATIO_LIMIT = 1e6


def _any_size(scenario: Scenario) -> Scenario:
    program = scenario.program
    tiers = {name: getattr(program, name) for name in ("ltv_limits", "dti_limits")}
    opened = {name: [*each[:-1], edited(each[-1], loan_up_to=None)] for name, each in tiers.items()}
    return edited(scenario, program=edited(program, max_loan=MAX_AMOUNT, loan_limits=[], **opened))


def _any_bracket(scenario: Scenario) -> Scenario:
    program, grid = scenario.program, scenario.program.rates
    adjustments = [edited(rule, ltv_up_to_pct=[*rule.ltv_up_to_pct[:-1], None]) for rule in program.point_adjustments]
    if grid:
        highest = max((rate for row in grid.rate_pct for rate in row if rate is not None), default=0.0)
        grid = edited(
            grid,
            ltv_up_to_pct=[*grid.ltv_up_to_pct[:-1], None],
            loan_up_to=[*grid.loan_up_to[:-1], None],
            rate_pct=[[highest if rate is None else rate for rate in row] for row in grid.rate_pct],
        )
    return edited(scenario, program=edited(program, rates=grid, point_adjustments=adjustments))


def _any_debts(scenario: Scenario) -> Scenario:
    debts = [edited(debt, force=None, preference=debt.preference.removeprefix("must_")) for debt in scenario.debts]
    return edited(scenario, debts=debts)


_LIFTS: dict[str, Callable[[Scenario], Scenario]] = {
    "rate_sheet": _any_bracket,
    "debt_decisions": _any_debts,
    "cash_minimum": SetCash(amount=0).edit,
    "min_loan": SetFigure(figure="min_loan", to=0).edit,
    "max_loan": _any_size,
    "dti": SetFigure(figure="dti", to=_NO_RATIO_LIMIT).edit,
    "ltv": SetFigure(figure="ltv", to=_NO_RATIO_LIMIT).edit,
}


def _phrase(name: str, model: Model) -> str:
    scenario, sheet = model.scenario, model.sheet
    base = model.bands[-1].high if model.bands else sheet.smallest
    dti = model.bands[-1].terms.dti_limit_pct if model.bands else scenario.program.dti_limits[0].max_pct
    decided = [number for number, free in enumerate(model.debts.free, 1) if not free]
    return {
        "ltv": f"the LTV limit of {pct(sheet.ltv_limit_pct(base) or scenario.program.ltv_limits[-1].max_pct)}",
        "dti": f"the DTI limit of {pct(dti)}",
        "max_loan": f"the largest loan of {usd(sheet.largest_lent / 100)}",
        "min_loan": f"the smallest loan of {usd(scenario.program.min_loan)}",
        "cash_minimum": f"the {usd(model.needs.cash_least / 100)} of cash",
        "debt_decisions": f"the decision already made on {debt_list(scenario, decided)}",
        "rate_sheet": "the brackets in which the rate sheet lends",
    }[name]


def conflict(solved: Solved, deadline: float) -> tuple[list[str], list[str]]:
    """Names and sentences. Each limit in turn is lifted for good if the case is still proven impossible without it."""
    model = solved.model
    if model.bars:
        return [bar.kind for bar in model.bars], [bar.text for bar in model.bars]
    if not solved.finding.proven:
        return [], ["The search found no package, but it is not proven that none exists."]
    scenario = model.scenario
    needed: list[str] = []
    for name, lift in _LIFTS.items():
        lifted = lift(scenario)
        if solve_variant(compile_model(lifted), solved.pool, deadline).status == "infeasible":
            scenario = lifted
        else:
            needed.insert(0, name)
    if not needed:
        return [], ["The money brought to closing is more than the loan has any use for."]
    opening = (
        f"these cannot {'both' if len(needed) == 2 else 'all'} hold:"
        if len(needed) > 1
        else "no choice of debts can meet"
    )
    return needed, [sentence(f"{opening} {joined([_phrase(name, model) for name in needed])}")]
