import os

import pytest
from streamlit import config

from refi_advisor.app.office import OFFICE_SETTING
from refi_advisor.schema.catalog import PROGRAMS_SETTING
from refi_advisor.store.cases import CaseStore
from refi_advisor.store.database import DATA_SETTING
from tests.app.server import NO_BROWSER, VIEWPORT, Server, chromium_path

PATIENCE_MS = 60_000  # Only a failing test waits this long. A busy two-core machine needs much of it.


@pytest.fixture(autouse=True)
def store(tmp_path, monkeypatch):
    """The store that the app will use, in a folder of the test's own."""
    monkeypatch.setenv(DATA_SETTING, str(tmp_path / "data"))
    monkeypatch.delenv(OFFICE_SETTING, raising=False)
    monkeypatch.delenv(PROGRAMS_SETTING, raising=False)
    config.set_option("server.address", "127.0.0.1")  # AppTest listens nowhere, but the app checks this.
    return CaseStore()


@pytest.fixture(scope="module")
def browser():
    if chromium_path() is None:
        (pytest.fail if os.environ.get("CI", "").lower() == "true" else pytest.skip)(NO_BROWSER)
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium_path())


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    with Server(tmp_path_factory.mktemp("workbench")) as running:
        yield running
    assert "Traceback" not in running.log.read_text()


@pytest.fixture
def cases(server):
    return CaseStore(folder=server.folder / "data")


@pytest.fixture
def new_window(browser):
    """Opens windows that share no cookies."""
    contexts = []

    def open_window():
        contexts.append(browser.new_context(viewport=VIEWPORT, permissions=["clipboard-read", "clipboard-write"]))
        contexts[-1].set_default_timeout(PATIENCE_MS)
        return contexts[-1].new_page()

    yield open_window
    for context in contexts:
        context.close()
