"""Finished rows on disk, so that an interrupted batch goes on where it stopped."""

import json
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from refi_advisor.batch.rows import Row
from refi_advisor.errors import InputError


class Journal:
    """A row is filed under a digest of all that it depends on, so a stale one is never found."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database
        self.reused = 0
        database.executescript(
            """
            PRAGMA locking_mode = EXCLUSIVE;
            PRAGMA journal_mode = WAL;
            PRAGMA synchronous = NORMAL;
            CREATE TABLE IF NOT EXISTS finished (key BLOB UNIQUE, cells TEXT);
            """
        )
        self._earlier = database.execute("SELECT coalesce(max(rowid), 0) FROM finished").fetchone()[0]

    def find(self, key: bytes) -> Row | None:
        """What an earlier run finished."""
        query = "SELECT cells FROM finished WHERE key = ? AND rowid <= ?"
        found = self._database.execute(query, (key, self._earlier)).fetchone()
        self.reused += found is not None
        return dict(json.loads(found[0])) if found else None

    def keep(self, finished: Iterable[tuple[bytes, Row]]) -> None:
        """Errors are left out, so that a second run tries them again."""
        rows = [(key, json.dumps(cells)) for key, cells in finished if cells["status"] != "error"]
        with self._database:
            self._database.executemany("INSERT OR IGNORE INTO finished VALUES (?, ?)", rows)

    @property
    def is_empty(self) -> bool:
        return self._database.execute("SELECT 1 FROM finished LIMIT 1").fetchone() is None


def _complaint(path: Path, error: sqlite3.DatabaseError) -> str:
    if error.sqlite_errorname == "SQLITE_BUSY":
        return f"another batch is writing the same table (it holds {path}); wait for it, or choose another name"
    if error.sqlite_errorname in {"SQLITE_NOTADB", "SQLITE_CORRUPT"}:
        return f"{path} is damaged; delete it, and the batch starts from the first case"
    return f"cannot keep progress in {path}: {error}; check the disk, then run the same command again"


@contextmanager
def journal_at(path: Path) -> Iterator[Journal]:
    """Locked while it is open. It is deleted when the block ends well, or if there is nothing in it."""
    spent = False
    try:
        path.touch(0o600)
        with closing(sqlite3.connect(path, timeout=0.2)) as database:
            journal = Journal(database)
            try:
                yield journal
                spent = True
            finally:
                spent = spent or journal.is_empty
    except sqlite3.DatabaseError as error:
        raise InputError(_complaint(path, error)) from None
    finally:
        if spent:
            path.unlink(missing_ok=True)
