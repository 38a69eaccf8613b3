"""Whole cents, exact percentages, and how both are written."""

from fractions import Fraction
from functools import lru_cache


def cents(dollars: float) -> int:
    return round(dollars * 100)


@lru_cache(maxsize=4096)
def exact_pct(percent: float) -> Fraction:
    """The percentage as typed, as a fraction of one: 6.875 is exactly 11/160."""
    return Fraction(repr(round(percent, 9))) / 100


def share(amount: int, part: Fraction) -> int:
    """`part` of `amount`, rounded half up to the cent."""
    return (2 * amount * part.numerator + part.denominator) // (2 * part.denominator)


def share_at_most(amount: int, percent: float) -> int:
    """The most cents that stay within `percent` of `amount`."""
    part = exact_pct(percent)
    return amount * part.numerator // part.denominator


def usd(dollars: float) -> str:
    """$1,234.50, or $1,234 when there are no cents."""
    text = f"{abs(dollars):,.2f}".removesuffix(".00")
    return f"-${text}" if round(dollars, 2) < 0 else f"${text}"


def exact_usd(dollars: float) -> str:
    """Always with cents, so that a column lines up."""
    return f"{'-' * (round(dollars, 2) < 0)}${abs(dollars):,.2f}"


def whole_usd(dollars: float) -> str:
    """For projections, where cents would claim too much."""
    return usd(round(dollars))


def pct(percent: float, places: int = 4) -> str:
    """6.875%, with an eighth shown whole and no trailing zeros."""
    return f"{round(percent, places) + 0.0:.10g}%"
