"""The case that one browser tab has open. It lives outside the widgets, and is saved as it changes."""

import copy
import secrets
import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from refi_advisor.app.case_data import check, read
from refi_advisor.app.field_specs import FieldPath
from refi_advisor.schema import Scenario
from refi_advisor.schema.faults import Fault
from refi_advisor.store.cases import CaseStore, ConflictError, Data, NoSuchCaseError, Version


@dataclass
class Binding:
    """Ties one widget to one part of the case."""

    path: FieldPath
    start: Any
    """That part when the widget was made. The widget's input never changes, or a grid would drop edits."""
    apply: Callable[[Data, Any, Any], Data]
    """From the case, `start` and the widget's state to the new case."""
    shows: Any
    """That part as the widget shows it now."""
    seen: Any = None
    key: str = field(default_factory=lambda: secrets.token_hex(6))
    """Never reused, so that a browser cannot replay old edits onto a newer case."""


@dataclass(frozen=True)
class Undo:
    what: str
    data: Data
    revision: int


class OpenCase:
    def __init__(self, store: CaseStore, saved: Version) -> None:
        self.store, self.id, self.revision = store, saved.case_id, saved.revision
        self.bindings: dict[object, Binding] = {}
        self.seed, self.algorithm = 0, "two-population"
        self.news: str | None = None
        self.set_aside: int | None = None
        """The version that holds an edit which lost a race with another tab."""
        self._undo: Undo | None = None
        self._lock = threading.RLock()  # An interrupted run may still be finishing when the next begins.
        self._hold(saved.data)

    def _hold(self, data: Data) -> None:
        checked: tuple[Scenario | None, list[Fault]] = check(data)
        self.data, (self.scenario, self.faults) = data, checked
        self.picks: dict[str, Any] = {}
        """What the officer is trying or has selected. It lapses when the case changes."""

    def save(self, data: Data, note: str = "") -> None:
        with self._lock:
            if data == self.data:
                return
            try:
                self.revision = self.store.save(self.id, self.revision, data, note)
            except ConflictError as conflict:
                self.set_aside = conflict.set_aside
                self.bindings.clear()
                self.catch_up()
                return
            except NoSuchCaseError:
                saved = self.store.create(data, "Saved again after it was deleted")
                self.id, self.revision = saved.case_id, saved.revision
                self.news = "This case was deleted in another tab. Your edit has saved it again."
            self._hold(data)

    def change(self, data: Data, what: str) -> None:
        """Save a change that the officer did not type, and offer to undo it."""
        before = self.data
        self.save(data, what)
        if before != self.data == data:
            self._undo = Undo(what, before, self.revision)

    @property
    def undo(self) -> Undo | None:
        return self._undo if self._undo and self._undo.revision == self.revision else None

    def catch_up(self) -> None:
        """Take what another tab has saved. Raises NoSuchCaseError if it deleted the case."""
        with self._lock:
            saved = self.store.get(self.id)
            if saved.revision != self.revision:
                self.revision = saved.revision
                self._hold(saved.data)
                self.news = None if self.set_aside else "This case was updated with changes from another tab."

    def bind(self, path: FieldPath, apply: Callable[[Data, Any, Any], Data], variant: object = None) -> Binding:
        """The binding of the widget for `path`. It is a new one if the case has changed behind the widget."""
        with self._lock:
            value, known = read(self.data, path), self.bindings.get((path, variant))
            if known is None or known.shows != value:
                known = self.bindings[path, variant] = Binding(path, value, apply, value)
            return known

    def take_edits(self, states: Mapping[str, Any]) -> None:
        """Save what was typed. Unlike a widget's callback, this loses nothing when a run is cut short."""
        with self._lock:
            self.bindings = {name: each for name, each in self.bindings.items() if each.key in states}
            edited = [
                each for each in self.bindings.values() if each.seen is not None and each.seen != [states[each.key]]
            ]
            data = self.data
            for each in edited:
                data = each.apply(data, each.start, states[each.key])
            if any(each.path == ("program",) for each in edited):
                self.change(data, "Changed the program")
            else:
                self.save(data)
            for each in edited:
                each.seen, each.shows = [copy.deepcopy(states[each.key])], read(data, each.path)
