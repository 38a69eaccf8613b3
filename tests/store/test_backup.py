import stat
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from refi_advisor.cli import main
from refi_advisor.store.backup import RESTORED, restore_backup, write_backup
from refi_advisor.store.cases import CaseStore
from refi_advisor.store.database import FILE_NAME, SCHEMA_VERSION
from refi_advisor.store.first_release import on_first_release_rules
from tests.store.databases import VERSION_1, execute


@pytest.fixture
def file(tmp_path):
    return tmp_path / "backup.sqlite3"


def test_a_backup_restores_whole_on_another_machine(store, tmp_path, file):
    case_id = store.create({"name": "Sample"}).case_id
    store.save(case_id, 1, {"name": "Sample", "cash_requested": 1})
    store.add_proposal(case_id, {"options": []}, b"%PDF")
    store.put_document("program", "Ours", {"fees": 1})
    assert main(["backup", str(file)]) == 0
    assert sys.platform == "win32" or stat.S_IMODE(file.stat().st_mode) == 0o600
    other = CaseStore(folder=tmp_path / "other")
    for added in (1, 0):
        assert restore_backup(other.folder, file).added == added
        assert other.versions(case_id) == store.versions(case_id)
        assert other.proposals(case_id) == store.proposals(case_id)
        assert other.search("sample") == store.search()
        assert other.documents("program") == {"Ours": {"fees": 1}}


def test_backups_taken_during_saves_are_whole(store, tmp_path):
    case_id = store.create({"cash_requested": 1}).case_id

    def keep_saving():
        for revision in range(1, 30):
            store.save(case_id, revision, {"cash_requested": revision + 1, "name": "x" * 50_000})

    with ThreadPoolExecutor(1) as pool:
        saving = pool.submit(keep_saving)
        for number in range(5):
            (tmp_path / str(number)).mkdir()
            write_backup(store.folder, tmp_path / str(number) / FILE_NAME)
        saving.result()
    for number in range(5):
        copy = CaseStore(folder=tmp_path / str(number))
        saved = copy.get(case_id)
        assert saved.data["cash_requested"] == saved.revision == len(copy.versions(case_id))


@pytest.mark.parametrize(("flags", "history"), [([], ["Old", "New", "Old"]), (["--only-missing"], ["New", "Old"])])
def test_a_restore_loses_nothing_newer(store, file, flags, history):
    edited = store.create({"name": "Old"}).case_id
    deleted = store.create({"name": "Deleted"}).case_id
    store.put_document("program", "Ours", {"fees": 1})
    write_backup(store.folder, file)
    store.save(edited, 1, {"name": "New"})
    store.delete(deleted)
    store.create({"name": "Later"})
    store.put_document("program", "Ours", {"fees": 2})
    assert main(["restore", str(file), *flags]) == 0
    assert [each.data["name"] for each in store.versions(edited)] == history
    assert (store.get(edited).note == RESTORED) == (not flags)
    assert {each.data["name"] for each in store.search()} == {history[0], "Deleted", "Later"}
    assert store.documents("program") == {"Ours": {"fees": 2}}


def test_an_officer_backs_up_and_restores_only_their_own(store, tmp_path, file):
    other = CaseStore("other@example.com")
    store.create({"name": "Mine"})
    theirs = other.create({"name": "Unmistakable"})
    other.put_document("profile", "officer", {"name": "Unmistakable"})
    assert write_backup(store.folder, file, store.owner) == 1
    assert b"nmistakable" not in file.read_bytes()
    write_backup(store.folder, tmp_path / "all")
    other.delete(theirs.case_id)
    restore_backup(store.folder, tmp_path / "all", store.owner)
    assert (len(store.search()), other.search()) == (1, [])


def test_a_ruined_database_is_set_aside_and_replaced(store, file, capsys):
    saved = store.create({"name": "Sample"})
    write_backup(store.folder, file)
    (store.folder / FILE_NAME).write_text("ruined" * 500)
    assert main(["restore", str(file)]) == 0
    assert store.search() == [saved]
    (kept,) = store.folder.glob("damaged-*")
    assert kept.name in capsys.readouterr().out
    assert kept.read_text() == "ruined" * 500


def test_a_copy_made_under_the_first_release_is_restored_and_left_as_it_was(store, tmp_path):
    old = CaseStore(folder=tmp_path / "old")
    execute(old, VERSION_1)
    before = (old.folder / FILE_NAME).read_bytes()
    assert restore_backup(store.folder, old.folder / FILE_NAME).added == 2
    assert on_first_release_rules(CaseStore("officer@example.com").search()[0].data)
    assert (old.folder / FILE_NAME).read_bytes() == before


def test_what_is_no_backup_is_refused_and_changes_nothing(store, tmp_path, file, capsys):
    store.create({"name": "x" * 50_000})
    write_backup(store.folder, file)
    whole = file.read_bytes()
    assert main(["backup", str(file)]) == 2
    assert "exists already" in capsys.readouterr().err
    foreign = CaseStore(folder=tmp_path / "foreign")
    execute(foreign, "CREATE TABLE other (x)")
    newer = CaseStore(folder=tmp_path / "newer")
    execute(newer, f"{VERSION_1} PRAGMA user_version = {SCHEMA_VERSION + 1};")
    before = (store.folder / FILE_NAME).read_bytes()
    refused = {b"": "not a backup", b"{}": "not a backup", whole[: len(whole) // 2]: "damaged"}
    refused[(foreign.folder / FILE_NAME).read_bytes()] = "not a backup"
    refused[(newer.folder / FILE_NAME).read_bytes()] = "Upgrade"
    for content, told in refused.items():
        file.write_bytes(content)
        assert main(["restore", str(file)]) == 2
        assert told in capsys.readouterr().err
    assert (store.folder / FILE_NAME).read_bytes() == before
