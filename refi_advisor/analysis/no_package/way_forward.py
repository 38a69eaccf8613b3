"""When nothing qualifies: which limits conflict, and the smallest single changes that would work."""

import time
from collections.abc import Callable, Iterator

import numpy as np

from refi_advisor.analysis.best_package import Budget, Solved, solve_variant
from refi_advisor.analysis.no_package.conflicts import conflict
from refi_advisor.analysis.phrases import sentence
from refi_advisor.analysis.results import Fix, WayForward
from refi_advisor.analysis.sensitivity.thresholds import smallest_change
from refi_advisor.analysis.today.comparison import all_owed
from refi_advisor.analysis.what_if.changes import (
    BringCash,
    Change,
    DecideDebt,
    DecideMortgage,
    ReleaseDebt,
    SetCash,
    Shift,
)
from refi_advisor.finance.money import usd
from refi_advisor.model.compiled import Model, compile_model
from refi_advisor.model.eligibility import mortgages_paid
from refi_advisor.schema import Scenario
from refi_advisor.schema.values import MAX_AMOUNT

_Sized = tuple[Callable[[int], Change], float]
"""A change by so many dollars, and the most dollars worth trying."""


def _sized_changes(model: Model) -> Iterator[_Sized]:
    scenario, least = model.scenario, model.needs.cash_least / 100
    owed = sum(each.balance for each in all_owed(scenario)) + scenario.cash_requested
    loan = owed + scenario.program.min_loan + model.sheet.fixed_costs / 100
    monthly = model.needs.dti_before_loan / 100 + loan / 12
    yield lambda dollars: SetCash(amount=max(round(least - dollars, 2), 0)), least + 0.99
    yield lambda dollars: Shift(figure="monthly_income", by=dollars), 10 * monthly
    yield lambda dollars: Shift(figure="appraised_value", by=dollars), 5 * loan
    yield lambda dollars: BringCash(amount=round(scenario.cash_to_close + dollars, 2)), loan
    if model.bands and model.scorer.least_balance.max() > 0:  # The loan may be too small for the program.
        yield lambda dollars: SetCash(amount=round(scenario.cash_requested + dollars, 2)), loan


def _plain_changes(scenario: Scenario) -> Iterator[list[Change]]:
    for number, debt in enumerate(scenario.debts, 1):
        if debt.force or debt.preference.startswith("must_"):
            yield [ReleaseDebt(debt=number)]
        if debt.force and debt.preference == ("must_keep" if debt.force == "pay" else "must_pay"):
            yield [ReleaseDebt(debt=number), DecideDebt(debt=number, action=debt.force)]
    for number, paid in enumerate(mortgages_paid(scenario), 1):
        if number > 1 or scenario.program.lien != "second":
            yield [DecideMortgage(mortgage=number, action="keep" if paid else "pay")]


def _summary(scenario: Scenario, change: Change, model: Model) -> str:
    if isinstance(change, SetCash):
        if change.amount > scenario.cash_requested:
            return f"Take {usd(change.amount)} in cash, to reach a large enough loan."
        needed = usd(model.needs.cash_least / 100)
        return (
            f"Accept {usd(change.amount)} in cash, not {needed}."
            if change.amount
            else f"Do without the {needed} of cash."
        )
    if isinstance(change, Shift):
        now = (
            scenario.borrower.monthly_income if change.figure == "monthly_income" else scenario.property.appraised_value
        )
        return sentence(f"{change.describe(scenario)}, at {usd(now + change.by)}")
    return sentence(change.describe(scenario))


def _sized_fix(solved: Solved, sized: _Sized, deadline: float) -> Fix | None:
    (change, most), scenario = sized, solved.model.scenario
    found = smallest_change(
        lambda dollars: compile_model(change(dollars).edit(scenario)),
        lambda model, choice: True,
        int(min(most, MAX_AMOUNT / 2)),
        solved.pool,
        deadline,
    )
    if found is None or found.solved.deal is None:
        return None
    fix = change(found.units)
    summary = _summary(scenario, fix, solved.model)
    return Fix(changes=[fix], summary=summary, smallest=found.proven, package=found.solved.deal.package)


def _plain_fix(solved: Solved, changes: list[Change], deadline: float) -> Fix | None:
    changed = scenario = solved.model.scenario
    for change in changes:
        changed = change.edit(changed)
    model, pool = compile_model(changed), solved.pool
    if isinstance(changes[0], ReleaseDebt):  # The traces hold only the value that the debt was held to.
        pool = np.concatenate([pool, pool ^ (np.arange(pool.shape[1]) == changes[0].debt - 1)])
    deal = solve_variant(model, pool, deadline).deal
    summary = sentence(", and ".join(change.describe(scenario) for change in changes))
    return Fix(changes=changes, summary=summary, smallest=True, package=deal.package) if deal else None


def way_forward(solved: Solved, budget: Budget) -> WayForward:
    """Each fix is verified by solving the changed case. Those not reached within the budget are left out."""
    deadline, model = budget.proof_until(0.85), solved.model
    names, reasons = conflict(solved, deadline)
    sized = () if model.bars else _sized_changes(model)
    fixes = [_sized_fix(solved, each, deadline) for each in sized if time.monotonic() < budget.until(0.85)]
    for changes in _plain_changes(model.scenario):
        if time.monotonic() < budget.until(0.92):
            fixes.append(_plain_fix(solved, changes, deadline))
    return WayForward(conflict=names, reasons=reasons, fixes=[fix for fix in fixes if fix])
