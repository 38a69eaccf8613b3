"""The one reader of typed amounts, for scenario files, the form, questions and imported cells."""

import re
from decimal import Decimal

SCALES = {
    **dict.fromkeys(["k", "thousand", "grand"], 1_000),
    **dict.fromkeys(["m", "mm", "mil", "million"], 1_000_000),
}
# "450m" is as likely to be 450 a month. A home or a loan of $10 million has to be spelt out.
_MOST_FOR_BARE_M = 10
_NUMBER = re.compile(r"[+-]?((?!0,)(\d{1,3}(,\d{3})+|\d+)(\.\d*)?|\.\d+)", re.ASCII)
_SCALED = re.compile(rf"(?P<digits>.*[\d.]) ?(?P<word>{'|'.join(SCALES)})", re.ASCII | re.IGNORECASE)
_DOLLARS_OR_THOUSANDS = re.compile(r"\d{1,3}\.\d{3}")
AMOUNT_EXAMPLE = '1234.50, "$1,234.50" or "510k"'


def split_scale(text: str) -> tuple[str, int]:
    """The digits of "510k" or "1.2 million", and what multiplies them. Other text comes back whole, with 1."""
    match = _SCALED.fullmatch(text)
    if match is None:
        return text, 1
    word = match["word"].lower()
    whole_part = re.search(r"\d+", match["digits"])
    if word == "m" and whole_part and Decimal(whole_part[0]) >= _MOST_FOR_BARE_M:
        return text, 1
    return match["digits"], SCALES[word]


def _bare(text: str, sign: str) -> str:
    return "".join(text.split()).replace("\N{MINUS SIGN}", "-").replace(sign, "", 1)


def _digits(digits: str, typed: str, example: str) -> Decimal:
    if not _NUMBER.fullmatch(digits):
        raise ValueError(f"{typed[:40]!r} cannot be read as a number; write it like {example}")
    return Decimal(digits.replace(",", ""))


def read_amount(text: str) -> Decimal:
    """Dollars, from "1234.5", "$1,234.50", "510k" or "1.2 million". Raises ValueError with the cure."""
    digits, scale = split_scale(_bare(text, "$"))
    if scale == 1 and _DOLLARS_OR_THOUSANDS.fullmatch(digits):
        raise ValueError(f"{text!r} could mean dollars or thousands of dollars; write it like {AMOUNT_EXAMPLE}")
    if scale == SCALES["million"] and "," in digits:  # Most likely a decimal comma.
        raise ValueError(f"{text[:40]!r} cannot be read as a number; write it like 1.25m")
    return _digits(digits, text, AMOUNT_EXAMPLE) * scale


def read_percent(text: str) -> Decimal:
    """A percentage, from "6.875" or "6.875%". Raises ValueError with the cure."""
    return _digits(_bare(text, "%"), text, "6.875")
