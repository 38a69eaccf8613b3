"""Writing to a database behind the store's back."""

import sqlite3
from contextlib import closing
from pathlib import Path

from refi_advisor.store.database import FILE_NAME

VERSION_1 = Path(__file__).with_name("version_1.sql").read_text(encoding="utf-8")


def execute(store, script, *values):
    store.folder.mkdir(exist_ok=True)
    with closing(sqlite3.connect(store.folder / FILE_NAME, isolation_level=None)) as database:
        database.execute(script, values) if values else database.executescript(script)
