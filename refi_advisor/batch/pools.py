"""Where cases are solved: processes on this machine, or a Dask cluster. Both hand back standard futures."""

import importlib
import os
import signal
import threading
import time
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Future
from typing import Any, Protocol

import loky
from threadpoolctl import threadpool_limits

from refi_advisor.batch.cases import Case
from refi_advisor.batch.options import Plan, release
from refi_advisor.batch.rows import Row, solve_cells
from refi_advisor.errors import InputError

MAX_WORKERS = 256
CONNECT_SECONDS = 30
_ONE_THREAD = dict.fromkeys(
    ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"], "1"
)


class Parcel:
    """One task. It is a plain object so that Dask neither looks inside it nor logs its content."""

    def __init__(self, cases: list[Case], plan: Plan) -> None:
        self.cases, self.plan = cases, plan


def solve_parcel(parcel: Parcel) -> list[Row]:
    if (here := release()) != parcel.plan.release:
        raise InputError(f"a worker has Refi Advisor {here}; install {parcel.plan.release} on every worker")
    with threadpool_limits(1):  # Each core has a worker already.
        return [solve_cells(case, parcel.plan) for case in parcel.cases]


class Pool(Protocol):
    lost: type[BaseException]
    """What a future raises when its worker has died."""

    @property
    def size(self) -> int: ...

    def submit(self, task: Callable[[Parcel], list[Row]], parcel: Parcel) -> Future[list[Row]]: ...

    def recover(self) -> None:
        """Be ready for work again after a loss."""

    def close(self) -> None: ...


def _follow(parent: int) -> None:
    """A worker leaves Ctrl-C to its parent, and does not outlive it."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()


class LocalPool:
    """Loky's processes need no `if __name__ == "__main__"` in an analyst's script."""

    lost: type[BaseException] = BrokenExecutor

    def __init__(self, size: int) -> None:
        self.size = size
        self._executor = self._start()

    def _start(self) -> Any:
        return loky.ProcessPoolExecutor(self.size, initializer=_follow, initargs=(os.getpid(),), env=_ONE_THREAD)

    def submit(self, task: Callable[[Parcel], list[Row]], parcel: Parcel) -> Future[list[Row]]:
        future: Future[list[Row]] = Future()
        try:
            future = self._executor.submit(task, parcel)
        except BrokenExecutor as error:
            future.set_exception(error)
        return future

    def recover(self) -> None:
        self.close()
        self._executor = self._start()

    def close(self) -> None:
        self._executor.shutdown(kill_workers=True)


class DaskPool:
    def __init__(self, address: str) -> None:
        try:
            distributed = importlib.import_module("distributed")
        except ImportError:
            raise InputError('scheduler: Dask is not installed; run pip install "dask[distributed]"') from None
        self.lost: type[BaseException] = distributed.KilledWorker
        try:
            self._client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError):
            raise InputError(f"scheduler: none answers at {address}; give its address, like tcp://HOST:8786") from None
        self._executor = self._client.get_executor(pure=False)
        self.size = self._threads()

    def _threads(self) -> int:
        try:
            self._client.wait_for_workers(1, timeout=CONNECT_SECONDS)
        except TimeoutError:
            self.close()
            raise InputError("scheduler: it has no workers; start some with `dask worker ADDRESS`") from None
        return max(1, int(sum(self._client.nthreads().values())))

    def submit(self, task: Callable[[Parcel], list[Row]], parcel: Parcel) -> Future[list[Row]]:
        future: Future[list[Row]] = Future()
        try:
            future = self._executor.submit(task, parcel)
        except Exception as error:  # Dask has no one class for a closed client.
            future.set_exception(error)
        return future

    def recover(self) -> None:
        """The scheduler hands work to the workers that are left."""

    def close(self) -> None:
        self._client.close()


def open_pool(workers: int | None, scheduler: str | None, cases: int | None) -> Pool:
    if scheduler:
        if workers is not None:
            raise InputError("workers: with a scheduler, the cluster decides how many there are; leave it out")
        return DaskPool(scheduler)
    if workers is not None and not (isinstance(workers, int) and 1 <= workers <= MAX_WORKERS):
        raise InputError(f"workers: give a whole number from 1 to {MAX_WORKERS}")
    return LocalPool(min(workers or loky.cpu_count(), cases or MAX_WORKERS))
