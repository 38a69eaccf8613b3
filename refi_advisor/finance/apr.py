"""The annual percentage rate, by the actuarial method of Regulation Z, Appendix J."""

from collections.abc import Sequence
from functools import lru_cache

from refi_advisor.finance.payments import Note, annuity

Run = tuple[int, int]
"""A number of equal monthly payments, and their amount in cents."""


def _present_value(runs: Sequence[Run], rate: float, odd_fraction: float) -> float:
    value = 0.0
    for count, amount in reversed(runs):
        value = amount * annuity(rate, count) + value * (1 + rate) ** -count
    return value / (1 + odd_fraction * rate)


def apr_pct(amount_financed: int, runs: Sequence[Run], odd_fraction: float = 0) -> float | None:
    """The APR of monthly payments that start a month, plus `odd_fraction` of one, after the advance.

    None where there is no such rate: nothing is financed, or the payments do not repay it.
    """
    if amount_financed <= 0 or sum(count * amount for count, amount in runs) < amount_financed:
        return None
    return _apr_pct(amount_financed, tuple(runs), odd_fraction)


@lru_cache(maxsize=256)  # An answer prices the same loan under several limits.
def _apr_pct(amount_financed: int, runs: tuple[Run, ...], odd_fraction: float) -> float:
    # Present value is convex and falling, so secants from below climb to the root and never pass it.
    before, rate = -1e-7, 0.0
    gap_before = _present_value(runs, before, odd_fraction) - amount_financed
    for _ in range(200):
        gap = _present_value(runs, rate, odd_fraction) - amount_financed
        if gap <= 0 or gap >= gap_before or rate - before < 1e-13:
            break
        before, gap_before, rate = rate, gap, rate + gap * (rate - before) / (gap_before - gap)
    return round(rate * 1200, 6)


def _principal_and_interest(note: Note, principal: int) -> list[Run]:
    """The last payment settles what the rounded payment leaves."""
    payment = note.payment(principal)
    if note.draw_months:
        return [(note.draw_months, payment), *_principal_and_interest(note.repayment, principal)]
    if note.interest_only:
        return [(note.months - 1, payment), (1, payment + principal)]
    rate = float(note.monthly_rate)
    left = principal - payment * annuity(rate, note.months)
    return [(note.months - 1, payment), (1, payment + round(left * (1 + rate) ** note.months))]


def payment_runs(note: Note, principal: int, insurance: Sequence[Run] = ()) -> list[Run]:
    """A loan's payments with their insurance."""
    runs: list[Run] = []
    premiums = list(reversed(insurance))
    for months, payment in _principal_and_interest(note, principal):
        while months:
            insured, premium = premiums.pop() if premiums else (months, 0)
            if insured > months:
                premiums.append((insured - months, premium))
            runs.append((min(insured, months), payment + premium))
            months -= runs[-1][0]
    return runs
