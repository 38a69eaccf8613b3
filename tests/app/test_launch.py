"""No test here listens on, or connects to, anything but loopback."""

import socket

import pytest
from streamlit import config

from refi_advisor.app import launch
from refi_advisor.app.office import Office, load_office
from refi_advisor.cli import main
from refi_advisor.errors import InputError
from tests.app.identity_provider import office_file
from tests.app.pages import Tab, sample


@pytest.fixture
def started(monkeypatch, tmp_path):
    """The arguments that Streamlit would be started with, from a folder that has no settings."""
    calls = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("REFI_ADVISOR_OFFICE", "")
    monkeypatch.setattr("streamlit.web.cli.main", lambda arguments, **_: calls.extend(arguments))
    return calls


def test_it_starts_on_loopback_and_sends_no_statistics(started):
    assert main(["app", "--headless"]) == 0
    assert {
        "--server.address=127.0.0.1",
        "--server.allowedHosts=localhost",
        "--browser.gatherUsageStats=false",
        "--server.showEmailPrompt=false",
        "--client.showErrorDetails=none",
    } <= set(started)


@pytest.mark.parametrize("address", ["0.0.0.0", "::", "192.0.2.1", "office.example", "localhost.example", ""])
def test_any_other_address_is_refused_without_a_login(address, started, monkeypatch, capsys):
    monkeypatch.setattr(launch, "_free_port", lambda *_: pytest.fail("it went on to listen"))
    assert main(["app", "--headless", "--address", address]) == 2
    assert "OIDC login and an allow-list" in capsys.readouterr().err
    assert not started


def test_the_app_itself_refuses_when_streamlit_was_started_some_other_way(store):
    tab = Tab(store.create(sample("soofi")), "recommendation")
    config.set_option("server.address", None)
    assert "Refusing to listen on every address" in tab.run().text
    assert "142,500" not in tab.text


def test_a_port_in_use_is_named(started, capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert main(["app", "--headless", "--port", str(taken.getsockname()[1])]) == 2
    assert "choose another with --port" in capsys.readouterr().err


def test_an_office_may_listen_elsewhere_under_its_own_host_name(tmp_path):
    file = office_file(tmp_path, "https://refi.example", "https://login.example", ["a@example.com"])
    settings = launch.server_settings("0.0.0.0", file)
    assert "refi.example" in settings["server.allowedHosts"]
    assert settings["secrets.files"] == [str(file)]


@pytest.mark.parametrize(
    ("url", "allowed", "message"),
    [
        ("https://refi.example", [], "allowed: must list"),
        ("https://refi.example", ["*@example.com"], "allowed: must list"),
        ("http://refi.example", ["a@example.com"], "redirect_uri: must start with https"),
    ],
)
def test_an_unsafe_office_is_refused(tmp_path, url, allowed, message):
    with pytest.raises(InputError, match=message):
        launch.server_settings("0.0.0.0", office_file(tmp_path, url, "https://login.example", allowed))


def test_every_fault_of_an_office_file_is_told_at_once(tmp_path):
    (tmp_path / "office.toml").write_text('[auth]\ncookie_secret = "short"')
    with pytest.raises(InputError) as raised:
        load_office(tmp_path / "office.toml")
    assert len(raised.value.faults) == 6
    assert "short" not in str(raised.value)


@pytest.mark.parametrize(
    ("claims", "officer"),
    [
        ({"email": "A@Example.com", "email_verified": True}, "a@example.com"),
        ({"email": "a@example.com"}, "a@example.com"),
        ({"email": "a@example.com", "email_verified": False}, None),
        ({"email": "a@example.com", "email_verified": "false"}, None),
        ({"email": "b@example.com"}, None),
        ({}, None),
    ],
)
def test_only_listed_addresses_are_officers(claims, officer):
    assert Office("https://refi.example", frozenset(["a@example.com"])).officer(claims) == officer
