"""A date as a spreadsheet writes it."""

import datetime
import re
from contextlib import suppress

_PLAIN = ("%Y %m %d", "%d %b %Y", "%d %b %y", "%d %B %Y", "%b %d %Y", "%B %d %Y")
_MONTH_FIRST = ("%m %d %Y", "%m %d %y")
_DAY_FIRST = ("%d %m %Y", "%d %m %y")
_SERIAL = re.compile(r"([2-5][0-9]{4})(?:\.0+)?")  # Days since Excel's epoch, from 1954 to 2064.
_EXCEL_EPOCH = datetime.date(1899, 12, 30)


def _parsed(text: str, formats: tuple[str, ...]) -> datetime.date | None:
    spaced = " ".join(re.split(r"[-/., ]+", re.sub(r"[ T]\d\d?:.*", "", text)))
    for date_format in formats:
        with suppress(ValueError):
            return datetime.datetime.strptime(spaced, date_format).date()
    return None


def shows_day_first(text: str) -> bool:
    return bool(_parsed(text, _DAY_FIRST)) and not _parsed(text, _MONTH_FIRST)


def date_in(text: str, is_day_first: bool) -> datetime.date | None:
    if serial := _SERIAL.fullmatch(text):
        return _EXCEL_EPOCH + datetime.timedelta(int(serial[1]))
    if not is_day_first and re.match(r"\d\d?\.", text):
        return None  # Those who write 01.11.2023 may mean either month.
    return _parsed(text, _PLAIN + (_DAY_FIRST if is_day_first else _MONTH_FIRST))
