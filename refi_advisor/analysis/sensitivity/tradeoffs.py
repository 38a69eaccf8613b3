"""Reduced costs and shadow prices: mined from the traces, then proven."""

from dataclasses import dataclass, replace
from typing import Self

from refi_advisor.analysis.best_package import Solved
from refi_advisor.analysis.differences import Difference, difference
from refi_advisor.analysis.phrases import capitalised
from refi_advisor.analysis.results import Limit, ReducedCost, ShadowPrice
from refi_advisor.model.arrays import Bools
from refi_advisor.model.compiled import Model, compile_model
from refi_advisor.model.easing import EASINGS, Easing
from refi_advisor.model.package import Deal
from refi_advisor.solve.proof import prove_side_question
from refi_advisor.solve.ranking import Choice, Finding, Ranking, pool_of

_UNPROVEN = " This is the best found, and is not proven."


def objective_of(model: Model, choice: Choice | None) -> float | None:
    return choice.score / model.needs.per_dollar if choice else None


def _against(solved: Solved, deal: Deal | None, asked: frozenset[int] = frozenset()) -> Difference | None:
    if solved.deal is None or deal is None:
        return None
    moved = deal.objective - solved.deal.objective
    return difference(solved.model.scenario, solved.deal.package, deal.package, moved, asked)


def _reduced_cost(solved: Solved, debt: int, finding: Finding, mined: Choice | None, deal: Deal | None) -> ReducedCost:
    change = _against(solved, deal, frozenset([debt]))
    if change:
        summary = change.summary + ("" if finding.proven else _UNPROVEN)
    elif finding.proven:
        summary = "No package qualifies that way."
    else:
        summary = "Not known: the search saw no such package, but one may exist."
    return ReducedCost(
        debt=debt,
        action="keep" if solved.deal and debt in solved.deal.package.debts_paid else "pay",
        objective=deal.objective if deal else None,
        cost=change.objective if change else None,
        proven=finding.proven,
        trace_objective=objective_of(solved.model, mined),
        package=deal.package if deal else None,
        change=change,
        summary=summary,
    )


def reduced_costs(solved: Solved, findings: dict[int, Finding], mined: dict[int, Choice | None]) -> list[ReducedCost]:
    # Many reversals share a package, which is then priced once.
    choices = {finding.choice.paid.tobytes(): finding.choice for finding in findings.values() if finding.choice}
    deals = {key: choice.deal(solved.model) for key, choice in choices.items()}
    return [
        _reduced_cost(solved, index + 1, each, mined[index], deals[each.choice.paid.tobytes()] if each.choice else None)
        for index, each in findings.items()
    ]


@dataclass(frozen=True, eq=False)
class Eased:
    easing: Easing
    model: Model
    mined: Choice | None
    finding: Finding

    def beside(self, solved: Solved) -> Self:
        """Updated for a base package that has since been improved."""
        known = Ranking(self.model, pool_of(self.model, self.finding.choice, solved.finding.choice)).best()
        return replace(self, finding=Finding(known, self.finding.bound))


def eased_model(model: Model, easing: Easing, amount: float) -> Model:
    # Income can change how short debts count in DTI. Nothing else touches the debts.
    same_debts = easing.name != "monthly_income" or model.scenario.program.debt_rules is None
    return compile_model(easing.apply(model.scenario, amount), model.debts if same_debts else None)


def ease(solved: Solved, easing: Easing, trace: Bools, mined_best: Choice | None, deadline: float) -> Eased:
    """Rescore both traces under the eased limit, then prove the result."""
    model = eased_model(solved.model, easing, easing.step)
    if model.same_problem(solved.model):
        return Eased(easing, model, mined_best, solved.finding)
    mined = Ranking(model, trace).best()
    traced = (
        mined_best is not None
        and solved.finding.choice is not None
        and mined_best.standing == solved.finding.choice.standing
    )
    known = mined if traced else Ranking(model, pool_of(model, mined, solved.finding.choice)).best()
    return Eased(easing, model, mined, prove_side_question(model, known, deadline))


def _shadow_summary(solved: Solved, finding: Finding, change: Difference | None) -> str:
    if change and (change.objective or change.total_monthly):
        return change.summary + ("" if finding.proven else _UNPROVEN)
    if finding.choice and not change:
        return "A package becomes possible." if solved.finding.proven else "A package is then found."
    if finding.proven:
        return "It changes nothing." if change else "Still no package qualifies."
    return "Not known: the search saw nothing better, but it may exist."


def shadow_price(solved: Solved, eased: Eased) -> ShadowPrice:
    easing, finding = eased.easing, eased.finding
    deal = solved.deal if finding is solved.finding else finding.choice.deal(eased.model) if finding.choice else None
    change = _against(solved, deal)
    return ShadowPrice(
        constraint=easing.name,
        step=easing.step,
        objective=deal.objective if deal else None,
        gain=0.0 - change.objective if change and change.objective is not None else None,
        proven=finding.proven and solved.finding.proven,
        trace_objective=objective_of(eased.model, eased.mined),
        package=deal.package if deal else None,
        change=change,
        label=capitalised(easing.describe(easing.step)),
        summary=_shadow_summary(solved, finding, change),
    )


def limits(deal: Deal, prices: list[ShadowPrice]) -> list[Limit]:
    """The lender's four limits, and the least cash where there is one."""
    helps = {price.constraint for price in prices if (price.gain or 0) > 0}
    return [
        Limit(
            name=each.name,
            label=each.label,
            unit=each.unit,
            value=each.value,
            limit=each.limit,
            slack=each.slack,
            binding=each.room == 0 or each.name in helps,
        )
        for each in deal.constraints
        if each.name in EASINGS or (each.name == "cash_minimum" and each.limit)
    ]


def binding_limits(solved: Solved, deadline: float) -> list[str]:
    """The names of the lender's limits that bind, for callers that need no more than that."""
    if solved.deal is None:
        return []
    easings = [EASINGS[name] for name in EASINGS if name in {each.name for each in solved.deal.constraints}]
    prices = [shadow_price(solved, ease(solved, easing, solved.pool, None, deadline)) for easing in easings]
    return [limit.name for limit in limits(solved.deal, prices) if limit.binding and limit.name in EASINGS]
