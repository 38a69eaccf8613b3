import errno
import os
import stat
import subprocess
import sys
from pathlib import Path

import pytest

from refi_advisor.errors import InputError
from refi_advisor.whole_files import whole_file, write_whole

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs modes, links and devices")


def at_once(path, content):
    write_whole({path: content})


def bit_by_bit(path, content):
    with whole_file(path) as file:
        file.write(content[:1])
        file.write(content[1:])


@pytest.fixture(params=[at_once, bit_by_bit])
def write(request):
    return request.param


def held_in(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def failing_at(number, function, error):
    calls = []

    def failing(*arguments):
        calls.append(arguments)
        if len(calls) == number:
            raise error
        return function(*arguments)

    return failing


@posix_only
@pytest.mark.parametrize("mode", [0o600, 0o664])
def test_a_replaced_file_keeps_its_mode(write, mode, tmp_path):
    path = tmp_path / "table"
    path.write_bytes(b"earlier")
    path.chmod(mode)
    write(path, b"new")
    assert held_in(tmp_path) == {"table": b"new"}
    assert stat.S_IMODE(path.stat().st_mode) == mode


def test_a_new_file_has_the_usual_mode_and_may_have_the_longest_name(write, tmp_path):
    usual = tmp_path / "usual"
    usual.touch()
    path = tmp_path / ("n" * 255)
    write(path, b"new")
    assert path.stat().st_mode == usual.stat().st_mode


def test_a_read_only_file_a_folder_and_a_missing_folder_are_refused(write, tmp_path):
    path = tmp_path / "table"
    path.write_bytes(b"earlier")
    path.chmod(0o444)
    for refused, reason in [(path, "read-only"), (tmp_path, "a folder"), (tmp_path / "no" / "table", "No such")]:
        with pytest.raises(InputError, match=reason):
            write(refused, b"new")
    assert held_in(tmp_path) == {"table": b"earlier"}


@posix_only
def test_a_link_stays_and_its_file_is_written(write, tmp_path):
    link = tmp_path / "link"
    link.symlink_to("table")
    for content in (b"first", b"second"):
        write(link, content)
        assert link.is_symlink()
        assert (tmp_path / "table").read_bytes() == content


@posix_only
def test_a_pipe_is_written_to_and_not_replaced(write, tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    with os.fdopen(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write(pipe, b"new")
        assert reader.read() == b"new"
    assert pipe.is_fifo()


@posix_only
def test_standard_output_that_appends_to_a_file_still_appends(tmp_path):
    log = tmp_path / "log"
    log.write_bytes(b"earlier ")
    script = "from refi_advisor.whole_files import Path, write_whole; write_whole({Path('/dev/stdout'): b'new'})"
    with log.open("ab") as stdout:
        subprocess.run([sys.executable, "-c", script], stdout=stdout, check=True)
    assert held_in(tmp_path) == {"log": b"earlier new"}


def test_nothing_shows_until_the_block_ends_well(tmp_path):
    path = tmp_path / "table"
    path.write_bytes(b"earlier")
    with pytest.raises(KeyboardInterrupt), whole_file(path) as file:
        file.write(b"half")
        raise KeyboardInterrupt
    assert held_in(tmp_path) == {"table": b"earlier"}


@pytest.mark.parametrize(
    ("earlier", "owner", "step", "number"),
    [
        *[(["pdf", "record"], os, "fsync", number) for number in (1, 2)],
        *[(["pdf", "record"], Path, "replace", number) for number in (1, 2, 3, 4)],
        (["record"], Path, "replace", 3),
        ([], Path, "replace", 2),
    ],
)
def test_a_pair_that_fails_at_any_step_leaves_what_was_there(earlier, owner, step, number, tmp_path, monkeypatch):
    for name in earlier:
        (tmp_path / name).write_text(f"earlier {name}")
    before = held_in(tmp_path)
    pair = {tmp_path / "pdf": b"new pdf", tmp_path / "record": b"new record"}
    monkeypatch.setattr(owner, step, failing_at(number, getattr(owner, step), OSError(errno.ENOSPC, "No space")))
    with pytest.raises(InputError, match=r"cannot write .*(pdf|record): No space"):
        write_whole(pair)
    assert held_in(tmp_path) == before
    write_whole(pair)
    assert held_in(tmp_path) == {"pdf": b"new pdf", "record": b"new record"}
