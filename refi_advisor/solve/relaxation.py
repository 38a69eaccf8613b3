"""The goal and the limits as straight rows over the debts paid, under each offer. docs/method.md derives them.

A row is a coefficient for each of the model's features, then a constant. Applied to a debt set's sums it errs low, by
no more than the rounding of cents. So a set has a loan only if every limit row is at most 0, and it scores at least
the largest score row. Arrays have an offer, then a row, then those figures.

The loan is taken out in two steps. It is first written in terms of the balance paid and the cash short of the request.
The cash short then lies from 0 to `span`, and each limit that the loan presses on puts a floor under it.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from refi_advisor.model.arrays import Floats
from refi_advisor.model.compiled import Model
from refi_advisor.model.limits import Limit
from refi_advisor.model.lines import TOTAL_MONTHLY, Line
from refi_advisor.model.loan_figures import straight

_NO_PRESSURE = 1e-12
"""A limit that eases by less than this for a cent less of cash does not depend on the loan."""


class _Bound(NamedTuple):
    """A line is at least `row + per_short * cash short`, and at most `width` more."""

    row: Floats
    per_short: Floats
    width: Floats


class Relaxation:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._scorer = scorer = model.scorer
        self._unit = dict(zip([*model.features, None], np.eye(len(model.features) + 1), strict=True))
        self._balance, self._one = self._unit["balance"], self._unit[None]
        self._span = model.cash.requested - model.cash.least
        self._available = available = scorer.loans.available_line
        self._one_step = scorer.loans.step * available.slope + available.below + available.above
        """The most that one more step of loan adds to what is available."""
        self._most_balance, self._least_balance = self._balance_range()
        self._excesses = [self._excess(limit) for limit in scorer.other_limits]
        self.limits = np.stack(self._limit_rows(), axis=1)
        self.scores = np.stack(self._score_rows(), axis=1)

    def _balance_range(self) -> tuple[Floats, Floats]:
        """Balances move in multiples of their greatest common divisor, so both ends are drawn in to one."""
        debts, scorer = self._model.debts, self._scorer
        decided = debts.balances @ debts.must_pay
        grain = int(np.gcd.reduce(debts.balances[debts.free].astype(np.int64))) or 1
        most = decided + (scorer.most_balance - decided) // grain * grain
        least = decided - (decided - scorer.least_balance) // grain * grain
        return np.where(scorer.low <= scorer.high, most, -1), least

    def _on_debts(self, line: Line) -> Floats:
        return sum((times * self._unit[figure.name] for figure, times in line.of("paid")), 0 * self._one)

    def _bound(self, line: Line, constant: Floats) -> _Bound:
        """The part of a line that moves, plus `constant`, with the loan written out."""
        available = self._available
        on_loan = straight(self._scorer.offers, line.of("loan"))
        # What is available is the balance, plus the request, less the cash short. The smallest loan that leaves so
        # much can overshoot it by one step. Solving the straight line of what is available for the base loan:
        #   base = (balance + request - short - its constant + error) / its slope
        least_error = -available.above
        most_error = available.below + self._one_step
        per_cent = on_loan.slope / available.slope
        low_end = np.minimum(per_cent * least_error, per_cent * most_error)
        constant = constant + on_loan.constant - on_loan.below + low_end
        constant += per_cent * (self._model.cash.requested - available.constant)
        return _Bound(
            row=self._on_debts(line) + per_cent * self._balance + constant * self._one,
            per_short=sum(times for _, times in line.of("short")) - per_cent,
            width=on_loan.below + on_loan.above + np.abs(per_cent) * (most_error - least_error),
        )

    def _excess(self, limit: Limit) -> _Bound:
        return self._bound(limit.used, -self._scorer.room(limit))

    def _limit_rows(self) -> list[Floats]:
        scorer = self._scorer
        rows = [self._balance - self._most_balance * self._one, self._least_balance * self._one - self._balance]
        for limit, excess in zip(scorer.other_limits, self._excesses, strict=True):
            if not self._span:
                rows.append(excess.row)
                continue
            # The limit is easiest with the least cash. But no loan is below the offer's smallest, so that must fit too.
            rows.append(excess.row + np.minimum(excess.per_short, 0) * self._span * self._one)
            if on_loan := list(limit.used.of("loan")):
                at_smallest = scorer.loans.summed(on_loan, scorer.low) - scorer.room(limit)
                rows.append(self._on_debts(limit.used) + at_smallest * self._one)
        return rows

    @cached_property
    def _short_at_largest_loan(self) -> Floats:
        """Exactly, for the offer's largest loan leaves `most_balance` and the least cash."""
        row: Floats = self._balance + (self._span - self._scorer.most_balance) * self._one
        return row

    def _pressing(self) -> list[tuple[_Bound, Floats]]:
        """The limits that less cash would ease, each with the cash that one cent of it is worth. 0 where none."""
        found = []
        for excess in self._excesses:
            presses = excess.per_short < -_NO_PRESSURE
            if presses.any():
                found.append((excess, presses / np.where(presses, -excess.per_short, 1)))
        return found

    def _score_rows(self) -> list[Floats]:
        bounds = [self._bound(line, self._scorer.fixed(line) + self._scorer.penalty) for line in self._model.goal.lines]
        if not self._span:
            return [bound.row for bound in bounds]
        # row + per_short * short <= 0 means that short >= row / -per_short.
        floors_on_short = [0 * self._one, self._short_at_largest_loan]
        floors_on_short += [excess.row * cash_per_cent for excess, cash_per_cent in self._pressing()]
        # Where less cash would help the score, the most that can be short gives the floor instead.
        most_short = self._span * self._one
        return [
            bound.row + np.maximum(bound.per_short, 0) * short + np.minimum(bound.per_short, 0) * most_short
            for bound in bounds
            for short in floors_on_short
        ]

    @cached_property
    def outlays(self) -> Floats:
        """The monthly outlay is at least the smallest of these rows.

        It falls as the cash does. The loan gives all the cash, or stops at the offer's largest, or stops at a limit.
        """
        outlay = self._bound(TOTAL_MONTHLY, self._scorer.fixed(TOTAL_MONTHLY))
        stops = [0 * self._one]
        if self._span:
            stops.append(self._short_at_largest_loan)
            for excess, cash_per_cent in self._pressing():
                # One step more breaks the limit: row + width + per_short * (short - one step) > 0.
                stop = (excess.row + excess.width * self._one) * cash_per_cent + self._one_step * self._one
                stops.append(stop)
        return np.stack([outlay.row + outlay.per_short * short for short in stops], axis=1)
