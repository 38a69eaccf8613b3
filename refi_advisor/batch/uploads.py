"""The same rows from files held in memory, for the app. No file on the server is opened, and no process started."""

import io
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import TYPE_CHECKING

from refi_advisor.batch.cases import Case, cases_of
from refi_advisor.batch.client_files import ClientFile, clients_among, is_spreadsheet
from refi_advisor.batch.options import BatchOptions, Plan, make_plan
from refi_advisor.batch.preparing import prepared
from refi_advisor.batch.reading import Entry, entries_of_stream
from refi_advisor.batch.rows import Row, solve_cells, whole_row
from refi_advisor.batch.running import Progress, reported
from refi_advisor.batch.tables import data_frame, writer_for
from refi_advisor.errors import InputError
from refi_advisor.schema import Scenario

if TYPE_CHECKING:
    import pandas as pd

MAX_UPLOADED_CASES = 2000


@dataclass(frozen=True, repr=False)
class Uploaded:
    rows: list[Row]
    scenarios: list[Scenario | None]
    """Each row's case as it was solved, with the options applied. None for an error."""

    @property
    def table(self) -> "pd.DataFrame":
        return data_frame(self.rows)

    def to_bytes(self, kind: str) -> bytes:
        """A "csv", "xlsx" or "parquet" file, in which text stays text."""
        file = io.BytesIO()
        writer_for(kind)(self.rows, file)
        return file.getvalue()


def _entries(files: list[tuple[str, bytes]], clients: ClientFile | None) -> Iterator[Entry]:
    if clients := clients or clients_among(files):
        yield from clients.entries()
    for name, content in files:
        if is_spreadsheet(name, content):
            continue
        if name.lower().endswith(".json") or not content.strip():
            yield Entry(name, content)
        else:
            yield from entries_of_stream(name, io.BufferedReader(io.BytesIO(content)))


def _scenario(case: Case, plan: Plan, row: Row) -> Scenario | None:
    return None if row["status"] == "error" else prepared(case, plan)[0]


def batch_uploads(
    files: Iterable[tuple[str, bytes]],
    options: BatchOptions | None = None,
    *,
    progress: Progress | None = None,
    clients: ClientFile | None = None,
) -> Uploaded:
    """`files` are names with their content: one case in a .json, or many in a .jsonl or a spreadsheet.

    `clients` is that spreadsheet, if it has been read already.
    """
    plan = make_plan(options, None)
    entries = _entries(list(files), clients)
    cases = list(islice(cases_of(entries, None, options.lender_rates if options else None), MAX_UPLOADED_CASES + 1))
    if len(cases) > MAX_UPLOADED_CASES:
        raise InputError(f"these files hold over {MAX_UPLOADED_CASES:,} cases; use `refi-advisor batch` for so many")
    rows = list(reported((whole_row(case, solve_cells(case, plan)) for case in cases), len(cases), progress))
    return Uploaded(rows, [_scenario(case, plan, row) for case, row in zip(cases, rows, strict=True)])
