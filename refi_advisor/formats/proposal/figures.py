"""The rows of the table that sets today beside each option."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from refi_advisor.analysis.phrases import apr_of, duration
from refi_advisor.analysis.today.comparison import AgainstToday, DebtFree, against_today
from refi_advisor.finance.money import exact_usd, pct, whole_usd
from refi_advisor.formats.proposal.record import Proposal
from refi_advisor.model.package import Package
from refi_advisor.schema import Scenario


class Column(NamedTuple):
    letter: str
    label: str
    scenario: Scenario
    package: Package
    today: AgainstToday

    @property
    def kept_mortgage_payments(self) -> float:
        numbered = enumerate(self.scenario.mortgages, 1)
        return sum(each.monthly_payment for number, each in numbered if number not in self.package.mortgages_paid)


class Row(NamedTuple):
    label: str
    cells: list[str]
    """Today's, then each option's."""
    is_total: bool = False


def columns_of(proposal: Proposal) -> list[Column]:
    return [
        Column(letter, offer.label, offer.scenario, offer.package, against_today(offer.scenario, offer.package))
        for letter, offer in proposal.lettered.items()
    ]


def _amounts(
    columns: Sequence[Column], label: str, read: Callable[[Column], float], today: float | None = None
) -> list[Row]:
    """A row of money, left out where all of it is zero."""
    amounts = [read(column) for column in columns]
    cells = ["" if today is None else exact_usd(today), *map(exact_usd, amounts)]
    return [Row(label, cells)] if today or any(amounts) else []


def _each_month(columns: Sequence[Column]) -> list[Row]:
    case = columns[0].scenario
    mortgages, debts = (sum(each.monthly_payment for each in owed) for owed in (case.mortgages, case.debts))
    home, other = case.property.monthly_taxes_insurance, case.borrower.other_monthly_obligations
    totals = [columns[0].today.monthly_today, *(column.package.total_monthly for column in columns)]
    return [
        *_amounts(columns, "New loan payment", lambda c: c.package.monthly_payment),
        *_amounts(columns, "Mortgage insurance, first year", lambda c: c.package.monthly_insurance),
        *_amounts(columns, "Current mortgages", lambda c: c.kept_mortgage_payments, mortgages),
        *_amounts(columns, "Other debts", lambda c: c.package.kept_debt_payments, debts),
        *_amounts(columns, "Property taxes and insurance", lambda c: c.scenario.property.monthly_taxes_insurance, home),
        *_amounts(columns, "Other obligations", lambda c: c.scenario.borrower.other_monthly_obligations, other),
        Row("Total each month", list(map(exact_usd, totals)), is_total=True),
    ]


def _rates(package: Package) -> str:
    return f"{pct(package.rate_pct)} / {apr_of(package)}{'*' * package.sample_pricing}"


def _term(column: Column) -> str:
    return duration(column.package.term_months) + ", interest only" * (column.scenario.program.payment != "amortizing")


def _new_loan(columns: Sequence[Column]) -> list[Row]:
    return [
        Row("Interest rate / APR", ["", *(_rates(column.package) for column in columns)]),
        Row("Term", ["", *map(_term, columns)]),
        *_amounts(columns, "Pays off mortgages", lambda c: c.package.mortgages_paid_total),
        *_amounts(columns, "Pays off other debts", lambda c: c.package.debts_paid_total),
        *_amounts(columns, "Closing costs, with any points", lambda c: c.package.fees + c.package.points),
        *_amounts(columns, "Financed premium or funding fee", lambda c: c.package.financed_premium),
        *_amounts(columns, "Cash to you", lambda c: c.package.cash_out),
        *_amounts(columns, "Less what you bring to closing", lambda c: -c.package.cash_to_close),
        Row("Loan amount", ["", *(exact_usd(column.package.loan_amount) for column in columns)], is_total=True),
    ]


def _lifetime(cost: float | None) -> str:
    return "no end" if cost is None else whole_usd(cost)


def _free_by(free: DebtFree) -> str:
    return f"{free.date:%B %Y}" if free.date else "not in 50 years"


def _break_even(today: AgainstToday) -> str:
    if today.break_even_month is None:
        return "never"
    if today.behind_again_month:
        return f"months {today.break_even_month} to {today.behind_again_month - 1}"
    return f"from month {today.break_even_month}" if today.break_even_month else "from closing"


def _over_time(columns: Sequence[Column]) -> list[Row]:
    now, after = columns[0].today, [column.today for column in columns]
    span = duration(now.horizon_months)
    costs = [now.horizon_cost_today, *(each.horizon_cost_after for each in after)]
    owed = [now.horizon_owed_today, *(each.horizon_owed_after for each in after)]
    lifetime = [now.lifetime_cost_today, *(each.lifetime_cost_after for each in after)]
    faster = [_free_by(each.debt_free_with_saving) if each.debt_free_with_saving else "" for each in after]
    return [
        Row(f"Interest and costs over {span}", list(map(whole_usd, costs))),
        Row(f"Still owed after {span}", list(map(whole_usd, owed))),
        Row("Interest and costs until all is paid", list(map(_lifetime, lifetime))),
        Row("Ahead of doing nothing on cost", ["", *map(_break_even, after)]),
        Row("Free of debt", [_free_by(now.debt_free_today), *(_free_by(each.debt_free_after) for each in after)]),
        *([Row("   if the saving goes to principal", ["", *faster])] if any(faster) else []),
    ]


def sections(columns: Sequence[Column]) -> dict[str, list[Row]]:
    return {"Each month": _each_month(columns), "The new loan": _new_loan(columns), "Over time": _over_time(columns)}
