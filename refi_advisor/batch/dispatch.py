"""Cases out to a pool and rows back in input order, with a bounded number under way."""

import hashlib
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait
from dataclasses import dataclass

from refi_advisor.batch.cases import Case
from refi_advisor.batch.journal import Journal
from refi_advisor.batch.options import Plan
from refi_advisor.batch.pools import Parcel, Pool, solve_parcel
from refi_advisor.batch.rows import Row, error_cells, whole_row
from refi_advisor.errors import InputError
from refi_advisor.solve.score_to_beat import SMALL_CASE

_CASES_A_PARCEL = 8
_PARCELS_A_WORKER = 16  # Enough that one slow case does not leave the other workers idle.
_TRIES = 2
_KEPT_DYING = "this case stopped its worker each time it was tried; it may need more memory"


@dataclass(eq=False, repr=False)
class _Slot:
    case: Case
    key: bytes
    cells: Row | None


def _parcels(slots: Iterable[_Slot]) -> Iterator[list[_Slot]]:
    """A large case can take seconds, so it closes its parcel."""
    parcel: list[_Slot] = []
    for slot in slots:
        parcel.append(slot)
        if len(parcel) == _CASES_A_PARCEL or slot.case.debts > SMALL_CASE:
            yield parcel
            parcel = []
    if parcel:
        yield parcel


def _unfinished(parcel: list[_Slot]) -> list[_Slot]:
    return [slot for slot in parcel if slot.cells is None]


class Dispatcher:
    def __init__(self, plan: Plan, pool: Pool, journal: Journal | None) -> None:
        self._plan, self._pool, self._journal = plan, pool, journal
        self._digest = hashlib.sha256(plan.model_dump_json(exclude={"today"}).encode()).digest()
        self._waiting: deque[list[_Slot]] = deque()
        self._running: dict[Future[list[Row]], list[_Slot]] = {}

    def rows(self, cases: Iterable[Case]) -> Iterator[Row]:
        for parcel in _parcels(map(self._slot, cases)):
            self._waiting.append(parcel)
            self._start(_unfinished(parcel))
            yield from self._ready(_PARCELS_A_WORKER * self._pool.size)
        yield from self._ready(0)

    def _slot(self, case: Case) -> _Slot:
        key = case.key(self._digest, self._plan.today)
        return _Slot(case, key, self._journal.find(key) if self._journal else None)

    def _ready(self, may_wait: int) -> Iterator[Row]:
        """The finished rows at the front, waiting for more while over `may_wait` parcels are held."""
        while self._waiting:
            if not _unfinished(self._waiting[0]):
                yield from (whole_row(slot.case, slot.cells or {}) for slot in self._waiting.popleft())
            elif len(self._waiting) > may_wait:
                self._collect()
            else:
                return

    def _submit(self, slots: list[_Slot]) -> Future[list[Row]]:
        return self._pool.submit(solve_parcel, Parcel([slot.case for slot in slots], self._plan))

    def _start(self, slots: list[_Slot]) -> None:
        if slots:
            self._running[self._submit(slots)] = slots

    def _finish(self, slots: list[_Slot], future: Future[list[Row]]) -> bool:
        """Wait for a parcel and file its rows. False if its worker died."""
        try:
            results = future.result()
        except self._pool.lost:
            return False
        except InputError:
            raise
        except (Exception, CancelledError) as error:
            raise InputError(
                f"the workers or their scheduler failed or cannot be reached ({type(error).__name__}); check that "
                "they are running and have Refi Advisor installed, then run the same command again"
            ) from error
        for slot, cells in zip(slots, results, strict=True):
            slot.cells = cells
        if self._journal:
            self._journal.keep((slot.key, cells) for slot, cells in zip(slots, results, strict=True))
        return True

    def _collect(self) -> None:
        done, _ = wait(self._running, timeout=1, return_when=FIRST_COMPLETED)  # On Windows, Ctrl-C needs the timeout.
        if not all(self._finish(self._running.pop(future), future) for future in done):
            self._recover()

    def _recover(self) -> None:
        """Take the first unfinished parcel a case at a time, so that each loss is followed by progress."""
        for future, slots in self._running.items():
            self._finish(slots, future)
        self._running.clear()
        self._pool.recover()
        first, *others = filter(None, map(_unfinished, self._waiting))
        for slot in first:
            self._solve_alone(slot)
        for slots in others:
            self._start(slots)

    def _survives(self, slots: list[_Slot]) -> bool:
        for _ in range(_TRIES):
            if self._finish(slots, self._submit(slots)):
                return True
            self._pool.recover()
        return False

    def _solve_alone(self, slot: _Slot) -> None:
        if self._survives([slot]):
            return
        if not self._survives([]):
            raise InputError(
                "the workers stop even with no case to solve; check the machine's memory, and run it again"
            )
        slot.cells = error_cells(_KEPT_DYING)
