"""Programs as the first release shipped them, so that what it saved keeps its figures. Never edit those files."""

import os
from functools import cache
from pathlib import Path
from typing import Any

from refi_advisor.errors import InputError
from refi_advisor.schema.catalog import PROGRAMS_SETTING
from refi_advisor.schema.json_text import parse_object, read_bytes

_FROZEN = Path(__file__).with_name("first_release_programs")
_LONGEST_CHAIN = 6
_Program = dict[str, Any]


def _chain(program: _Program) -> list[_Program]:
    """The program, then each that it is based on. Empty unless the last of them was shipped."""
    folders = [_FROZEN]
    if lenders_folder := os.environ.get(PROGRAMS_SETTING):
        folders.append(Path(lenders_folder))
    named = {path.stem: path for folder in folders for path in folder.glob("*.json")}
    chain = [program]
    path: Path | None = None
    while isinstance(base := chain[-1].get("based_on"), str) and len(chain) <= _LONGEST_CHAIN:
        base = base.strip()
        if base in named:
            path = named[base]
        elif path:
            path = path.parent / base.replace("\\", "/")
        else:
            return []
        try:
            chain.append(parse_object(read_bytes(path)))
        except InputError:
            return []
    ends_shipped = path is not None and path.parent == _FROZEN and "based_on" not in chain[-1]
    return chain if ends_shipped else []


def _overridden(base: _Program, program: _Program) -> _Program:
    """`based_on` as the first release read it, whatever it comes to mean later."""
    changes = {key: value for key, value in program.items() if key not in {"based_on", "$schema"}}
    if changes.get("rates") or changes.get("ladder"):
        base = {key: value for key, value in base.items() if key not in {"rates", "ladder", "sample_pricing"}}
    sources = []
    for source in base.get("sources") or []:
        still_a_sample = source.get("basis") == "sample" and changes.get("sample_pricing")
        figures = [name for name in source.get("figures") or [] if still_a_sample or name not in changes]
        sources.append(source | {"figures": figures})
    return {**base, "sources": sources, **changes}


def frozen_program(program: Any) -> Any:
    """Written out if it rests on a shipped program. Any other means today what it meant, and passes through."""
    own = {"based_on": program} if isinstance(program, str) else program
    chain = _chain(own) if isinstance(own, dict) else []
    if not chain:
        return program
    whole = chain.pop()
    for layer in reversed(chain):
        whole = _overridden(whole, layer)
    return whole


def frozen_case(data: dict[str, Any]) -> dict[str, Any]:
    return data | {"program": frozen_program(data["program"])} if "program" in data else data


def _citations(program: _Program) -> frozenset[str]:
    sources = program.get("sources")
    if not isinstance(sources, list):
        return frozenset()
    return frozenset(str(source.get("source")) for source in sources if isinstance(source, dict))


@cache
def _frozen_citations() -> set[frozenset[str]]:
    return {_citations(frozen_program(path.stem)) for path in _FROZEN.glob("*.json")} - {frozenset()}


def on_first_release_rules(data: dict[str, Any]) -> bool:
    """Whether a case's program is one of these, known by its sources, which outlast edits to its rates and fees."""
    program = data.get("program")
    if not isinstance(program, dict) or program.keys() & {"based_on", "purposes", "within_fee_cap"}:
        return False
    return _citations(program) in _frozen_citations()
