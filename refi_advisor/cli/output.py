"""Plain text for a terminal: wrapped paragraphs and aligned tables."""

import json
import textwrap
from collections.abc import Iterable, Sequence
from typing import Any

_WIDTH = 110


def print_json(value: Any) -> None:
    print(json.dumps(value, indent=2, allow_nan=False))


def print_lines(lines: Iterable[str]) -> None:
    """A name cannot carry control codes to the terminal."""
    for line in lines:
        print("".join(letter if letter.isprintable() else " " for letter in line).rstrip())


def paragraph(text: str, indent: int = 0, bullet: str = "") -> list[str]:
    margin = " " * indent
    return textwrap.wrap(text, _WIDTH, initial_indent=margin + bullet, subsequent_indent=margin + " " * len(bullet))


def bullets(texts: Iterable[str]) -> list[str]:
    return [line for text in texts for line in paragraph(text, 2, "- ")]


def section(title: str, lines: Sequence[str]) -> list[str]:
    return ["", title, *lines] if lines else []


def table(rows: Sequence[Sequence[str]], align: str) -> list[str]:
    """`align` has "<" or ">" for each column."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  " + "  ".join(f"{cell:{side}{width}}" for cell, side, width in zip(row, align, widths, strict=True))
        for row in rows
    ]
