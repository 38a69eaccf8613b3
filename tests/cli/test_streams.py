import os
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import pytest

from refi_advisor.cli import main
from refi_advisor.schema import sample_path

FULL_DISK = Path("/dev/full")
# Short output fails only when it is flushed, long output as it is written, and argparse hides its own failures.
COMMANDS = [["--version"], ["--help"], ["samples"], ["schema"]]

pytestmark = pytest.mark.skipif(not FULL_DISK.exists(), reason="needs /dev/full")


@pytest.fixture
def closed_pipe():
    reading, writing = os.pipe()
    os.close(reading)
    yield writing
    os.close(writing)


def run(words, stdout, stderr=subprocess.PIPE, unbuffered=""):
    command = [sys.executable, "-m", "refi_advisor", *words]
    environment = os.environ | {"PYTHONUNBUFFERED": unbuffered}
    finished = subprocess.run(command, stdout=stdout, stderr=stderr, env=environment, text=True)
    return finished.returncode, finished.stderr


@pytest.mark.parametrize("words", COMMANDS)
def test_a_closed_pipe_is_no_fault(words, closed_pipe):
    assert run(words, closed_pipe) == (0, "")


def test_a_closed_pipe_leaves_the_status_as_it_was(closed_pipe):
    assert run(["solve", str(sample_path("income-too-low"))], closed_pipe, unbuffered="1") == (3, "")
    assert run(["samples", "no-such-sample"], closed_pipe, closed_pipe) == (2, None)


@pytest.mark.parametrize("unbuffered", ["", "1"])
@pytest.mark.parametrize("words", COMMANDS)
def test_a_full_disk_is_one_line_and_a_failure(words, unbuffered):
    with FULL_DISK.open("w") as full:
        status, complaint = run(words, full, unbuffered=unbuffered)
    assert status == 2
    assert complaint == "cannot write standard output: No space left on device; make room, or send it elsewhere\n"


def test_a_full_disk_with_nowhere_to_say_so_is_still_a_failure():
    with FULL_DISK.open("w") as full:
        assert run(["samples"], full, full) == (2, None)


def test_version(capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert capsys.readouterr().out == f"refi-advisor {version('refi-advisor')}\n"
