"""One answer for each case, kept with a digest of what it was worked out from. It goes when its case is deleted."""

import json
from collections.abc import Iterable
from typing import NamedTuple

from refi_advisor.store.cases import CaseStore
from refi_advisor.store.rows import Data, object_in


class Kept(NamedTuple):
    case_id: str
    inputs: str
    answer: Data


def kept_answers(store: CaseStore) -> dict[tuple[str, str], Data]:
    """By case and inputs."""
    with store.transaction() as database:
        rows = database.execute(
            "SELECT w.case_id, w.inputs, w.data FROM worked_out w JOIN cases c ON c.id = w.case_id WHERE c.owner = ?",
            (store.owner,),
        ).fetchall()
    return {(case_id, inputs): answer for case_id, inputs, content in rows if (answer := object_in(content))}


def keep_answers(store: CaseStore, answers: Iterable[Kept]) -> None:
    with store.transaction(write=True) as database:
        database.executemany(
            "REPLACE INTO worked_out SELECT id, ?, ? FROM cases WHERE id = ? AND owner = ?",
            [(each.inputs, json.dumps(each.answer), each.case_id, store.owner) for each in answers],
        )
