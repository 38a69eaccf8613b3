"""Each band as linear rows over the five sums. A row errs on the low side, by no more than the rounding of cents.

A row is five coefficients and a constant. A set works only if every limit row is at most 0, and it scores at least
the largest score row. Arrays have a band, then a row, then those six figures.
"""

from functools import cached_property

import numpy as np

from refi_advisor.model.arrays import SUMS, UNWANTED, WANTED, Floats
from refi_advisor.model.compiled import Model

_WANTED, _UNWANTED, _DTI_FREED, _PAYMENTS_FREED, _INTEREST_SAVED, _ONE = np.eye(SUMS + 1)
_BALANCE = _WANTED + _UNWANTED


class Relaxation:
    def __init__(self, model: Model) -> None:
        scorer = self._scorer = model.scorer
        self._needs, self._debts = model.needs, model.debts
        # The financed premium lies this close to its share of the base loan.
        self._premium_error = scorer.step + 0.5 if model.sheet.premium_share else 0.0
        self._slope, self._payment_slope = scorer.available_slope, scorer.payment_slope
        self._points_error = 0.5 + np.abs(scorer.points) * self._premium_error
        self._payment_error = (1.0 if scorer.insured else 0.5) + scorer.payment_factor * self._premium_error
        self._room = _DTI_FREED + scorer.dti_room * _ONE
        self._most_balance, least_balance = self._balance_range()
        self.limits = self._stacked(
            _BALANCE - self._most_balance * _ONE,
            least_balance * _ONE - _BALANCE,
            self._payment(model.needs.cash_least) - self._room,
            scorer.payment(scorer.low) * _ONE - self._room,
        )
        self.scores = self._scores()

    def _stacked(self, *rows: Floats) -> Floats:
        stack = np.empty((len(self._room), len(rows), SUMS + 1))
        for index, row in enumerate(rows):
            stack[:, index] = row
        return stack

    def _balance_range(self) -> tuple[Floats, Floats]:
        """Balances move in steps of their greatest common divisor, so the limits on them are drawn in to a step."""
        debts, scorer = self._debts, self._scorer
        balances = debts.parts[WANTED] + debts.parts[UNWANTED]
        decided, grain = balances @ debts.must_pay, int(np.gcd.reduce(balances[debts.free].astype(np.int64))) or 1
        most = decided + (scorer.most_balance - decided) // grain * grain
        return most, decided - (decided - scorer.least_balance) // grain * grain

    def _loan(self, cash: int) -> Floats:
        """At most the smallest loan that pays the debts and gives `cash`."""
        taken = self._scorer.fixed_costs + (cash + self._needs.payoff) - self._points_error
        row: Floats = (_BALANCE + taken * _ONE) / self._slope
        return row

    def _payment(self, cash: int) -> Floats:
        row: Floats = self._loan(cash) * self._payment_slope - self._payment_error * _ONE
        return row

    def _cash_short(self) -> list[Floats]:
        needs = self._needs
        if needs.cash_least == needs.cash_requested:
            return [0 * _ONE]
        at_top = _BALANCE + (needs.cash_requested - needs.cash_least - self._scorer.most_balance) * _ONE
        # With next to no payment, DTI does not limit the loan.
        cash_per_payment = np.where(self._payment_slope < 1e-9, 0, self._slope / self._payment_slope)
        return [0 * _ONE, at_top, (self._payment(needs.cash_requested) - self._room) * cash_per_payment]

    def _cost(self) -> Floats:
        scorer, needs = self._scorer, self._needs
        on_total = scorer.horizon_interest + scorer.points
        slope = on_total * (1 + scorer.premium) + scorer.premium + scorer.horizon_insurance
        # A large lender credit can make a larger loan cheaper, and the loan may lie a step above its line.
        overshoot = np.maximum(-slope, 0) * (2 * scorer.step + 2 * self._points_error + 2) / self._slope
        error = 1.5 + (1 + np.abs(on_total)) * self._premium_error + overshoot
        fixed = scorer.fixed_costs + needs.interest_before_loan - error
        row: Floats = self._loan(needs.cash_requested) * slope + fixed * _ONE - _INTEREST_SAVED
        return row

    def _wishes(self) -> Floats:
        needs = self._needs
        per_debt, per_cash = 2.0 * needs.cash_divisor.numerator, float(needs.cash_divisor.denominator)
        against = np.array([needs.wanted_balance * _ONE - _WANTED, _UNWANTED]) * per_debt
        short = self._stacked(*self._cash_short()) * per_cash
        rows = (against[:, None] + short[:, None]).reshape(len(short), -1, SUMS + 1)
        # What the band has no room for is missed in any case. This row dismisses most small bands at a glance.
        no_room = (needs.wanted_balance - self._most_balance) * per_debt * _ONE
        return np.concatenate([rows, no_room[:, None]], axis=1)

    def _scores(self) -> Floats:
        if self._needs.goal == "wishes":
            return self._wishes()
        if self._needs.goal == "lowest_payment":
            return self.outlays
        return self._stacked(*([self._cost()] if self._needs.goal == "lowest_cost" else self._cash_short()))

    @cached_property
    def outlays(self) -> Floats:
        """The monthly outlay is at least the smallest of these rows.

        The loan gives all the cash, or stops at the top of the band, or stops at the DTI limit.
        """
        scorer, needs = self._scorer, self._needs
        payments = [self._payment(needs.cash_requested)]
        if needs.cash_least < needs.cash_requested:
            # The loan may be some steps short of the stop, where that gives the same cash.
            spare = 2 * self._payment_error + self._payment_slope * (scorer.step + 4 * self._points_error + 2)
            payments += [(scorer.payment(scorer.high) - spare) * _ONE, self._room - spare * _ONE]
        rows: Floats = self._stacked(*payments) + (needs.monthly_before_loan * _ONE - _PAYMENTS_FREED)
        return rows
