"""One band as linear rows over the five sums. Each row errs on the low side by no more than the rounding of cents.

A row is five coefficients and a constant. A set works only if every limit row is at most 0, and it scores at least
the largest score row.
"""

from dataclasses import dataclass

import numpy as np

from refi_advisor.model.arrays import SUMS, UNWANTED, WANTED, Floats
from refi_advisor.model.compiled import Model

_WANTED, _UNWANTED, _DTI_FREED, _PAYMENTS_FREED, _INTEREST_SAVED, ONE = np.eye(SUMS + 1)
_BALANCE = _WANTED + _UNWANTED


@dataclass(frozen=True, eq=False)
class Relaxation:
    limits: Floats
    scores: Floats
    outlays: Floats
    """The monthly outlay is at least the smallest of these rows."""


class _BandLines:
    def __init__(self, model: Model, index: int) -> None:
        self._scorer, self._needs, self._index = model.scorer, model.needs, index
        scorer = model.scorer
        self._premium = float(scorer.premium[0, 0])
        # The financed premium lies this close to its share of the base loan.
        self._premium_error = scorer.step + 0.5 if self._premium else 0.0
        self._slope, self._payment_slope = self._of(scorer.available_slope), self._of(scorer.payment_slope)
        self._points_error = 0.5 + abs(self._of(scorer.points)) * self._premium_error
        self._payment_error = (1.0 if scorer.insured else 0.5) + self._of(scorer.payment_factor) * self._premium_error
        self._taken = self._of(scorer.fixed_costs) + model.needs.payoff
        self._room = _DTI_FREED + self._of(scorer.dti_room) * ONE

    def _of(self, column: Floats) -> float:
        return float(column[self._index, 0])

    def _loan(self, cash: int) -> Floats:
        """At most the smallest loan that pays the debts and gives `cash`."""
        row: Floats = (_BALANCE + (cash + self._taken - self._points_error) * ONE) / self._slope
        return row

    def _payment(self, cash: int) -> Floats:
        row: Floats = self._loan(cash) * self._payment_slope - self._payment_error * ONE
        return row

    def limits(self, decided: float, grain: int) -> list[Floats]:
        """Balances move in steps of `grain` from `decided`, so the limits on them can be drawn in to such a step."""
        scorer = self._scorer
        most = decided + (self._of(scorer.most_balance) - decided) // grain * grain
        least = decided - (decided - self._of(scorer.least_balance)) // grain * grain
        return [
            _BALANCE - most * ONE,
            least * ONE - _BALANCE,
            self._payment(self._needs.cash_least) - self._room,
            self._of(scorer.payment(scorer.low)) * ONE - self._room,
        ]

    def _cash_short(self) -> list[Floats]:
        needs = self._needs
        if needs.cash_least == needs.cash_requested:
            return [0 * ONE]
        at_top = _BALANCE + (needs.cash_requested - needs.cash_least - self._of(self._scorer.most_balance)) * ONE
        if self._payment_slope < 1e-9:  # With next to no payment, DTI does not limit the loan.
            return [0 * ONE, at_top]
        at_dti = (self._payment(needs.cash_requested) - self._room) * (self._slope / self._payment_slope)
        return [0 * ONE, at_top, at_dti]

    def _cost(self) -> Floats:
        scorer, needs = self._scorer, self._needs
        on_total = self._of(scorer.horizon_interest) + self._of(scorer.points)
        slope = on_total * (1 + self._premium) + self._premium + self._of(scorer.horizon_insurance)
        # A large lender credit can make a larger loan cheaper, and the loan may lie a step above its line.
        overshoot = max(-slope, 0) * (2 * scorer.step + 2 * self._points_error + 2) / self._slope
        error = 1.5 + (1 + abs(on_total)) * self._premium_error + overshoot
        fixed = self._of(scorer.fixed_costs) + needs.interest_before_loan - error
        row: Floats = self._loan(needs.cash_requested) * slope + fixed * ONE - _INTEREST_SAVED
        return row

    def scores(self) -> list[Floats]:
        needs = self._needs
        if needs.goal == "lowest_payment":
            return self.outlays()
        if needs.goal == "lowest_cost":
            return [self._cost()]
        if needs.goal == "most_cash":
            return self._cash_short()
        return [
            against * (2.0 * needs.cash_divisor.numerator) + short * float(needs.cash_divisor.denominator)
            for against in (needs.wanted_balance * ONE - _WANTED, _UNWANTED)
            for short in self._cash_short()
        ]

    def outlays(self) -> list[Floats]:
        """The loan gives all the cash, or stops at the top of the band, or stops at the DTI limit."""
        scorer, needs = self._scorer, self._needs
        payments = [self._payment(needs.cash_requested)]
        if needs.cash_least < needs.cash_requested:
            # The loan may be some steps short of the stop, where that gives the same cash.
            spare = 2 * self._payment_error + self._payment_slope * (scorer.step + 4 * self._points_error + 2)
            payments += [(self._of(scorer.payment(scorer.high)) - spare) * ONE, self._room - spare * ONE]
        return [payment + needs.monthly_before_loan * ONE - _PAYMENTS_FREED for payment in payments]


def relax(model: Model) -> list[Relaxation]:
    """The rows of every band."""
    debts = model.debts
    balances = debts.parts[WANTED] + debts.parts[UNWANTED]
    decided = float(balances[debts.must_pay].sum())
    grain = int(np.gcd.reduce(balances[debts.free].astype(np.int64))) or 1
    lines = [_BandLines(model, index) for index in range(len(model.bands))]
    return [
        Relaxation(np.array(band.limits(decided, grain)), np.array(band.scores()), np.array(band.outlays()))
        for band in lines
    ]
