"""Small files for the import tests."""

import io
from pathlib import Path

import openpyxl

from refi_advisor.formats.draft import ImportOptions
from refi_advisor.formats.importing import import_text

FILES = Path(__file__).parent / "files"


def read(text, **answers):
    return import_text(text, ImportOptions(**answers))


def figures(draft, *fields):
    fields = fields or ("balance", "monthly_payment")
    return [tuple(debt.get(field) for field in fields) for debt in draft.scenario["debts"]]


def noted(draft, *parts):
    return any(all(part in note for part in parts) for note in draft.notes)


def workbook(formats=None, hidden=(), **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
        for cell, number_format in (formats or {}).items():
            sheet[cell].number_format = number_format
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()
