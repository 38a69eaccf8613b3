"""What is paid, charged and owed each month: if nothing is done, and under a package."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from refi_advisor.finance.money import cents
from refi_advisor.finance.payments import Note
from refi_advisor.finance.schedule import MAX_MONTHS, Schedule, amortize
from refi_advisor.lending.ladder import note_of
from refi_advisor.lending.new_loan import base_loan, insurance_of, situation_of
from refi_advisor.lending.routes import annual_fee_months
from refi_advisor.lending.today import Owed, Today, as_owed, today_of
from refi_advisor.model.package import Package, Record
from refi_advisor.schema import Debt, Mortgage, Scenario

Monthly = NDArray[np.int64]
"""Cents by month, from month 0 (closing) to month 600."""


def _monthly(first: int, later: list[int]) -> Monthly:
    months = np.zeros(MAX_MONTHS + 1, dtype=np.int64)
    months[0] = first
    months[1 : len(later) + 1] = later
    return months


@dataclass(frozen=True, eq=False)
class Path:
    charged: Monthly
    """Interest, insurance and closing costs."""
    owed: Monthly

    @classmethod
    def left_alone(cls, items: Iterable[Owed]) -> "Path":
        return sum(map(_left_alone, items), cls(_monthly(0, []), _monthly(0, [])))

    def __add__(self, other: Self) -> Self:
        return type(self)(self.charged + other.charged, self.owed + other.owed)

    @property
    def cost(self) -> Monthly:
        return self.charged.cumsum()

    @property
    def ends(self) -> int | None:
        """The month of the last payment. None if something is still owed after 50 years."""
        return None if self.owed[-1] else int(np.count_nonzero(self.owed))


def _insurance_today(owed: Owed) -> Monthly:
    return _monthly(0, [owed.insurance] * owed.insured_months)


@lru_cache(maxsize=512)  # Above the most that one case can hold.
def _left_alone(owed: Owed) -> Path:
    charged = _monthly(0, owed.schedule.interest) + _insurance_today(owed)
    return Path(charged, _monthly(owed.balance, owed.schedule.balances))


@dataclass(frozen=True, eq=False)
class NewLoan:
    amount: int
    note: Note
    insurance: Monthly
    annual_fees: Monthly
    closing_costs: int

    @classmethod
    def of(cls, scenario: Scenario, package: Package) -> Self:
        program, base = scenario.program_titled(package.program), base_loan(package)
        note = note_of(program, package.rate_pct)._replace(months=package.term_months)
        insurance = insurance_of(situation_of(scenario, package), base) if package.monthly_insurance else None
        runs = insurance.runs(note, base) if insurance else []
        fees = _monthly(0, [])
        fees[annual_fee_months(program)] = cents(program.annual_fee)
        premiums = [premium for count, premium in runs for _ in range(count)]
        return cls(cents(package.loan_amount), note, _monthly(0, premiums), fees, cents(package.closing_costs))

    def path(self, extra: int = 0) -> Path:
        """With `extra` cents a month paid toward principal."""
        schedule = amortize(self.note, self.amount, extra)
        charged = _monthly(self.closing_costs, schedule.interest)
        lasts = slice(len(schedule.payments) + 1)
        charged[lasts] += self.insurance[lasts] + self.annual_fees[lasts]
        return Path(charged, _monthly(self.amount, schedule.balances))


class Split(NamedTuple):
    """What a package does to all that the client owes."""

    replaced: list[Owed]
    """Paid off or paid down, as they stand today."""
    remainders: list[Owed]
    """Of those paid down."""
    untouched: list[Owed]


def split(today: Today, package: Package) -> Split:
    parts = Split([], [], [])
    for number, owed in enumerate(today.mortgages, 1):
        (parts.replaced if number in package.mortgages_paid else parts.untouched).append(owed)
    paid = set(package.debts_paid)
    for number, (owed, if_kept) in enumerate(zip(today.debts, today.debts_if_kept, strict=True), 1):
        is_paid_down = number not in paid and if_kept.balance < owed.balance
        (parts.replaced if number in paid or is_paid_down else parts.untouched).append(owed)
        if is_paid_down:
            parts.remainders.append(if_kept)
    return parts


def path_today(scenario: Scenario) -> Path:
    """Doing nothing."""
    return Path.left_alone(today_of(scenario).owed)


def path_after(scenario: Scenario, package: Package) -> Path:
    """The new loan, and all that is kept."""
    parts = split(today_of(scenario), package)
    return NewLoan.of(scenario, package).path() + Path.left_alone(parts.remainders + parts.untouched)


class TimelineMonth(Record):
    """Costs are running totals of interest, insurance and closing costs. "Today" is doing nothing."""

    month: int
    cost_today: float
    cost_after: float
    owed_today: float
    owed_after: float


def timeline(scenario: Scenario, package: Package) -> list[TimelineMonth]:
    """From closing until both the new loan and what it replaces would be paid off."""
    today, after = path_today(scenario), path_after(scenario, package)
    replaced = Path.left_alone(split(today_of(scenario), package).replaced)
    last = max(package.term_months, replaced.ends or 0, scenario.goal.horizon_months)
    columns = (np.array([today.cost, after.cost, today.owed, after.owed])[:, : last + 1] / 100).T.tolist()
    return [
        TimelineMonth(month=month, cost_today=a, cost_after=b, owed_today=c, owed_after=d)
        for month, (a, b, c, d) in enumerate(columns)
    ]


class ScheduleRow(Record):
    month: int
    payment: float
    interest: float
    principal: float
    insurance: float
    balance: float


def _rows(schedule: Schedule, insurance: Monthly) -> list[ScheduleRow]:
    months = enumerate(zip(schedule.payments, schedule.interest, schedule.balances, strict=True), 1)
    return [
        ScheduleRow(
            month=month,
            payment=payment / 100,
            interest=interest / 100,
            principal=(payment - interest) / 100,
            insurance=insurance[month] / 100,
            balance=balance / 100,
        )
        for month, (payment, interest, balance) in months
    ]


def loan_schedule(scenario: Scenario, package: Package) -> list[ScheduleRow]:
    """The new loan, month by month. The payment is principal and interest; insurance comes on top."""
    loan = NewLoan.of(scenario, package)
    return _rows(amortize(loan.note, loan.amount), loan.insurance)


def debt_schedule(owed: Debt | Mortgage) -> list[ScheduleRow]:
    """A debt or mortgage left alone at its stated payment, for at most 50 years."""
    as_entered = as_owed(owed)
    return _rows(as_entered.schedule, _insurance_today(as_entered))
