"""The database file: where it is, who may read it, and its schema version."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import platformdirs

DATA_SETTING = "REFI_ADVISOR_DATA"
FILE_NAME = "cases.sqlite3"

# Entry n takes a database from version n to n + 1. Add entries; never edit one.
_MIGRATIONS: list[list[str]] = [
    [
        """CREATE TABLE cases (
            id TEXT PRIMARY KEY, owner TEXT NOT NULL, revision INTEGER NOT NULL,
            name TEXT NOT NULL, search_text TEXT NOT NULL, saved_at TEXT NOT NULL)""",
        "CREATE INDEX cases_by_owner ON cases (owner, saved_at)",
        """CREATE TABLE versions (
            case_id TEXT NOT NULL REFERENCES cases ON DELETE CASCADE, revision INTEGER NOT NULL,
            saved_at TEXT NOT NULL, note TEXT NOT NULL, data TEXT NOT NULL, PRIMARY KEY (case_id, revision))""",
        """CREATE TABLE proposals (
            id INTEGER PRIMARY KEY, case_id TEXT NOT NULL REFERENCES cases ON DELETE CASCADE,
            saved_at TEXT NOT NULL, record TEXT NOT NULL, pdf BLOB NOT NULL)""",
        """CREATE TABLE documents (
            owner TEXT NOT NULL, kind TEXT NOT NULL, name TEXT NOT NULL, data TEXT NOT NULL,
            PRIMARY KEY (owner, kind, name))""",
    ],
]
SCHEMA_VERSION = len(_MIGRATIONS)


class StoreError(Exception):
    """The saved cases cannot be read or written. The message says why, and holds no client data."""


def data_folder() -> Path:
    chosen = os.environ.get(DATA_SETTING)
    return Path(chosen).expanduser() if chosen else platformdirs.user_data_path("refi-advisor", appauthor=False)


def _private_file(folder: Path) -> Path:
    """SQLite gives its journal the permissions of this file."""
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    path = folder / FILE_NAME
    if not path.exists():
        path.touch(mode=0o600)
    if path.stat().st_mode & 0o077:
        path.chmod(0o600)
    return path


def _version(connection: sqlite3.Connection) -> int:
    version = int(connection.execute("PRAGMA user_version").fetchone()[0])
    if version > SCHEMA_VERSION:
        raise StoreError(f"The saved cases are from a newer release (version {version}). Upgrade Refi Advisor.")
    return version


def _migrate(connection: sqlite3.Connection) -> None:
    if _version(connection) == SCHEMA_VERSION:
        return
    with connection:
        connection.execute("BEGIN IMMEDIATE")
        for statements in _MIGRATIONS[_version(connection) :]:  # Read again: another server may have been first.
            for statement in statements:
                connection.execute(statement)
        connection.execute(f"PRAGMA user_version = {SCHEMA_VERSION}")


@contextmanager
def transaction(folder: Path, *, write: bool = False) -> Iterator[sqlite3.Connection]:
    """All of it happens or none does. A writer holds the lock from its first read."""
    try:
        with closing(sqlite3.connect(_private_file(folder), timeout=15, isolation_level=None)) as connection:
            connection.execute("PRAGMA foreign_keys = ON")
            connection.execute("PRAGMA secure_delete = ON")
            _migrate(connection)
            with connection:
                connection.execute("BEGIN IMMEDIATE" if write else "BEGIN")
                yield connection
    except (OSError, sqlite3.Error) as error:
        raise StoreError(
            f"The saved cases in {folder} cannot be used: {getattr(error, 'strerror', None) or error}. "
            f"Check that folder and its disk, or set {DATA_SETTING} to another."
        ) from None
