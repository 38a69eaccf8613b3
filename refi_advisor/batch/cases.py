"""Cases made self-contained: a worker opens no file, so it can be on another machine."""

import hashlib
import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

from refi_advisor.batch.reading import Entry
from refi_advisor.errors import InputError
from refi_advisor.schema import Scenario
from refi_advisor.schema.catalog import ProgramFiles, expand_program
from refi_advisor.schema.json_text import parse_object

_Expander = Callable[[str], tuple[str, str | None]]


@dataclass(frozen=True, repr=False)  # Client figures stay out of tracebacks and Dask's logs.
class Case:
    source: str
    name: str
    content: str = "{}"
    """As JSON, without the program."""
    program: str = "null"
    """As JSON, written out."""
    debts: int = 0
    fault: str | None = None
    program_fault: str | None = None
    """Why its own program cannot be read, which does not matter if the batch applies another."""
    notes: str = ""

    def key(self, plan_digest: bytes) -> bytes:
        """The same only if the case, its program and the options are."""
        parts = self.content, self.program, str(self.fault), str(self.program_fault)
        return hashlib.sha256(plan_digest + json.dumps(parts).encode()).digest()


def _written_out(folder: Path | None, program: str) -> tuple[str, str | None]:
    try:
        return json.dumps(expand_program(json.loads(program), ProgramFiles(folder))), None
    except ValueError as error:
        return "null", f"program: {error}"


def _parsed(entry: Entry) -> dict[str, Any]:
    if entry.fault:
        raise InputError(entry.fault)
    data = parse_object(entry.content)
    if "borrower" not in data and data.keys() & {"based_on", "ltv_limits", "proposal_version"}:
        raise InputError("this is a program or a proposal's record, not a case; keep it in another folder")
    return data


def _case(entry: Entry, expand: _Expander) -> Case:
    unnamed = entry.source if entry.is_line else entry.source.removesuffix(".json")
    try:
        data = _parsed(entry)
    except InputError as error:
        fault = str(error)
        if entry.is_line:  # Its source says which line it is.
            fault = fault.removeprefix("line 1, ").replace("line 1 is", "it is").replace("the file", "the line")
        return Case(entry.source, entry.name or unnamed, fault=fault, notes=entry.notes)
    program, program_fault = expand(json.dumps(data.pop("program", None)))
    name, debts = data.get("name"), data.get("debts")
    shown = str(name)[:200] if isinstance(name, str | int) and str(name).strip() else unnamed
    count = len(debts) if isinstance(debts, list) else 0
    return Case(entry.source, shown, json.dumps(data), program, count, program_fault=program_fault, notes=entry.notes)


def cases_of(entries: Iterable[Entry], folder: Path | None) -> Iterator[Case]:
    """Program files are looked for in `folder`, and refused without one."""
    expand = lru_cache(maxsize=16)(partial(_written_out, folder))
    return (_case(entry, expand) for entry in entries)


def _entry(source: str, scenario: Scenario | dict[str, Any]) -> Entry:
    if isinstance(scenario, Scenario):
        return Entry(source, scenario.model_dump_json().encode())
    try:
        return Entry(source, json.dumps(scenario, default=_plain).encode())
    except (TypeError, ValueError):
        return Entry(source, b"", "this cannot be written as JSON; give a Scenario or a dict of plain values")


def _plain(value: Any) -> Any:
    """Programs, numpy's numbers, dates and decimals, as a scenario file would hold them."""
    if hasattr(value, "model_dump"):
        return value.model_dump(mode="json")
    return value.tolist() if hasattr(value, "tolist") else str(value)


def entries_in_memory(scenarios: Iterable[Scenario | dict[str, Any]]) -> Iterator[Entry]:
    return (_entry(f"case {number}", scenario) for number, scenario in enumerate(scenarios, 1))
