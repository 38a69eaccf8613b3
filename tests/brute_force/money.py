"""Exact rounding over arrays of cents, and a loan's schedule walked month by month."""

import math
from decimal import Decimal, localcontext
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

import numpy as np


def c(dollars):
    return int(Decimal(str(dollars)) * 100)


@lru_cache(maxsize=4096)
def part(percent):
    return Fraction(str(percent)) / 100


def nearest(exact):
    return math.floor(exact + Fraction(1, 2))


def half_up(amounts, factor):
    """A short fraction is worked in integers. With a long one floats decide, except near a half cent."""
    if max(abs(factor.numerator), factor.denominator) < 10**9:
        return (2 * factor.numerator * amounts + factor.denominator) // (2 * factor.denominator)
    raised = amounts * float(factor) + 0.5
    rounded = np.floor(raised).astype(np.int64)
    close = np.flatnonzero(np.abs(raised - np.rint(raised)) < 1e-5)
    rounded[close] = [nearest(int(amounts[i]) * factor) for i in close]
    return rounded


def within(amounts, whole, percent):
    """No percentage is no limit."""
    return amounts <= (math.inf if percent is None else math.floor(whole * part(percent)))


def up_to(amounts, dollars):
    return amounts <= (math.inf if dollars is None else c(dollars))


def first_true(tests):
    """For each loan, the index of the first test that holds, or -1."""
    found = -1
    for index, test in reversed(list(enumerate(tests))):
        found = np.where(test, index, found)
    return found


def groups(keys):
    """Each value of `keys`, with its positions."""
    if len(keys) and keys.min() == keys.max():
        return [(keys[0].item(), slice(None))]
    return [(key, keys == key) for key in np.unique(keys).tolist()]


def tidy(decimal):
    """Undo the last digit's error where the true figure is a simple fraction, so that half cents stay halves."""
    exact = Fraction(decimal)
    simple = exact.limit_denominator(10**12)
    return simple if abs(simple - exact) < 1e-45 else exact


class UnitLoan(NamedTuple):
    """A loan of one."""

    first_payment: Fraction
    balances: list
    """Before each month's payment."""
    sums: list
    """Of the first so many balances."""

    def owed_over(self, start, months):
        last = len(self.balances)
        return tidy(Fraction(self.sums[min(start + months, last)]) - Fraction(self.sums[min(start, last)]))


@lru_cache(maxsize=1024)
def unit_loan(rate_pct, months, interest_only_months=0):
    with localcontext(prec=70):
        rate = Decimal(str(rate_pct)) / 1200
        repaying = max(months - interest_only_months, 1)
        level = rate / (1 - (1 + rate) ** -repaying) if rate else Decimal(1) / repaying
        balances = [Decimal(1)]
        for month in range(months - 1):
            owed = balances[-1]
            balances.append(owed if month < interest_only_months else owed * (1 + rate) - level)
        sums = list(accumulate(balances, initial=Decimal(0)))
    return UnitLoan(tidy(rate if interest_only_months else level), balances, sums)
