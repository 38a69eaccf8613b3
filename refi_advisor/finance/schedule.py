"""Month-by-month schedules, with interest rounded half up each month."""

from dataclasses import dataclass

from refi_advisor.finance.money import exact_pct
from refi_advisor.finance.payments import Note

MAX_MONTHS = 600
_RUNAWAY_BALANCE = 10**12  # A debt that outgrows its payment stops accruing at $10 billion, so that sums stay exact.


@dataclass(frozen=True)
class Schedule:
    """Cents for each month from the first. A balance is what is owed after that month's payment."""

    payments: list[int]
    interest: list[int]
    balances: list[int]

    def __add__(self, later: "Schedule") -> "Schedule":
        return Schedule(self.payments + later.payments, self.interest + later.interest, self.balances + later.balances)

    @property
    def paid_off(self) -> bool:
        return not self.balances or self.balances[-1] == 0


def run_off(balance: int, rate_pct: float, payment: int, months: int = MAX_MONTHS) -> Schedule:
    """Pay `payment` each month until the debt is gone or `months` have passed."""
    rate = exact_pct(rate_pct)
    numerator, denominator = 2 * rate.numerator, 24 * rate.denominator
    half = denominator // 2
    payments: list[int] = []
    interest: list[int] = []
    balances: list[int] = []
    for _ in range(months):
        if not balance:
            break
        accrued = (balance * numerator + half) // denominator if balance < _RUNAWAY_BALANCE else 0
        paid = payment if payment < balance + accrued else balance + accrued
        balance += accrued - paid
        payments.append(paid)
        interest.append(accrued)
        balances.append(balance)
    return Schedule(payments, interest, balances)


def settled(schedule: Schedule) -> Schedule:
    """The same schedule, with its last payment clearing whatever is left."""
    if schedule.paid_off:
        return schedule
    last = schedule.payments[-1] + schedule.balances[-1]
    return Schedule([*schedule.payments[:-1], last], schedule.interest, [*schedule.balances[:-1], 0])


def amortize(note: Note, principal: int, extra: int = 0) -> Schedule:
    """A new loan's schedule, with `extra` paid toward principal each month. It ends with the term at the latest."""
    payment = note.payment(principal) + extra
    if not note.draw_months:
        return settled(run_off(principal, note.rate_pct, payment, note.months))
    draw = run_off(principal, note.rate_pct, payment, note.draw_months)
    left = draw.balances[-1] if draw.balances else 0
    repayment = note.repayment
    return settled(draw + run_off(left, note.rate_pct, max(repayment.payment(left), payment), repayment.months))
