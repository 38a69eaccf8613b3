"""An .xlsx workbook's sheets as tables, within stated limits."""

import io
import math
import re
import warnings
import zipfile
from contextlib import closing
from decimal import Decimal
from typing import Any

import openpyxl

from refi_advisor.errors import InputError
from refi_advisor.formats.privacy import scrub
from refi_advisor.formats.reading import distinct
from refi_advisor.formats.table import Cell, Row, Table, add_row, text_cell

MAX_UNPACKED_BYTES = 20_000_000
MAX_CELLS = 200_000
MAX_SHEETS = 50
HIDDEN = "(hidden)"
_LAST_ROW = 1_048_576
_LITERAL = re.compile(r'"[^"]*"|[\\_*].')


def _check_package(content: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as package:
        parts = package.infolist()
    if sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:  # zipfile reads no more than a part declares.
        raise InputError(
            f"the workbook unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6} MB; "
            "copy the table to a new workbook, or save it as CSV"
        )
    if not any(part.filename.startswith("xl/") and part.filename.endswith(".xml") for part in parts):
        raise InputError("this is a zip archive or a document, not an .xlsx workbook; save the table as XLSX or CSV")


def _cell(source: Any) -> Cell:
    value = source.value
    if isinstance(value, bool) or not isinstance(value, int | float) or not math.isfinite(value):
        return text_cell("" if value is None else str(value))
    number = Decimal(f"{value:.15g}")  # As many digits as a spreadsheet keeps.
    if "%" in _LITERAL.sub("", source.number_format):
        number *= 100
    return Cell(f"{number:f}{'%' if '%' in source.number_format else ''}", number)


def _remark(values: Any, formulas: Any) -> str:
    if any(value.value is None and cell.data_type == "f" for value, cell in zip(values, formulas, strict=True)):
        return "has a formula with no saved result; if a figure is missing, open the workbook and save it again"
    if any(cell.value is not None and cell.font and cell.font.strike for cell in values):
        return "is struck through, and was read all the same; remove it if it no longer applies"
    return ""


def _tables(values: Any, formulas: Any) -> dict[str, Table]:
    tables, cells = [], 0
    for sheet, written in zip(values.worksheets, formulas.worksheets, strict=True):
        sheet.reset_dimensions()  # Some programs state a size that is too small.
        written.reset_dimensions()
        rows: list[Row] = []
        for number, (row, written_row) in enumerate(zip(sheet.rows, written.rows, strict=True), 1):
            cells += len(row)
            if cells > MAX_CELLS or number > _LAST_ROW:
                raise InputError(f"the workbook is past the limit of {MAX_CELLS:,} cells; copy the table to a new one")
            if row:
                add_row(rows, Row(f"row {number}", tuple(map(_cell, row)), _remark(row, written_row)))
        if rows:
            name = scrub(sheet.title)
            tables.append((name if sheet.sheet_state == "visible" else f"{name} {HIDDEN}", Table(rows)))
    return dict(zip(distinct([name for name, _ in tables]), (table for _, table in tables), strict=True))


def workbook_tables(content: bytes) -> dict[str, Table]:
    """The sheets that hold anything, by name."""
    try:
        _check_package(content)
        with warnings.catch_warnings(action="ignore"), _open(content, True) as values, _open(content, False) as written:
            if len(values.worksheets) > MAX_SHEETS:
                raise InputError(f"the workbook is past the limit of {MAX_SHEETS} sheets; copy the table to a new one")
            return _tables(values, written)
    except InputError:
        raise
    except Exception:  # openpyxl meets a damaged file with errors of every type.
        raise InputError("the workbook is damaged or cut short; open it and save it again as XLSX or CSV") from None


def _open(content: bytes, results: bool) -> closing[Any]:
    return closing(openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=results, keep_links=False))
