import json
import os
import subprocess
import sys
import time

import psutil
import pytest
from threadpoolctl import threadpool_info

from refi_advisor.batch import BatchOptions, batch_table, batch_uploads, dispatch, pools, write_batch
from refi_advisor.errors import InputError
from tests.batch.books import made_up_cases, read_table, when_done, write_book


def workers_of(process):
    return [child for child in process.children() if "popen_loky" in " ".join(child.cmdline())]


def press_ctrl_c():
    raise KeyboardInterrupt


def interrupted(source, out, after, options=None):
    with pytest.raises(KeyboardInterrupt):
        write_batch(source, out, options, workers=1, progress=when_done(after, press_ctrl_c))


@pytest.mark.parametrize("workers", [1, 3])
def test_the_table_does_not_depend_on_the_workers(book, tmp_path, workers):
    write_batch(book.path, tmp_path / "out.csv", workers=workers)
    assert (tmp_path / "out.csv").read_bytes() == book.table


def test_a_killed_worker_loses_and_repeats_nothing(book, tmp_path):
    kill_one = when_done(10, lambda: workers_of(psutil.Process())[0].kill())
    write_batch(book.path, tmp_path / "out.csv", workers=2, progress=kill_one)
    assert (tmp_path / "out.csv").read_bytes() == book.table


def test_a_case_that_kills_its_worker_becomes_an_error_row(monkeypatch):
    def deadly(parcel):
        if any(case.name == "deadly" for case in parcel.cases):
            os._exit(1)
        return pools.solve_parcel(parcel)

    monkeypatch.setattr(dispatch, "solve_parcel", deadly)
    cases = made_up_cases(10)
    cases[2]["name"] = "deadly"
    table = batch_table(cases, workers=1)
    assert list(table["name"]) == [case["name"] for case in cases]
    assert list(table.index[table["status"] == "error"]) == [2]
    assert "stopped its worker" in table["error"][2]


def test_a_killed_command_leaves_no_workers_and_resumes(book, tmp_path):
    out = tmp_path / "out.csv"
    out.write_text("last week's table")
    script = (
        "import sys; from refi_advisor.batch import write_batch;"
        "write_batch(*sys.argv[1:], workers=1, progress=lambda done, _: done == 40 and (print(flush=True), input()))"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with psutil.Popen([sys.executable, "-c", script, book.path, out], **pipes) as command:
        command.stdout.readline()
        (worker,) = workers_of(command)
        with pytest.raises(InputError, match="another batch"):
            write_batch(book.path, out)
        command.kill()
    assert out.read_text() == "last week's table"
    assert 40 <= write_batch(book.path, out, workers=2).resumed < 160
    assert out.read_bytes() == book.table
    assert list(tmp_path.iterdir()) == [out]
    deadline = time.monotonic() + 30
    while worker.is_running() and worker.status() != psutil.STATUS_ZOMBIE:
        assert time.monotonic() < deadline
        time.sleep(0.1)


def test_resuming_solves_again_just_the_cases_or_programs_that_changed(tmp_path):
    cases, program, out = made_up_cases(8), tmp_path / "own.json", tmp_path / "out.csv"
    own = cases[0]["program"]
    program.write_text(json.dumps(own))
    path = write_book(tmp_path / "book.jsonl", [cases[0] | {"program": "own.json"}, *cases[1:]])
    interrupted(path, out, 8)
    own["fees"] += 500
    program.write_text(json.dumps(own))
    cases[1]["cash_requested"] += 1000
    write_book(path, [*cases[:0:-1], cases[0] | {"program": "own.json"}])
    assert write_batch(path, out, workers=1).resumed == 6
    fresh = batch_uploads([(path.name, write_book(path, cases[::-1]).read_bytes())])
    assert out.read_bytes() == fresh.to_bytes("csv")


def test_resuming_with_other_options_reuses_nothing(tmp_path):
    cases, out = made_up_cases(8), tmp_path / "out.csv"
    interrupted(cases, out, 8)
    assert write_batch(cases, out, BatchOptions(goal="most_cash"), workers=1).resumed == 0
    assert {row["goal"] for row in read_table(out)} == {"most_cash"}


def test_a_damaged_journal_is_named(tmp_path):
    (tmp_path / "out.csv.resume").write_text("not a database, " * 100)
    with pytest.raises(InputError, match="is damaged; delete it"):
        write_batch(made_up_cases(1), tmp_path / "out.csv")


def test_input_is_read_only_a_little_ahead_of_the_rows(tmp_path):
    read, ahead = [], []
    cases = (read.append(number) or {} for number in range(600))
    write_batch(cases, tmp_path / "out.csv", workers=1, progress=lambda done, _: ahead.append(len(read) - done))
    assert len(ahead) == 600 and max(ahead) < 150


def test_workers_use_one_blas_thread(monkeypatch):
    def count_threads(parcel):
        pools.solve_parcel(parcel)
        return [{"status": "optimal", "objective": max((each["num_threads"] for each in threadpool_info()), default=1)}]

    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "2")
    monkeypatch.setattr(dispatch, "solve_parcel", count_threads)
    assert list(batch_table(made_up_cases(1))["objective"]) == [1]
