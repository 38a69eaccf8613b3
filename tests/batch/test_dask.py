"""On a real scheduler and two worker processes, all started here on loopback."""

import socket
import subprocess
import sys
from contextlib import ExitStack
from types import SimpleNamespace

import pytest
from distributed import Client

from refi_advisor.batch import pools, write_batch
from refi_advisor.errors import InputError
from tests.batch.books import when_done

SCHEDULER = """
import asyncio, distributed
async def serve():
    async with distributed.Scheduler(
        host="127.0.0.1", port=0, dashboard=False, dashboard_address="127.0.0.1:0"
    ) as scheduler:
        print(scheduler.address, flush=True)
        await scheduler.finished()
asyncio.run(serve())
"""
WORKER = """
import asyncio, sys, distributed
async def serve():
    async with distributed.Worker(
        sys.argv[1], host="127.0.0.1", nthreads=1, dashboard=False, dashboard_address="127.0.0.1:0", local_directory="."
    ) as worker:
        await worker.finished()
asyncio.run(serve())
"""


@pytest.fixture
def cluster(tmp_path):
    with ExitStack() as stack:

        def start(*words):
            command = [sys.executable, "-c", *words]
            process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, cwd=tmp_path)
            stack.enter_context(process)
            stack.callback(process.kill)
            return process

        scheduler = start(SCHEDULER)
        address = scheduler.stdout.readline().decode().strip()
        workers = [start(WORKER, address) for _ in range(2)]
        with Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        yield SimpleNamespace(address=address, scheduler=scheduler, workers=workers)


def test_killing_one_of_two_workers_midway_changes_nothing(cluster, book, tmp_path):
    out, kill_one = tmp_path / "out.csv", when_done(16, cluster.workers[0].kill)
    write_batch(book.path, out, scheduler=cluster.address, progress=kill_one)
    assert cluster.workers[0].poll() is not None
    assert out.read_bytes() == book.table


def test_after_losing_the_scheduler_the_batch_resumes_on_this_machine(cluster, book, tmp_path, monkeypatch):
    monkeypatch.setattr(pools, "CONNECT_SECONDS", 3)
    out = tmp_path / "out.csv"
    with pytest.raises(InputError, match="cannot be reached"):
        write_batch(book.path, out, scheduler=cluster.address, progress=when_done(1, cluster.scheduler.kill))
    assert write_batch(book.path, out, workers=2).resumed > 0
    assert out.read_bytes() == book.table


def test_the_command_tells_of_a_lost_scheduler_in_one_sentence(cluster, book, tmp_path):
    script = (
        "import sys; from refi_advisor.batch import pools; from refi_advisor.cli import main;"
        "pools.CONNECT_SECONDS = 2; sys.exit(main(sys.argv[1:]))"
    )
    words = ["batch", book.path, "--out", tmp_path / "out.csv", "--scheduler", cluster.address, "--quiet"]
    with subprocess.Popen([sys.executable, "-c", script, *words], stderr=subprocess.PIPE, text=True) as command:
        with Client(cluster.address, set_as_default=False) as client:
            while not any(client.processing().values()):
                assert command.poll() is None
        cluster.scheduler.kill()
        message = command.stderr.read()
    assert command.returncode == 2
    assert message.count("\n") == 1, message
    assert "run the same command again" in message


def test_an_address_with_no_scheduler_is_named(book, tmp_path, monkeypatch):
    monkeypatch.setattr(pools, "CONNECT_SECONDS", 0.3)
    with socket.socket() as unused, pytest.raises(InputError, match="none answers at"):
        unused.bind(("127.0.0.1", 0))
        write_batch(book.path, tmp_path / "out.csv", scheduler=f"tcp://127.0.0.1:{unused.getsockname()[1]}")
