"""What is paid, charged and owed each month: if nothing is done, and under a package."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from refi_advisor.finance.money import cents
from refi_advisor.finance.payments import Note
from refi_advisor.finance.schedule import MAX_MONTHS, Schedule, amortize
from refi_advisor.lending.today import current_schedule
from refi_advisor.model.package import Package, Record, insurance_runs
from refi_advisor.model.sheet import Sheet, Terms
from refi_advisor.schema import Debt, Mortgage, Scenario

Monthly = NDArray[np.int64]
"""Cents by month, from month 0 (closing) to month 600."""


def _monthly(first: int, later: list[int]) -> Monthly:
    months = np.zeros(MAX_MONTHS + 1, dtype=np.int64)
    months[0], months[1 : len(later) + 1] = first, later
    return months


@dataclass(frozen=True, eq=False)
class Path:
    charged: Monthly
    """Interest, insurance and closing costs."""
    owed: Monthly

    @classmethod
    def of(cls, balance: int, schedule: Schedule) -> Self:
        return cls(_monthly(0, schedule.interest), _monthly(balance, schedule.balances))

    @classmethod
    def left_alone(cls, items: Iterable[Debt | Mortgage]) -> Self:
        return sum(
            (cls.of(cents(item.balance), current_schedule(item)) for item in items), cls.of(0, amortize(Note(0, 1), 0))
        )

    def __add__(self, other: Self) -> Self:
        return type(self)(self.charged + other.charged, self.owed + other.owed)

    @property
    def cost(self) -> Monthly:
        return self.charged.cumsum()

    @property
    def ends(self) -> int | None:
        """The month of the last payment. None if something is still owed after 50 years."""
        return None if self.owed[-1] else int(np.count_nonzero(self.owed))


def terms_of(scenario: Scenario, package: Package) -> tuple[int, Terms]:
    """A package's base loan in cents, and its terms."""
    base = cents(package.loan_amount) - cents(package.financed_premium)
    note = Note(package.rate_pct, package.term_months, scenario.program.payment == "interest_only")
    return base, Terms(note, package.points_pct, (), Sheet(scenario).insurance(base), 0)


@dataclass(frozen=True, eq=False)
class NewLoan:
    amount: int
    note: Note
    insurance: Monthly
    closing_costs: int

    @classmethod
    def of(cls, scenario: Scenario, package: Package) -> Self:
        base, terms = terms_of(scenario, package)
        premiums = [premium for count, premium in insurance_runs(base, terms) for _ in range(count)]
        return cls(cents(package.loan_amount), terms.note, _monthly(0, premiums), cents(package.closing_costs))

    def path(self, extra: int = 0) -> Path:
        """With `extra` cents a month paid toward principal."""
        schedule = amortize(self.note, self.amount, extra)
        path = Path.of(self.amount, schedule)
        premiums = _monthly(self.closing_costs, self.insurance[1 : len(schedule.payments) + 1].tolist())
        return replace(path, charged=path.charged + premiums)


def split(scenario: Scenario, package: Package) -> tuple[list[Debt | Mortgage], list[Debt | Mortgage]]:
    """The mortgages and debts that the package pays off, and those that it keeps."""
    marked: list[tuple[Debt | Mortgage, bool]] = [
        *((each, number in package.mortgages_paid) for number, each in enumerate(scenario.mortgages, 1)),
        *((each, number in package.debts_paid) for number, each in enumerate(scenario.debts, 1)),
    ]
    return [each for each, paid in marked if paid], [each for each, paid in marked if not paid]


class TimelineMonth(Record):
    """Costs are running totals of interest, insurance and closing costs. "Today" is doing nothing."""

    month: int
    cost_today: float
    cost_after: float
    owed_today: float
    owed_after: float


def timeline(scenario: Scenario, package: Package) -> list[TimelineMonth]:
    """From closing until both the new loan and what it replaces would be paid off."""
    paid, kept = map(Path.left_alone, split(scenario, package))
    loan = NewLoan.of(scenario, package).path()
    today, after = paid + kept, loan + kept
    last = max(package.term_months, paid.ends or 0, scenario.goal.horizon_months)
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
    """A debt or mortgage left alone, for at most 50 years."""
    return _rows(current_schedule(owed), _monthly(0, []))
