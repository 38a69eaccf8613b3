"""The level payment, and what a loan of one unit owes and costs over time."""

import math
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from refi_advisor.finance.money import exact_pct, share

_EXACT_MONTHS = 24
_GROWTH_BITS = 128


class Note(NamedTuple):
    """The terms of a loan at one rate. An interest-only one repays its principal with the last payment."""

    rate_pct: float
    months: int
    interest_only: bool = False
    draw_months: int = 0
    """A line of credit's first months, in which only interest is due."""

    @property
    def monthly_rate(self) -> Fraction:
        return exact_pct(self.rate_pct) / 12

    @property
    def repayment(self) -> "Note":
        """What is left once the draw is over."""
        return Note(self.rate_pct, self.months - self.draw_months, self.interest_only)

    def payment(self, principal: int) -> int:
        """The first payment."""
        return share(principal, payment_factor(self))


@lru_cache(maxsize=16384)
def _growth(rate_pct: float, months: int) -> Fraction:
    """What one unit grows to.

    Over a few months a payment can fall exactly on half a cent, so it is exact there. Later the exact fraction has
    thousands of digits, and 128 binary places put any payment within 1e-15 of a cent of it.
    """
    factor = 1 + exact_pct(rate_pct) / 12
    if months <= _EXACT_MONTHS:
        return factor**months
    return Fraction((factor.numerator**months << _GROWTH_BITS) // factor.denominator**months, 1 << _GROWTH_BITS)


@lru_cache(maxsize=16384)
def payment_factor(note: Note) -> Fraction:
    """The first monthly payment on a loan of one unit."""
    rate = note.monthly_rate
    if note.interest_only or note.draw_months:
        return rate
    if not rate:
        return Fraction(1, note.months)
    return rate + rate / (_growth(note.rate_pct, note.months) - 1)


@lru_cache(maxsize=16384)
def balance_factor(note: Note, month: int) -> Fraction:
    """What a loan of one unit still owes after `month` payments, with no payment rounded."""
    if month >= note.months or note.interest_only:
        return Fraction(month < note.months)
    if note.draw_months:
        return balance_factor(note.repayment, max(month - note.draw_months, 0))
    if not note.rate_pct:
        return 1 - Fraction(month, note.months)
    return 1 - (_growth(note.rate_pct, month) - 1) / (_growth(note.rate_pct, note.months) - 1)


@lru_cache(maxsize=16384)
def interest_factor(note: Note, months: int) -> Fraction:
    """The interest on a loan of one unit over its first `months`, with no payment rounded."""
    months = min(months, note.months)
    if note.draw_months:
        drawing = min(months, note.draw_months)
        return drawing * note.monthly_rate + interest_factor(note.repayment, months - drawing)
    repaid = 0 if note.interest_only else 1 - balance_factor(note, months)
    return months * payment_factor(note) - repaid


def average_balance_factor(note: Note, start: int) -> Fraction:
    """The mean of the 12 balances from month `start`. A month's interest is the rate times its opening balance."""
    if not note.rate_pct:
        return sum((balance_factor(note, month) for month in range(start, start + 12)), Fraction(0)) / 12
    interest = interest_factor(note, start + 12) - interest_factor(note, start)
    return interest / note.monthly_rate / 12


def annuity(rate: float, months: int) -> float:
    """The present value of `months` payments of one, stable at rates near zero."""
    return -math.expm1(-months * math.log1p(rate)) / rate if rate else float(months)
