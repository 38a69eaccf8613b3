"""Counts of monthly payments, from the dates in a file."""

import re

_MOST_MONTHS = 600


def _month_number(date: str) -> int | None:
    """From 2021-06, 2021-06-15 or a timestamp."""
    found = re.match(r"([0-9]{4})-(0[1-9]|1[0-2])", date)
    return int(found[1]) * 12 + int(found[2]) if found else None


def months_between(start: str, end: str, plus: int = 0) -> int | None:
    """Calendar months from one date to the other, and `plus` more. None unless that is a loan's count of months."""
    first = _month_number(start)
    last = _month_number(end)
    if first is None or last is None:
        return None
    months = last - first + plus
    return months if 0 <= months <= _MOST_MONTHS else None
