"""Amounts, percentages and words, read as people type them."""

import math
import re
from collections.abc import Callable
from decimal import ROUND_HALF_UP, Decimal
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field

from refi_advisor.schema.amounts import AMOUNT_EXAMPLE, read_amount, read_percent

MAX_AMOUNT = 1_000_000_000
_STATES = frozenset(
    re.findall(
        r"\w+",
        "AK AL AR AS AZ CA CO CT DC DE FL GA GU HI IA ID IL IN KS KY LA MA MD ME MI MN MO MP MS MT NC ND NE NH NJ NM "
        "NV NY OH OK OR PA PR RI SC SD TN TX UT VA VI VT WA WI WV WY",
    )
)


def _number(value: Any, read: Callable[[str], Decimal], example: str) -> float:
    if isinstance(value, str):
        value = read(value)
    if isinstance(value, bool) or not isinstance(value, int | float | Decimal):
        raise ValueError(f"must be a number, like {example}")
    if not math.isfinite(number := float(Decimal(value))):
        raise ValueError(f"must be a finite number, like {example}")
    return number


def _dollars(value: Any) -> float:
    number = _number(value, read_amount, AMOUNT_EXAMPLE)
    if not 0 <= number <= MAX_AMOUNT:
        return number  # The field's bounds report it.
    return float(Decimal(repr(number)).quantize(Decimal("0.01"), ROUND_HALF_UP)) + 0.0


def _percent(value: Any) -> float:
    return round(_number(value, read_percent, "6.875"), 9) + 0.0


def _refuse_fraction(low: float, high: float) -> Callable[[float], float]:
    def check(value: float) -> float:
        if low <= value <= high:
            raise ValueError(f"{value:g} looks like a fraction, but this is a percentage; write {value * 100:g}")
        return value

    return check


def _no_boolean(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("must be a whole number, not true or false")
    return value


def word(aliases: dict[str, str] | None = None) -> BeforeValidator:
    """Reads "Must Pay" and "must-pay" as must_pay, and other names for a choice as the choice."""

    def read(value: Any) -> Any:
        if not isinstance(value, str):
            return value
        plain = re.sub(r"[\s-]+", "_", value.strip().lower())
        return (aliases or {}).get(plain, plain)

    return BeforeValidator(read)


def at_most(limit: int, things: str) -> BeforeValidator:
    """Refuses an overlong list before any of its items is read."""

    def check(value: Any) -> Any:
        if isinstance(value, list | tuple) and len(value) > limit:
            raise ValueError(f"has {len(value):,} {things}, and the limit is {limit}; combine or remove some")
        return value

    return BeforeValidator(check)


def _state(value: str) -> str:
    code = value.strip().upper()
    if code not in _STATES:
        raise ValueError(f"{value[:40]!r} is not a state's two letters; write it like TX")
    return code


def _zip_code(value: Any) -> str:
    text = str(value).strip()
    if isinstance(value, int) and 3 <= len(text) < 5:  # As a number it has lost its leading zeros.
        text = text.zfill(5)
    if not re.fullmatch(r"[0-9]{5}([- ]?[0-9]{4})?", text):
        raise ValueError('must be five digits in double quotes, like "02134"')
    return text[:5]


WHOLE = BeforeValidator(_no_boolean)
DOLLARS = BeforeValidator(_dollars)
PERCENT = BeforeValidator(_percent)

Money = Annotated[float, Field(ge=0, le=MAX_AMOUNT), DOLLARS]
PositiveMoney = Annotated[float, Field(gt=0, le=MAX_AMOUNT), DOLLARS]
Rate = Annotated[float, Field(ge=0, le=50), PERCENT, AfterValidator(_refuse_fraction(0.01, 0.2))]
Ratio = Annotated[float, Field(gt=0, le=1000), PERCENT, AfterValidator(_refuse_fraction(0, 1.5))]
Points = Annotated[float, Field(ge=-15, le=15), PERCENT]
Share = Annotated[float, Field(ge=0, le=10), PERCENT]
Months = Annotated[int, Field(ge=1, le=600), WHOLE]
MonthsLeft = Annotated[int, Field(ge=0, le=600), WHOLE]
CreditScore = Annotated[int, Field(ge=300, le=850), WHOLE]
Units = Annotated[int, Field(ge=1, le=4), WHOLE]
Name = Annotated[str, Field(max_length=200)]
Sentence = Annotated[str, Field(max_length=600)]
State = Annotated[str, AfterValidator(_state)]
ZipCode = Annotated[str, BeforeValidator(_zip_code)]
