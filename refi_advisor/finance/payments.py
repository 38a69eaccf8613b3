"""The level payment, and what a loan of one unit owes and costs over time."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from refi_advisor.finance.money import exact_pct, share


@dataclass(frozen=True)
class Note:
    """The terms of a fixed-rate loan. An interest-only one repays its principal with the last payment."""

    rate_pct: float
    months: int
    interest_only: bool = False

    @property
    def monthly_rate(self) -> Fraction:
        return exact_pct(self.rate_pct) / 12

    def payment(self, principal: int) -> int:
        return share(principal, payment_factor(self))


@lru_cache(maxsize=1024)
def payment_factor(note: Note) -> Fraction:
    """The monthly payment on a loan of one unit."""
    rate = note.monthly_rate
    if note.interest_only:
        return rate
    return rate / (1 - (1 + rate) ** -note.months) if rate else Fraction(1, note.months)


@lru_cache(maxsize=4096)
def balance_factor(note: Note, month: int) -> Fraction:
    """What a loan of one unit still owes after `month` payments, at full precision."""
    rate = note.monthly_rate
    if month >= note.months or note.interest_only:
        return Fraction(month < note.months)
    if not rate:
        return 1 - Fraction(month, note.months)
    return 1 - ((1 + rate) ** month - 1) / ((1 + rate) ** note.months - 1)


@lru_cache(maxsize=1024)
def interest_factor(note: Note, months: int) -> Fraction:
    """The interest on a loan of one unit over its first `months`, at full precision."""
    months = min(months, note.months)
    repaid = 0 if note.interest_only else 1 - balance_factor(note, months)
    return months * payment_factor(note) - repaid


@lru_cache(maxsize=1024)
def insurance_factors(note: Note, annual_pct: float, months: int, level: bool) -> tuple[tuple[int, Fraction], ...]:
    """Mortgage insurance on a loan of one unit, year by year: how many months, and the premium in each."""
    months = min(months, note.months)
    return tuple(
        (min(12, months - start), exact_pct(annual_pct) / 12 * (1 if level else balance_factor(note, start)))
        for start in range(0, months, 12)
    )


def annuity(rate: float, months: int) -> float:
    """The present value of `months` payments of one, stable at rates near zero."""
    return -math.expm1(-months * math.log1p(rate)) / rate if rate else float(months)
