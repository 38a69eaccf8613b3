"""A grid of rates by LTV and loan amount, either way round."""

import re
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from typing import Any

from refi_advisor.errors import InputError
from refi_advisor.formats.cell_numbers import is_figure, percentage, says_nothing, whole_amount
from refi_advisor.formats.privacy import quoted
from refi_advisor.formats.rate_ladder import rate_in, title_above
from refi_advisor.formats.reading import Reading
from refi_advisor.formats.table import Cell, Row, Table, words

_FIGURE = re.compile(r"(\d(?:[\d.,]|[ \xa0\u202f'](?=\d{3}\b))*)\s*(k|mm?|million)?\b")
_ABOVE = re.compile(r"[>≥+]|\b(?:over|above|more|greater|higher|from|and up)\b")
_BELOW = re.compile(r"<(?!=)|\b(?:(?<!and )(?<!or )(?<!& )(?:under|below)|less than)\b")
_BRACKET_WORDS = re.compile(
    r"(?:(?:c?ltv|loans?|amounts?|size|up|to|upto|over|above|under|below|less|more|greater|higher|lower|than|or|and|"
    r"from|max|pct|usd|k|million|mm?+|\d++) ?)*"
)
_OPEN = {"any", "all", "no limit", "null", "open", "above", "over", "unlimited"}
_CENT = Decimal("0.01")
_SMALLEST_LOAN = 1000
_SMALLEST_BARE_LOAN = 20_000  # Or the rate 6.125 could pass for $6,125.


@dataclass(frozen=True)
class _Bracket:
    label: str
    lower: Decimal | None
    upper: Decimal | None


def _edge(digits: str, unit: str, loans: bool) -> Decimal | None:
    cell = Cell(digits.rstrip(".,"))
    value = whole_amount(cell) if loans and not unit else percentage(cell)
    return None if value is None else value * {"": 1, "k": 1000}.get(unit, 1_000_000)


def _bracket(cell: Cell, loans: bool) -> _Bracket | None:
    """Such as "up to 80", "75.01-80%", "$100k+" or a bare upper edge."""
    text = cell.text.lower()
    if words(text) in _OPEN:
        return _Bracket(cell.text, None, None)
    found = _FIGURE.findall(text) if len(text) < 60 and _BRACKET_WORDS.fullmatch(words(text)) else []
    edges = [edge for digits, unit in found if (edge := _edge(digits, unit, loans)) is not None]
    if cell.number is not None:
        edges = [cell.number]
    if len(edges) not in {1, 2} or ("%" if loans else "$") in text:
        return None
    if len(edges) == 2 and loans and edges[0] < _SMALLEST_LOAN and found[1][1] == "k" and not found[0][1]:
        edges[0] *= 1000  # "100-200k"
    if not loans and max(edges) <= Decimal("1.5") and "%" not in text:
        edges = [edge * 100 for edge in edges]
    smallest = _SMALLEST_BARE_LOAN if percentage(cell) is not None else _SMALLEST_LOAN
    if not (max(edges) >= smallest if loans else 20 <= max(edges) <= 200):
        return None
    if len(edges) == 1 and _ABOVE.search(text):
        return _Bracket(cell.text, edges[0], None)
    strict = _BELOW.search(re.sub(r"^[\d.,$%k ]+<", "", text) if len(edges) == 2 else text)
    return _Bracket(cell.text, min(edges) if len(edges) == 2 else None, max(edges) - (_CENT if strict else 0))


@dataclass(frozen=True)
class Grid:
    title: str
    header: Row
    across: dict[int, _Bracket]
    down: list[tuple[_Bracket, Row]]
    label_column: int
    loans_across: bool
    others: list[Row]
    """Rows among the grid's that name no bracket."""


def _brackets_across(header: Row, loans: bool) -> dict[int, _Bracket]:
    across = {at: found for at, cell in enumerate(header.cells) if (found := _bracket(cell, loans))}
    rated = [at for at, cell in enumerate(header.cells) if re.fullmatch(r"(\w+ )?rate( pct)?", words(cell.text))]
    if not across and len(rated) == 1 and len(header.texts) == 2:
        named = re.search("ltv" if loans else "loan", words(" ".join(header.texts)))
        return {rated[0]: _Bracket("any", None, None)} if named else {}
    return across


def _label_column(rows: list[Row], across: dict[int, _Bracket], loans: bool) -> int | None:
    """The column of the other brackets: the nearest before the rates, or else the one after them."""
    beside = [*reversed(range(min(across))), max(across) + 1]
    return next((at for at in beside if any(_bracket(row[at], loans) for row in rows[:3])), None)


def _grid_at(rows: list[Row], index: int, loans_across: bool) -> Grid | None:
    header, below = rows[index], rows[index + 1 :]
    across = _brackets_across(header, loans_across)
    label_column = _label_column(below, across, not loans_across) if across else None
    if label_column is None:
        return None
    down, others = [], []
    for row in below:
        if bracket := _bracket(row[label_column], not loans_across):
            down.append((bracket, row))
        elif any(_bracket(row[at], loans_across) for at in across):
            break
        else:
            others.append(row)
    title = title_above(rows, index, range(max(across) + 1)) or f"the grid at {header.place}"
    grid = Grid(title, header, across, down, label_column, loans_across, others)
    return grid if any(rate_in(row[at]) for _, row in down for at in across) else None


def find_grids(table: Table) -> list[Grid]:
    grids: list[Grid] = []
    inside: set[str] = set()
    for index, row in enumerate(table.rows):
        if row.place not in inside and (
            grid := _grid_at(table.rows, index, True) or _grid_at(table.rows, index, False)
        ):
            grids.append(grid)
            inside = {row.place for _, row in grid.down}
    return grids


def _rising(brackets: list[_Bracket], what: str, reading: Reading) -> list[int]:
    """The brackets' positions, lowest first, once they are seen to meet."""
    order = sorted(range(len(brackets)), key=lambda at: brackets[at].upper or Decimal("Infinity"))
    for below, above in pairwise(brackets[at] for at in order):
        apart = below.upper and above.lower is not None and not 0 <= above.lower - below.upper <= 1
        if below.upper is None or below.upper == above.upper or apart:
            raise InputError(
                f"the {what} brackets {quoted(below.label)} and {quoted(above.label)} overlap or leave a gap; "
                'label each with its upper edge, as in "up to 80"'
            )
    if (lowest := brackets[order[0]]).lower:
        reading.note(f"The lowest {what} bracket, {quoted(lowest.label)}, also prices anything below it.")
    return order


def _upper_edges(rising: list[_Bracket]) -> list[float | None]:
    """An edge that the next bracket claims, as ">= 80" does, is not in the one below."""
    claimed = {bracket.lower for bracket in rising if re.search(r"^[^\d<]*(?:>=|≥)|or more", bracket.label)}
    return [None if b.upper is None else float(b.upper - (_CENT if b.upper in claimed else 0)) for b in rising]


def _rate(row: Row, column: int, reading: Reading) -> float | None:
    cell = row[column]
    if says_nothing(cell) or words(cell.text) in {"x", "ineligible", "not offered", "not eligible"}:
        reading.note(f"{row.place}: a cell with no rate means that the program does not lend there.")
        return None
    rate = rate_in(cell)
    if rate is None:
        raise InputError(f"{row.place}: {quoted(cell.text)} is not a rate; write it like 6.125, or N/A for no loan")
    if rate != percentage(cell):
        reading.note("Rates were read as fractions: 0.06125 is 6.125%.")
    return round(float(rate), 9)


def _check_shape(grid: Grid, separator: str | None, reading: Reading) -> None:
    """No rate may stand outside the brackets that were understood."""
    if re.match(r"min|from", words(grid.header[grid.label_column].text)):
        raise InputError(f'{grid.header.place}: the brackets give lower edges; give upper ones, as in "up to 80"')
    for row in grid.others:
        if any(rate_in(row[at]) for at in grid.across) and not row.is_comment:
            raise InputError(f'{row.place}: {quoted(row.texts[0])} is not a bracket; write it like "up to 80"')
        reading.note(f"{row.place} ({quoted(row.texts[0])}) was left out: it has no bracket.")
    first = grid.label_column + 1 if grid.label_column < min(grid.across) else 0
    for _, row in grid.down:
        unheaded = set(range(first, len(row.cells))) - {grid.label_column, *grid.across}
        if any(is_figure(row[at]) for at in unheaded) or (
            separator == " " and len(row.cells) != len(grid.header.cells)
        ):
            raise InputError(
                f"{row.place} does not have one rate under each bracket of {grid.header.place}; "
                'head every column like "up to $200,000", and write N/A for no loan'
            )


def read_grid(grid: Grid, separator: str | None, reading: Reading) -> dict[str, Any]:
    _check_shape(grid, separator, reading)
    ltvs, loans = [bracket for bracket, _ in grid.down], list(grid.across.values())
    rates = [[_rate(row, column, reading) for column in grid.across] for _, row in grid.down]
    if not grid.loans_across:
        ltvs, loans, rates = loans, ltvs, [list(column) for column in zip(*rates, strict=True)]
    if min(rate for row in rates for rate in row if rate) < 1:
        reading.note("Some rates are under 1%. Check that the grid holds rates, and not price adjustments.")
    rows, columns = _rising(ltvs, "LTV", reading), _rising(loans, "loan", reading)
    reading.note('Each bracket was read by its upper edge, which it includes unless it says "under" or "<".')
    return {
        "ltv_up_to_pct": _upper_edges([ltvs[at] for at in rows]),
        "loan_up_to": _upper_edges([loans[at] for at in columns]),
        "rate_pct": [[rates[row][column] for column in columns] for row in rows],
    }
