"""A lender's sheet: one of its ladders or grids, as a program's `ladder` or `rates`."""

from collections.abc import Sequence
from typing import Any

from pydantic import TypeAdapter, ValidationError

from refi_advisor.errors import InputError
from refi_advisor.formats.privacy import quoted
from refi_advisor.formats.rate_grid import Grid, find_grids, read_grid
from refi_advisor.formats.rate_ladder import Ladder, bare_ladders, headed_ladders, read_ladder, sideways_ladders
from refi_advisor.formats.reading import Reading, distinct
from refi_advisor.formats.table import Table
from refi_advisor.schema import pricing
from refi_advisor.schema.faults import faults_of


def find_products(table: Table) -> Sequence[Ladder | Grid]:
    return headed_ladders(table) or bare_ladders(table) or find_grids(table) or sideways_ladders(table)


def _checked(shape: Any, value: Any) -> Any:
    try:
        TypeAdapter(shape).validate_python(value)
    except ValidationError as error:
        raise InputError(*(f"the rate sheet: {fault}" for fault in faults_of(error))) from None
    return value


def read_rate_sheet(products: Sequence[Ladder | Grid], separator: str | None, reading: Reading) -> None:
    product = products[0]
    if len(products) > 1 or reading.options.product:
        titles = distinct([product.title for product in products])
        title = reading.choose("product", "Which of the sheet's products applies?", titles)
        reading.note(f"Only the product {quoted(title)} was read, of {len(titles)} on the sheet.")
        product = products[titles.index(title)]
    if isinstance(product, Ladder):
        program = {"ladder": _checked(pricing.Ladder, read_ladder(product, separator, reading))}
    else:
        program = {"rates": _checked(pricing.RateGrid, read_grid(product, separator, reading))}
    reading.draft.source = "rate_ladder" if "ladder" in program else "rate_grid"
    reading.draft.scenario["program"] = program
    reading.note("Nothing else on the sheet was read. The term, limits, fees and price adjustments are the program's.")
