"""Text from a file, without social security numbers, dates of birth or full account numbers."""

import re
import unicodedata

_LONGEST = 150
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_SOCIAL = re.compile(r"(?<!\d)(?<!\d[- ])\d{3}[-. ]?\d\d[-. ]?\d{4}(?![- ]?\d)|(?<!\d)\d{3}-\d\d-\d{4}(?!\d)")
_DATE = re.compile(
    r"(?<![\d.])(?:\d{1,2}([-/.])\d{1,2}\1(?:\d{4}|\d\d)|\d{4}([-/.])\d{1,2}\2\d{1,2}|(?:19|20)\d\d[01]\d[0-3]\d)(?!\d)"
    rf"|\b{_MONTH} \d{{1,2}}(?:st|nd|rd|th)?,? \d{{4}}|\b\d{{1,2}}[- ]{_MONTH}[- ]\d{{2,4}}",
    re.IGNORECASE,
)
_NUMBERED = re.compile(r"\d(?:[A-Za-z]{0,3}\d|[- ]\d(?!\d{0,2}[,.]\d))*")
_ACCOUNT_DIGITS = 6
_AMOUNT = r"[1-9]\d{1,3}000"
_RANGE = rf"\d{{1,3}}-\d{{1,3}}|20\d\d-20\d\d|(?:0|[1-9]\d{{1,3}}00[01])-(?:{_AMOUNT}|[1-9]\d{{1,3}}999)"
_BRACKETS = re.compile(rf"(?:\d{{1,3}} )?(?:{_RANGE})(?: (?:{_RANGE}|\d{{1,3}}))?|{_AMOUNT}")
_BEFORE_AN_ACCOUNT = re.compile(r"(?:#|\b(?:acct|account|no|number|id|ending(?: in)?)[.:]?) ?$", re.IGNORECASE)
_BEFORE_AN_AMOUNT = re.compile(r"(?:[$<>≤≥]=?) ?$")


def _is_a_figure(match: re.Match[str]) -> bool:
    """ "FICO 620-659", "Fixed 30 100-115" and "over $150000" have an account number's count of digits."""
    before = match.string[: match.start()]
    if _BEFORE_AN_ACCOUNT.search(before):
        return False
    amount = _BEFORE_AN_AMOUNT.search(before) and re.fullmatch(r"\d{6,7}", match[0])
    return bool(amount or _BRACKETS.fullmatch(match[0]))


def _last_four(match: re.Match[str]) -> str:
    digits = re.sub(r"\D", "", match[0])
    return match[0] if len(digits) < _ACCOUNT_DIGITS or _is_a_figure(match) else f"...{digits[-4:]}"


def scrub(text: str) -> str:
    """One short line in which an account number is cut to its last four digits."""
    line = " ".join(unicodedata.normalize("NFC", text[: 4 * _LONGEST]).split())
    line = "".join(letter for letter in line if letter.isprintable())
    line = _DATE.sub("[date]", _SOCIAL.sub("[number]", line))
    return _NUMBERED.sub(_last_four, line)[:_LONGEST]


def quoted(text: str) -> str:
    """For a note or a message."""
    return f'"{scrub(text)[:60]}"'
