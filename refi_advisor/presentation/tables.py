"""A table of plain text, which each surface draws in its own way."""

from collections.abc import Sequence
from typing import NamedTuple

NOT_PROVEN = "not proven"


class Table(NamedTuple):
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    align: str
    """A "<" or a ">" for each column."""


class Figure(NamedTuple):
    label: str
    text: str
    is_part: bool = False
    """It is one of the parts of the last figure that is not."""


def marked(text: str, proven: bool) -> str:
    return text if proven else f"{text} ({NOT_PROVEN})"
