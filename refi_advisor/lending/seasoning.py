"""How old the first mortgage is, and when it becomes old enough to replace."""

import calendar
import datetime

from refi_advisor.finance.schedule import MAX_MONTHS
from refi_advisor.lending.conditions import case_date
from refi_advisor.schema import Mortgage, Scenario
from refi_advisor.schema.purposes import Seasoning

_LATEST_START = datetime.date(9900, 1, 1)  # Any wait that a rule can state still ends within the calendar.
_SHORTEST_MONTH_DAYS = 28


def closing_date(scenario: Scenario) -> datetime.date:
    return (scenario.closing and scenario.closing.date) or case_date(scenario)


def _months_after(start: datetime.date, months: int) -> datetime.date:
    year, month_index = divmod(start.year * 12 + start.month - 1 + months, 12)
    _, last_day = calendar.monthrange(year, month_index + 1)
    return datetime.date(year, month_index + 1, min(start.day, last_day))


def payments_made(scenario: Scenario) -> int | None:
    """On the first mortgage: as entered, or else those that fall due by the closing."""
    first = scenario.mortgages[0]
    start = first.first_payment_date
    if first.months_paid is not None or start is None:
        return first.months_paid
    closing = closing_date(scenario)
    months_apart = 12 * (closing.year - start.year) + closing.month - start.month
    return min(max(months_apart + (closing.day >= start.day), 0), MAX_MONTHS)


def earliest_closing(seasoning: Seasoning, first: Mortgage) -> datetime.date | None:
    """By the time that must pass from the first payment. None where that date is missing."""
    if first.first_payment_date is None:
        return None
    start = min(first.first_payment_date, _LATEST_START)
    by_days = seasoning.days_from_first_payment and start + datetime.timedelta(seasoning.days_from_first_payment)
    by_months = seasoning.months_from_first_payment and _months_after(start, seasoning.months_from_first_payment)
    return max((day for day in (by_days, by_months) if day), default=None)


def wait_is_unknown(seasoning: Seasoning, first: Mortgage) -> bool:
    """Whether only the first payment's date could tell if the wait is over."""
    if first.first_payment_date:
        return False
    months_since = max((first.months_paid or 0) - 1, 0)
    short_of_days = months_since * _SHORTEST_MONTH_DAYS < (seasoning.days_from_first_payment or 0)
    return short_of_days or months_since < (seasoning.months_from_first_payment or 0)
