"""One officer's cases, with every earlier version. A case is any JSON object, so drafts are saved too."""

import datetime
import json
import secrets
import sqlite3
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from refi_advisor.analysis.phrases import without_accents
from refi_advisor.store.database import data_folder, transaction

LOCAL_OWNER = "local"
SET_ASIDE = "Set aside: another tab saved first"
Data = dict[str, Any]
DocumentKind = Literal["program", "profile"]


class NoSuchCaseError(LookupError):
    """It never existed, was deleted, or is another officer's. The three are not told apart."""


class ConflictError(Exception):
    """The case was saved elsewhere first. The refused data is kept, as the version `set_aside`."""

    def __init__(self, set_aside: int) -> None:
        super().__init__(set_aside)
        self.set_aside = set_aside


@dataclass(frozen=True)
class Version:
    case_id: str
    revision: int
    saved_at: datetime.datetime
    note: str
    data: Data


@dataclass(frozen=True)
class SavedProposal:
    id: int
    saved_at: datetime.datetime
    record: Data
    pdf: bytes


def _now() -> str:
    return datetime.datetime.now(datetime.UTC).isoformat(timespec="microseconds")


def _folded(text: str) -> str:
    """Without case or accents, so that "munoz" finds Muñoz."""
    return without_accents(text).casefold()


def _names(data: Data) -> tuple[str, str]:
    owed = [*(data.get("mortgages") or []), *(data.get("debts") or [])]
    names = [str(each.get("name") or "").encode(errors="replace").decode() for each in (data, *owed)]
    return names[0], _folded(" ".join(names))


_VERSIONS = (
    "SELECT v.case_id, v.revision, v.saved_at, v.note, v.data FROM versions v JOIN cases c ON c.id = v.case_id "
    "WHERE c.owner = ? AND "
)


@dataclass(frozen=True)
class CaseStore:
    """Every query is limited to `owner`."""

    owner: str = LOCAL_OWNER
    folder: Path = field(default_factory=data_folder)

    def _versions(self, condition: str, *values: object) -> list[Version]:
        with transaction(self.folder) as database:
            rows = database.execute(_VERSIONS + condition, (self.owner, *values)).fetchall()
        return [
            Version(case_id, revision, datetime.datetime.fromisoformat(saved_at), note, json.loads(data))
            for case_id, revision, saved_at, note, data in rows
        ]

    def _revision(self, database: sqlite3.Connection, case_id: str) -> int:
        row = database.execute(
            "SELECT revision FROM cases WHERE id = ? AND owner = ?", (case_id, self.owner)
        ).fetchone()
        if row is None:
            raise NoSuchCaseError
        return int(row[0])

    @staticmethod
    def _add_version(database: sqlite3.Connection, case_id: str, data: Data, note: str) -> int:
        last = database.execute("SELECT max(revision) FROM versions WHERE case_id = ?", (case_id,)).fetchone()[0]
        revision = int(last or 0) + 1
        database.execute(
            "INSERT INTO versions VALUES (?, ?, ?, ?, ?)", (case_id, revision, _now(), note, json.dumps(data))
        )
        return revision

    def create(self, data: Data, note: str = "Created") -> Version:
        case_id = secrets.token_hex(12)
        with transaction(self.folder, write=True) as database:
            database.execute(
                "INSERT INTO cases VALUES (?, ?, 1, ?, ?, ?)", (case_id, self.owner, *_names(data), _now())
            )
            self._add_version(database, case_id, data, note)
        return self.get(case_id)

    def get(self, case_id: str, revision: int | None = None) -> Version:
        """The current version, or an earlier one."""
        found = self._versions("c.id = ? AND v.revision = coalesce(?, c.revision)", case_id, revision)
        if not found:
            raise NoSuchCaseError
        return found[0]

    def save(self, case_id: str, based_on: int, data: Data, note: str = "") -> int:
        """The new revision. Raises ConflictError unless `based_on` is still the current one."""
        with transaction(self.folder, write=True) as database:
            current = self._revision(database, case_id) == based_on
            revision = self._add_version(database, case_id, data, note if current else SET_ASIDE)
            if current:
                database.execute(
                    "UPDATE cases SET revision = ?, name = ?, search_text = ?, saved_at = ? WHERE id = ?",
                    (revision, *_names(data), _now(), case_id),
                )
        if not current:
            raise ConflictError(revision)
        return revision

    def search(self, text: str = "", limit: int = 50) -> list[Version]:
        """Cases whose client and creditors have every word of `text`, the last saved first."""
        words = _folded(text).split()[:20]
        has_words = " AND instr(c.search_text, ?)" * len(words)
        return self._versions(f"v.revision = c.revision{has_words} ORDER BY c.saved_at DESC LIMIT ?", *words, limit)

    def versions(self, case_id: str, limit: int = -1) -> list[Version]:
        """The newest first."""
        return self._versions("c.id = ? ORDER BY v.revision DESC LIMIT ?", case_id, limit)

    def duplicate(self, case_id: str) -> Version:
        data = self.get(case_id).data
        return self.create(data | {"name": f"{str(data.get('name') or 'Unnamed case')[:190]} (copy)"}, "Duplicated")

    def delete(self, case_id: str) -> None:
        """With its versions and proposals, for good."""
        with transaction(self.folder, write=True) as database:
            self._revision(database, case_id)
            database.execute("DELETE FROM cases WHERE id = ?", (case_id,))

    def add_proposal(self, case_id: str, record: Data, pdf: bytes) -> None:
        with transaction(self.folder, write=True) as database:
            self._revision(database, case_id)
            database.execute(
                "INSERT INTO proposals VALUES (NULL, ?, ?, ?, ?)", (case_id, _now(), json.dumps(record), pdf)
            )

    def proposals(self, case_id: str) -> list[SavedProposal]:
        """The newest first."""
        with transaction(self.folder) as database:
            self._revision(database, case_id)
            rows = database.execute(
                "SELECT id, saved_at, record, pdf FROM proposals WHERE case_id = ? ORDER BY id DESC", (case_id,)
            ).fetchall()
        return [
            SavedProposal(number, datetime.datetime.fromisoformat(saved_at), json.loads(record), pdf)
            for number, saved_at, record, pdf in rows
        ]

    def documents(self, kind: DocumentKind) -> dict[str, Data]:
        """What the officer keeps apart from any case, by name."""
        with transaction(self.folder) as database:
            rows = database.execute(
                "SELECT name, data FROM documents WHERE owner = ? AND kind = ? ORDER BY name", (self.owner, kind)
            ).fetchall()
        return {name: json.loads(data) for name, data in rows}

    def put_document(self, kind: DocumentKind, name: str, data: Data) -> None:
        with transaction(self.folder, write=True) as database:
            database.execute("REPLACE INTO documents VALUES (?, ?, ?, ?)", (self.owner, kind, name, json.dumps(data)))

    def delete_document(self, kind: DocumentKind, name: str) -> None:
        with transaction(self.folder, write=True) as database:
            database.execute(
                "DELETE FROM documents WHERE owner = ? AND kind = ? AND name = ?", (self.owner, kind, name)
            )
