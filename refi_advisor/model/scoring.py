"""Each debt set's best loan and what it scores, for many sets at once.

Arrays have a row per band and a column per debt set. They hold whole cents and round as the exact package does.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from refi_advisor.finance.money import exact_pct, share_at_most
from refi_advisor.finance.payments import interest_factor, payment_factor
from refi_advisor.model.arrays import (
    DTI_FREED,
    INTEREST_SAVED,
    PAYMENTS_FREED,
    UNWANTED,
    WANTED,
    Bools,
    Floats,
    Indices,
)
from refi_advisor.model.bands import Band
from refi_advisor.model.debts import Debts
from refi_advisor.model.sheet import Sheet
from refi_advisor.schema import GoalKind

VIOLATIONS = ("ltv", "dti", "max_loan", "min_loan")
_NUDGE = 5e-16  # Tips an exact half cent upward, whichever way its factor was rounded to a float.


@dataclass(frozen=True)
class Needs:
    """The goal and the case's fixed figures, in cents. "Before loan" totals are with no debt paid."""

    goal: GoalKind
    horizon: int
    cash_divisor: Fraction
    cash_requested: int
    cash_least: int
    payoff: int
    """The mortgages being paid off, less the money brought to closing."""
    income: int
    wanted_balance: int
    monthly_before_loan: int
    dti_before_loan: int
    interest_before_loan: int

    @property
    def per_dollar(self) -> int:
        """Scores are whole numbers, so that ties are exact. This many make one dollar of the objective."""
        return 100 * self.cash_divisor.numerator


class Scores(NamedTuple):
    score: Floats
    """The objective, in units of `Needs.per_dollar`. Infinite where no loan works."""
    monthly: Floats
    loan: Floats
    """The base loan."""


class Miss(NamedTuple):
    """Sets with no loan, each at the least cash in the band where it comes nearest to working."""

    score: Floats
    violations: Floats
    """Dollars past each of `VIOLATIONS` (columns)."""
    loan: Floats
    band: Indices


def _column(values: Iterable[float | Fraction]) -> Floats:
    return np.array([float(value) for value in values]).reshape(-1, 1)


def _factors(values: Iterable[Fraction]) -> Floats:
    column = _column(values)
    return column + np.abs(column) * _NUDGE


def _rounded(amount: Floats, factor: Floats) -> Floats:
    return np.floor(amount * factor + 0.5)


class Scorer:
    def __init__(self, needs: Needs, sheet: Sheet, bands: Sequence[Band]) -> None:
        self.needs, self.step, self._sheet = needs, sheet.step, sheet
        terms = [band.terms for band in bands]
        self.low, self.high = _column(band.low for band in bands), _column(band.high for band in bands)
        points = [Fraction(0) if band.free_closing else exact_pct(band.terms.points_pct) for band in bands]
        self.points = _factors(points)
        self._kept_share = _column(1 - part for part in points) * (1 - _NUDGE)
        self.fixed_costs = _column(0 if band.free_closing else sheet.fixed_costs for band in bands)
        self._taken = self.fixed_costs + needs.payoff
        self.premium = _factors([sheet.premium_share])
        # A floor on the factor keeps the inverse finite for an interest-only loan at 0%.
        self.payment_factor = np.maximum(_factors(payment_factor(each.note) for each in terms), 1e-18)
        self.insurance = _factors(each.insurance_over(1) if each.insurance else Fraction(0) for each in terms)
        self.insured = bool(sheet.premium_share or self.insurance.any())
        self.dti_room = _column(share_at_most(needs.income, each.dti_limit_pct) for each in terms)
        self.dti_room -= needs.dti_before_loan
        self.most_balance = self.available(self.high) - needs.cash_least
        self.least_balance = self.available(self.low) - needs.cash_requested - (self.step - 1)
        if needs.goal == "lowest_cost":
            self.horizon_interest = _factors(interest_factor(each.note, needs.horizon) for each in terms)
            self.horizon_insurance = _factors(each.insurance_over(needs.horizon) for each in terms)

    def _down(self, amount: Floats) -> Floats:
        return np.floor(amount / self.step) * self.step if self.step > 1 else amount

    def with_premium(self, base: Floats) -> Floats:
        return base + self._down(_rounded(base, self.premium)) if self.insured else base

    def available(self, base: Floats) -> Floats:
        """What a loan leaves for debts and cash."""
        return base - self._taken - _rounded(self.with_premium(base), self.points)

    def payment(self, base: Floats) -> Floats:
        """Principal, interest and mortgage insurance."""
        payment = _rounded(self.with_premium(base), self.payment_factor)
        return payment + _rounded(base, self.insurance) if self.insured else payment

    @property
    def available_slope(self) -> Floats:
        return 1 - self.points * (1 + self.premium)

    @property
    def payment_slope(self) -> Floats:
        return self.payment_factor * (1 + self.premium) + self.insurance

    def _last(self, holds: Callable[[Floats], Bools], guess: Floats, error: float) -> Floats:
        """The last loan for which `holds`, by bisection within `error` cents of `guess`."""
        base = self._down(np.floor(guess - error)) - self.step
        for power in range(math.ceil(math.log2(2 * error / self.step + 3)), -1, -1):
            trial = base + 2**power * self.step
            base = np.where(holds(trial), trial, base)
        return base

    def _loan_for(self, amount: Floats) -> Floats:
        """The smallest loan that leaves `amount`: the circle of points and loan, in closed form."""
        if self.insured:
            guess = (amount + self._taken) / self.available_slope
            return self._last(lambda base: self.available(base) < amount, guess, 1 + self.step / 2) + self.step
        return self._down(np.floor((amount + (self._taken - 0.5)) / self._kept_share)) + self.step

    def _loan_within(self, room: Floats) -> Floats:
        """The largest loan in the band whose payment fits `room`. Below the band, if none does."""
        if not self.insured:
            return np.minimum(self._down(np.ceil((room + 0.5) / self.payment_factor) - 1), self.high)
        guess = np.clip(room / self.payment_slope, self.low, self.high)
        error = min(float((1 / self.payment_slope).max()) + self.step + 1, float((self.high - self.low).max()) + 1)
        return np.minimum(self._last(lambda base: self.payment(base) <= room, guess, error), self.high)

    def _cost(self, sums: Floats, base: Floats, cash: Floats) -> Floats:
        loan = self.with_premium(base)
        closing = self.fixed_costs + _rounded(loan, self.points) + loan - base
        unused_credit = np.maximum(cash - (self.needs.cash_requested + self.step - 1), 0)
        running = _rounded(loan, self.horizon_interest) + _rounded(base, self.horizon_insurance)
        kept: Floats = self.needs.interest_before_loan - sums[INTEREST_SAVED]
        return closing + unused_credit + running + kept

    def _score(self, sums: Floats, base: Floats, cash: Floats, monthly: Floats) -> Floats:
        needs = self.needs
        if needs.goal == "lowest_payment":
            return monthly
        if needs.goal == "lowest_cost":
            return self._cost(sums, base, cash)
        short = np.maximum(needs.cash_requested - cash, 0)
        if needs.goal == "most_cash":
            return short
        # With a wanted but kept, and b unwanted but paid, the paper's a + b + |b - a| is twice the larger.
        against: Floats = np.maximum(needs.wanted_balance - sums[WANTED], sums[UNWANTED])
        return against * (2.0 * needs.cash_divisor.numerator) + short * float(needs.cash_divisor.denominator)

    def by_band(self, sums: Floats) -> Scores:
        """In each band, the smallest loan that gives as much of the requested cash as the limits allow."""
        balance = sums[WANTED] + sums[UNWANTED]
        top = self._loan_within(self.dti_room + sums[DTI_FREED])
        wanted = np.minimum(balance + self.needs.cash_requested, self.available(np.maximum(top, self.low)))
        base = np.maximum(self._loan_for(wanted), self.low)
        cash = self.available(base) - balance
        works = (top >= self.low) & (cash >= self.needs.cash_least) & (balance >= self.least_balance)
        monthly = self.payment(base) + (self.needs.monthly_before_loan - sums[PAYMENTS_FREED])
        return Scores(np.where(works, self._score(sums, base, cash, monthly), np.inf), monthly, base)

    def best(self, sums: Floats, good_enough: float = -np.inf) -> tuple[Scores, Indices]:
        """Each set's best band. Scores up to `good_enough` tie; ties go to the lower outlay, then the smaller loan."""
        scores = self.by_band(sums)
        ranked = np.maximum(scores.score, good_enough)
        monthly = np.where(ranked == ranked.min(axis=0), scores.monthly, np.inf)
        band = np.where(monthly == monthly.min(axis=0), scores.loan, np.inf).argmin(axis=0)
        sets = np.arange(len(band))
        return Scores(*(values[band, sets] for values in scores)), band

    def _smallest_loan(self, balance: Floats) -> Floats:
        return np.maximum(self._loan_for(balance + self.needs.cash_least), self.low)

    def reach(self, debts: Debts) -> tuple[Floats, Floats]:
        """The smallest and the largest loan that any debt set can call for, in each band."""
        balances = debts.parts[WANTED] + debts.parts[UNWANTED]
        least = balances[debts.must_pay].sum(keepdims=True)
        most = balances[~debts.must_keep].sum(keepdims=True) + self.needs.cash_requested
        return self._smallest_loan(least)[:, 0], np.minimum(self._loan_for(most), self.high)[:, 0]

    def room_for_debts(self, sums: Floats) -> Floats:
        """The most balance that each band can pay, at the payments that each set frees."""
        top = self._loan_within(self.dti_room + sums[DTI_FREED])
        return self.available(np.maximum(top, self.low)) - self.needs.cash_least

    def nearest_miss(self, sums: Floats, scales: Floats) -> Miss:
        balance = sums[WANTED] + sums[UNWANTED]
        base = self._smallest_loan(balance)
        payment, over, capped = self.payment(base), base - self.high, self.high == self._sheet.largest_lent
        dti = payment - self.dti_room - sums[DTI_FREED]
        past = np.maximum(np.stack([over * ~capped, dti, over * capped, self.least_balance - balance], axis=-1), 0)
        monthly = payment + (self.needs.monthly_before_loan - sums[PAYMENTS_FREED])
        nearest = (past @ (1 / scales)).argmin(axis=0), np.arange(len(balance))
        score = self._score(sums, base, self.available(base) - balance, monthly)
        return Miss(score[nearest], past[nearest] / 100, base[nearest], nearest[0])
