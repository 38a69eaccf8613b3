"""Cases that release 0.1.0 saved give the figures that it gave. They were recorded from it: never regenerate them."""

import json
from pathlib import Path

import pytest

from refi_advisor.analysis.advice import advise
from refi_advisor.schema import load_program, program_names, validate
from refi_advisor.schema.catalog import PROGRAMS_SETTING
from refi_advisor.store.first_release import on_first_release_rules
from tests.store.databases import VERSION_1, execute

RECORDED = list(map(json.loads, Path(__file__).with_name("first_release_figures.jsonl").read_text().splitlines()))
WHEN = "2026-12-18T12:00:00+00:00"


@pytest.fixture(autouse=True)
def lenders_folder(tmp_path, monkeypatch):
    (tmp_path / "acme.json").write_text(json.dumps({"based_on": "conventional-20", "name": "Acme", "fees": 400}))
    (tmp_path / "own.json").write_text(json.dumps({"name": "Rests on nothing shipped"}))
    monkeypatch.setenv(PROGRAMS_SETTING, str(tmp_path))


def saved_by_the_first_release(store, data):
    execute(store, VERSION_1)
    execute(store, "INSERT INTO cases VALUES ('a1', 'local', 2, '', '', ?)", WHEN)
    for revision in (1, 2):
        execute(store, "INSERT INTO versions VALUES ('a1', ?, ?, '', ?)", revision, WHEN, json.dumps(data))
    return store.get("a1")


@pytest.mark.parametrize("recorded", RECORDED, ids=lambda each: each["name"])
def test_a_saved_case_gives_the_figures_that_it_gave(store, recorded):
    saved = saved_by_the_first_release(store, recorded["case"])
    package = advise(validate(saved.data)).package
    figures = package and package.model_dump(mode="json", include=set(recorded["package"] or ()))
    assert figures == recorded["package"]
    assert saved.data == recorded["case"] | {"program": saved.data["program"]} == store.get("a1", 1).data
    assert on_first_release_rules(saved.data)


def test_an_edit_or_a_copy_keeps_those_rules_and_a_new_case_has_todays(store):
    case = RECORDED[0]["case"]
    saved = saved_by_the_first_release(store, case)
    store.save("a1", 2, saved.data | {"program": saved.data["program"] | {"fees": 1}})
    assert on_first_release_rules(store.get("a1").data)
    assert on_first_release_rules(store.duplicate("a1").data)
    assert store.create(case).data == case
    assert not on_first_release_rules(case)


@pytest.mark.parametrize("program", ["own", "gone", {"based_on": "own", "fees": 1}, {"based_on": 7}, None])
def test_a_program_that_rests_on_nothing_shipped_stays_as_it_was_saved(store, program):
    assert saved_by_the_first_release(store, {"program": program}).data == {"program": program}


def test_no_program_shipped_today_is_taken_for_the_first_releases(monkeypatch):
    monkeypatch.delenv(PROGRAMS_SETTING)
    for name in program_names():
        assert not on_first_release_rules({"program": load_program(name).model_dump(mode="json")})
