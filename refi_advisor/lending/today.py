"""The rate on a debt or mortgage as it stands: entered, derived, or else a labelled assumption."""

from dataclasses import dataclass
from typing import Literal

from refi_advisor.finance.apr import apr_pct
from refi_advisor.finance.money import cents
from refi_advisor.finance.payments import annuity
from refi_advisor.finance.schedule import MAX_MONTHS, Schedule, run_off, settled
from refi_advisor.schema import Debt, Mortgage

RateBasis = Literal["entered", "derived", "assumed"]

_ASSUMED_PCT = {
    "mortgage": 6.5,
    "revolving": 22.0,
    "installment": 10.0,
    "student_loan": 6.5,
    "retirement_loan": 8.0,
    "judgment": 8.0,
    "tax_lien": 8.0,
    **dict.fromkeys(["medical", "lease", "open_30_day", "support"], 0.0),
}
_ASSUMED_OTHER_PCT = 15.0
_HIGHEST_DERIVED_PCT = 100


@dataclass(frozen=True)
class CurrentRate:
    pct: float
    basis: RateBasis


def _derived(balance: int, payment: int, months: int) -> float | None:
    if balance - months <= payment * months < balance:  # An interest-free plan whose payment was rounded down.
        return 0.0
    rate = apr_pct(balance, [(months, payment)])
    return None if rate is None or rate > _HIGHEST_DERIVED_PCT else rate


def current_rate(owed: Debt | Mortgage) -> CurrentRate:
    entered, kind = (owed.apr_pct, owed.kind) if isinstance(owed, Debt) else (owed.rate_pct, "mortgage")
    if entered is not None:
        return CurrentRate(entered, "entered")
    balance, payment = cents(owed.balance), cents(owed.monthly_payment)
    if owed.months_left and (rate := _derived(balance, payment, owed.months_left)) is not None:
        return CurrentRate(rate, "derived")
    typical = _ASSUMED_PCT.get(kind or "", _ASSUMED_OTHER_PCT)
    # An assumption must not turn a debt that is being paid into one that never ends.
    if payment < 2 * balance * typical / 1200 and (most := apr_pct(balance, [(360, payment)])) is not None:
        typical = min(typical, int(most * 100) / 100)
    return CurrentRate(typical, "assumed")


def never_ends(owed: Debt | Mortgage) -> bool:
    """Whether today's payment leaves something owing after 50 years."""
    repaid = owed.monthly_payment * annuity(current_rate(owed).pct / 1200, MAX_MONTHS // 2)
    return repaid < 1.05 * owed.balance + 1 and not current_schedule(owed).paid_off  # Most need no schedule to tell.


def current_schedule(owed: Debt | Mortgage, months: int = MAX_MONTHS) -> Schedule:
    """What happens to a debt or mortgage that is left alone, at today's payment."""
    balance, rate, payment = cents(owed.balance), current_rate(owed).pct, cents(owed.monthly_payment)
    schedule = run_off(balance, rate, payment, months)
    last = owed.months_left or 0
    if 0 < last <= len(schedule.balances) and 0 < schedule.balances[last - 1] < payment / 2:
        return settled(run_off(balance, rate, payment, last))  # Rounding left a few dollars, not another month.
    return schedule
