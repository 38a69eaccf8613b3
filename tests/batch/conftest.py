from types import SimpleNamespace

import pytest

from refi_advisor.batch import batch_uploads
from tests.batch.books import made_up_cases, write_book


@pytest.fixture(scope="session")
def book(tmp_path_factory):
    """A book, and its table as solved one case after another in this process."""
    path = write_book(tmp_path_factory.mktemp("book") / "book.jsonl", made_up_cases(160))
    return SimpleNamespace(path=path, table=batch_uploads([(path.name, path.read_bytes())]).to_bytes("csv"))
