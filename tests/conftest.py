import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _without_the_users_programs_or_data(monkeypatch, tmp_path_factory):
    monkeypatch.setenv("REFI_ADVISOR_DATA", str(tmp_path_factory.getbasetemp() / "no data"))
    monkeypatch.delenv("REFI_ADVISOR_PROGRAMS", raising=False)
