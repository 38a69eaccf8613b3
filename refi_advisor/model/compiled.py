"""A scenario, compiled."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Self

import numpy as np

from refi_advisor.finance.money import cents, exact_pct
from refi_advisor.lending.today import current_schedule
from refi_advisor.model.arrays import UNWANTED, WANTED
from refi_advisor.model.bands import Band, bands_for
from refi_advisor.model.debts import Debts, debt_label, required_by_program
from refi_advisor.model.eligibility import Bar, mortgages_paid, program_bars
from refi_advisor.model.scoring import Needs, Scorer
from refi_advisor.model.sheet import Sheet
from refi_advisor.schema import GoalKind, Scenario


@dataclass(frozen=True, eq=False)
class Model:
    scenario: Scenario
    sheet: Sheet
    debts: Debts
    needs: Needs
    bands: tuple[Band, ...]
    bars: tuple[Bar, ...]

    @cached_property
    def scorer(self) -> Scorer:
        return Scorer(self.needs, self.sheet, self.bands)

    def with_decision(self, index: int, pay: bool) -> Self:
        """The model with one more debt decided."""
        must_pay, must_keep = self.debts.must_pay.copy(), self.debts.must_keep.copy()
        (must_pay if pay else must_keep)[index] = True
        return replace(self, debts=replace(self.debts, must_pay=must_pay, must_keep=must_keep))

    def within(self, bands: Iterable[Band]) -> Self:
        return replace(self, bands=tuple(bands))

    def aiming(self, goal: GoalKind, least_cash: int) -> Self:
        """The model with a floor under the cash, and with its own goal, `lowest_payment` or `most_cash`."""
        needs = replace(self.needs, cash_least=max(least_cash, self.needs.cash_least))
        if goal != needs.goal:
            needs = replace(needs, goal=goal, cash_divisor=Fraction(1))
        return replace(
            self, needs=replace(needs, cash_requested=needs.cash_least) if goal == "lowest_payment" else needs
        )

    def same_problem(self, other: Self) -> bool:
        """Whether both give every debt set the same packages, as when a far-off limit is all that differs."""
        return (
            self.needs == other.needs
            and np.array_equal(self.debts.parts, other.debts.parts)
            and self._reachable == other._reachable
        )

    @cached_property
    def _reachable(self) -> list[tuple[Band, int]]:
        if not self.bands:
            return []
        low, high = self.scorer.reach(self.debts)
        clipped = zip(self.bands, low, high, self.scorer.dti_room[:, 0], strict=True)
        return [(replace(band, low=int(a), high=int(b)), int(room)) for band, a, b, room in clipped]


def _needs(scenario: Scenario, debts: Debts) -> Needs:
    goal, paid = scenario.goal, mortgages_paid(scenario)
    kept = [mortgage for mortgage, is_paid in zip(scenario.mortgages, paid, strict=True) if not is_paid]
    payoff = sum(cents(mortgage.balance) * is_paid for mortgage, is_paid in zip(scenario.mortgages, paid, strict=True))
    fixed = sum(cents(mortgage.monthly_payment) for mortgage in kept)
    fixed += cents(scenario.property.monthly_taxes_insurance) + cents(scenario.borrower.other_monthly_obligations)
    wanted, _, _, payments, interest = map(int, debts.parts.sum(axis=1))
    if goal.kind == "lowest_cost":
        interest += sum(sum(current_schedule(mortgage, goal.horizon_months).interest) for mortgage in kept)
    all_cash = goal.kind in {"lowest_payment", "lowest_cost"}
    return Needs(
        goal=goal.kind,
        horizon=goal.horizon_months,
        cash_divisor=exact_pct(goal.cash_divisor) * 100 if goal.kind == "wishes" else Fraction(1),
        cash_requested=cents(scenario.cash_requested),
        cash_least=cents(scenario.cash_requested if all_cash else scenario.cash_minimum),
        payoff=payoff - cents(scenario.cash_to_close),
        income=cents(scenario.borrower.monthly_income),
        wanted_balance=wanted,
        monthly_before_loan=fixed + payments,
        dti_before_loan=fixed + debts.dti_total,
        interest_before_loan=interest,
    )


def _contradiction(scenario: Scenario, index: int) -> Bar:
    debt = scenario.debts[index]
    if required := required_by_program(scenario, debt):
        why = "must be paid off by closing" if required == "pay" else "cannot be paid off"
        return Bar("debt", f"Under this program {debt_label(scenario, index + 1)} {why}.")
    mark, other = ("must pay", "kept") if debt.preference == "must_pay" else ("must keep", "paid off")
    return Bar("debt", f"The case marks {debt_label(scenario, index + 1)} as {mark}, so it cannot be {other}.")


def compile_model(scenario: Scenario, debts: Debts | None = None) -> Model:
    """Compile a scenario. `debts` spares compiling them again where they have not changed."""
    sheet, debts = Sheet(scenario), debts or Debts.of(scenario)
    needs = _needs(scenario, debts)
    torn = np.flatnonzero(debts.must_pay & debts.must_keep)
    bars = (*program_bars(scenario), *(_contradiction(scenario, int(index)) for index in torn))
    balances = debts.parts[WANTED] + debts.parts[UNWANTED]
    least = needs.payoff + needs.cash_least + int(balances[debts.must_pay].sum())
    most = needs.payoff + needs.cash_requested + int(balances[~debts.must_keep].sum()) + sheet.step
    return Model(scenario, sheet, debts, needs, () if bars else bands_for(sheet, least, most), bars)
