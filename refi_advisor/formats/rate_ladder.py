"""Rate ladders on a lender's sheet: a column of rates, and a column of prices for each lock period."""

import re
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import takewhile
from statistics import covariance

from refi_advisor.errors import InputError
from refi_advisor.formats.cell_numbers import is_figure, is_marked_percent, percentage, says_nothing
from refi_advisor.formats.privacy import quoted, scrub
from refi_advisor.formats.reading import Reading, distinct
from refi_advisor.formats.table import Cell, Row, Table, words

_RATE = re.compile(r"(?:(?:note|interest|int|base|start) )?rates?(?: pct| percent)?|coupon")
_PRICE = re.compile(
    r"\b(?:\d+ ?(?:days?|d|yrs?|years?)|price|pricing|points?|pts|rebate|credit|cost|ysp)\b|^(?:lock )?\d{1,3}(?: 0)?$"
)
_NOT_PRICE = re.compile(r"\b(?:limit|score|card|closing|monthly|total|line)\b")
_PRODUCT = re.compile(r"(?:loan )?(?:product|program|term)(?: name| months| years)?|lock(?: period| days| term)?")
_PAR, _MOST_POINTS = 100, 15
_MOST_LADDERS = 200


def rate_in(cell: Cell) -> Decimal | None:
    """A mortgage rate, written 6.125, 6.125% or 0.06125."""
    rate = percentage(cell)
    if rate is not None and rate <= Decimal("0.2") and not is_marked_percent(cell):
        rate *= 100
    return rate if rate is not None and Decimal("0.2") < rate <= 50 else None


@dataclass(frozen=True)
class Ladder:
    title: str
    header: Row | None
    rate_column: int
    price_columns: list[int]
    rows: list[Row]


def _is_rate_header(cell: Cell) -> bool:
    return bool(cell.text and _RATE.fullmatch(words(cell.text)))


def _is_price_header(cell: Cell) -> bool:
    plain = words(cell.text)
    return bool(_PRICE.search(plain)) and not _NOT_PRICE.search(plain) and not _PRODUCT.fullmatch(plain)


def _price_columns(header: Row, rate_column: int) -> list[int]:
    for side in (range(rate_column + 1, len(header.cells)), range(rate_column - 1, -1, -1)):
        beside = takewhile(lambda column: not _is_rate_header(header[column]), side)
        priced = sorted(column for column in beside if _is_price_header(header[column]))
        if priced:
            return priced
    return []


def title_above(rows: list[Row], index: int, columns: range) -> str:
    """The nearest words over a block, other than a banner for its lock periods."""
    for row in reversed(rows[max(index - 2, 0) : index]):
        cells = [row[column] for column in columns if row[column].text]
        if any(map(is_figure, cells)):
            break
        if cells and not re.match(r"lock|price", words(cells[0].text)):
            return scrub(" ".join(cell.text for cell in cells))[:60]
    return ""


def _products(ladder: Ladder) -> list[Ladder]:
    """One table may list several products or lock periods, told apart by a column or by title rows."""
    header, priced = ladder.header or Row("", ()), ladder.price_columns
    telling = [column for column, cell in enumerate(header.cells) if _PRODUCT.fullmatch(words(cell.text))]
    blocks: dict[str, list[Row]] = {}
    title = ladder.title
    for row in ladder.rows:
        prices, label = [row[at].text for at in priced], row[ladder.rate_column]
        if rate_in(label) or row.is_comment:
            title = scrub(", ".join(row[column].text for column in telling if row[column].text)) or title
        elif not is_figure(label) and (
            all(says_nothing(row[at]) for at in priced) or prices == [header[at].text for at in priced]
        ):
            title = scrub(label.text)[:60] or title
            continue
        elif blocks and not any(is_figure(row[at]) for at in priced):
            break  # The header of some other table.
        blocks.setdefault(title, []).append(row)
    rated = {title: rows for title, rows in blocks.items() if any(rate_in(row[ladder.rate_column]) for row in rows)}
    return [replace(ladder, title=title, rows=rows) for title, rows in rated.items()]


def _headed(rows: list[Row], index: int, column: int) -> list[Ladder]:
    header, below = rows[index], rows[index + 1 :]
    if below and not below[0][column].text and _price_columns(below[0], column):  # Lock periods under a banner.
        header, below = below[0], below[1:]
    if not (priced := _price_columns(header, column)):
        return []
    below = list(takewhile(lambda row: not _is_rate_header(row[column]), below))
    own = [row for row in below if any(row[at].text for at in (column, *priced))]
    title = title_above(rows, index, range(min(column, *priced), max(column, *priced) + 1))
    return _products(Ladder(title or f"the ladder at {header.place}", header, column, priced, own))


def bare_ladders(table: Table) -> list[Ladder]:
    """Figures pasted without a header of the usual kind: rates first, then prices."""
    rows = [row for row in table.rows if is_figure(row[0]) and len(row.texts) > 1]
    quotes = [
        percentage(cell) for row in rows for cell in row.cells[1:] if not says_nothing(cell) and not _is_par(cell)
    ]
    priced = all(quote is not None and min(abs(quote), abs(quote - _PAR)) <= _MOST_POINTS for quote in quotes)
    if len(rows) < 2 or not quotes or not priced or not all(1 <= (rate_in(row[0]) or 0) <= 20 for row in rows):
        return []
    start, width = table.rows.index(rows[0]), max(len(row.cells) for row in rows)
    above = table.rows[start - 1] if start else None
    header = above if above and len(above.cells) == width and len(above.texts) >= max(width - 1, 2) else None
    if header and not all(map(_is_price_header, header.cells[1:])):
        return []
    columns = [column for column in range(1, width) if any(row[column].text for row in rows)]
    title = title_above(table.rows, start, range(1)) or "the first ladder"
    return _products(Ladder(title, header, 0, columns, table.rows[start:]))


def headed_ladders(table: Table) -> list[Ladder]:
    rows = table.rows
    heads = [
        (index, at) for index, row in enumerate(rows) for at, cell in enumerate(row.cells) if _is_rate_header(cell)
    ]
    if len(heads) > _MOST_LADDERS:
        raise InputError(f"the sheet is past the limit of {_MOST_LADDERS} ladders; copy the one you need to a new file")
    return [ladder for index, column in heads for ladder in _headed(rows, index, column)]


def sideways_ladders(table: Table) -> list[Ladder]:
    """Rates across a row, with their prices beneath."""
    return headed_ladders(table.transposed()) if any(_is_rate_header(row[0]) for row in table.rows) else []


def _is_par(cell: Cell) -> bool:
    return cell.text.lower() == "par"


def _choose_column(ladder: Ladder, reading: Reading) -> tuple[int, str]:
    header = ladder.header or Row("", ())
    labels = distinct([scrub(header[column].text) or f"column {column + 1}" for column in ladder.price_columns])
    label = labels[0]
    if len(labels) > 1 or reading.options.lock:
        usual = [label for label in labels if re.search(r"(?<!\d)(?<!column )30(?!\d| ?y)", label, re.IGNORECASE)]
        text = "Which of the price columns applies?"
        label = reading.choose("lock", text, labels, usual[0] if len(usual) == 1 else None)
        reading.note(f"Prices were read from the column {quoted(label)}, of {', '.join(labels)}.")
    return ladder.price_columns[labels.index(label)], label


def _check_width(row: Row, ladder: Ladder, separator: str | None) -> None:
    width = len((ladder.header or ladder.rows[0]).cells)
    slipped = len(row.cells) != width if separator == " " else any(map(is_figure, row.cells[width:]))
    if separator and slipped:
        raise InputError(
            f"{row.place} has {len(row.cells)} cells and the ladder has {width} columns, so its prices cannot be "
            "placed; give each row a value or N/A in every column"
        )


def _quotes(ladder: Ladder, column: int, separator: str | None, reading: Reading) -> dict[Decimal, Cell]:
    quotes: dict[Decimal, Cell] = {}
    last = max(index for index, row in enumerate(ladder.rows) if rate_in(row[ladder.rate_column]))
    for index, row in enumerate(ladder.rows):
        rate, cell = rate_in(row[ladder.rate_column]), row[column]
        footnote = row.is_comment or (index > last and not row[ladder.rate_column].text[:1].isdigit())
        if rate is None and is_figure(cell) and not footnote:
            raise InputError(f"{row.place}: {quoted(row[ladder.rate_column].text)} is not a rate; write it like 6.125")
        if rate is None or row.is_comment:
            reading.note(f"{row.place} ({quoted(row.texts[0])}) was left out: it has no rate.")
            continue
        _check_width(row, ladder, separator)
        if says_nothing(cell):
            reading.note(f"{row.place} was left out: the rate {float(rate):g}% has no price.")
        elif percentage(cell) is None and not _is_par(cell):
            raise InputError(f"{row.place}: {quoted(cell.text)} is not a price; write it like 100.25 or -0.25")
        elif percentage(quotes.setdefault(rate, cell)) != percentage(cell):
            raise InputError(f"{row.place}: the rate {float(rate):g}% has a second price; give each ladder a header")
        if rate != percentage(row[ladder.rate_column]):
            reading.note("Rates were read as fractions: 0.06125 is 6.125%.")
    return quotes


def _convention(figures: dict[Decimal, Decimal], label: str, reading: Reading) -> str:
    if all(abs(figure - _PAR) <= _MOST_POINTS for figure in figures.values()) and figures:
        return reading.choose("prices", "These are prices around 100.", ["price"], "price")
    if any(abs(figure) > _MOST_POINTS for figure in figures.values()):
        raise InputError(
            f"the column {quoted(label)} runs from {min(figures.values())} to {max(figures.values())}, "
            "which is neither prices around 100 nor points around 0; write them all one way"
        )
    trend = covariance([*map(float, figures)], [*map(float, figures.values())]) if len(figures) > 1 else 0
    rebates = re.search(r"^(?:lender )?(?:rebate|credit|ysp)", words(label))
    guess = "points" if trend < 0 or (trend == 0 and not rebates) else "rebate" if rebates and trend else None
    text = f"Is a positive figure under {quoted(label)} a cost (points) or a credit (rebate)? Higher rates cost less."
    return reading.choose("prices", text, ["points", "rebate"], guess)


def read_ladder(ladder: Ladder, separator: str | None, reading: Reading) -> list[dict[str, float]]:
    column, label = _choose_column(ladder, reading)
    quotes = _quotes(ladder, column, separator, reading)
    if not quotes:
        raise InputError(f"no rate has a price under {quoted(label)}; choose another column with --lock")
    figures = {rate: figure for rate, cell in quotes.items() if (figure := percentage(cell)) is not None}
    if 0 < max(map(abs, figures.values()), default=0) < Decimal("0.06") and len(figures) > 2:
        raise InputError(f"the points under {quoted(label)} look like fractions; write half a point as 0.5, not 0.005")
    convention = _convention(figures, label, reading)
    zero, sign, meaning = {
        "price": (_PAR, -1, "prices around 100: 99.5 costs half a point, and 100.5 is a credit"),
        "points": (0, 1, "points: a negative figure is a lender credit"),
        "rebate": (0, -1, "rebates: a positive figure is a lender credit"),
    }[convention]
    reading.note(f"The ladder runs from {ladder.rows[0].place} to {ladder.rows[-1].place}, and was read as {meaning}.")
    points = {rate: sign * (figures.get(rate, zero) - zero) for rate in sorted(quotes)}
    return [{"rate_pct": round(float(rate), 9), "points_pct": round(float(at), 9) + 0.0} for rate, at in points.items()]
