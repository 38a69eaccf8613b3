"""The best of a pool of debt sets, overall and with each decision reversed."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from refi_advisor.model.arrays import Bools, Floats
from refi_advisor.model.compiled import Model
from refi_advisor.model.package import Deal, price
from refi_advisor.model.sheet import Terms

_CELLS = 200_000  # Bands times sets scored at once, which bounds memory.


@dataclass(frozen=True, eq=False)
class Choice:
    """A debt set with its loan."""

    paid: Bools
    score: float
    monthly: float
    loan: int
    terms: Terms

    @property
    def standing(self) -> tuple[float, float, int]:
        """Lower is better."""
        return self.score, self.monthly, self.loan

    def deal(self, model: Model) -> Deal:
        return price(model, self.paid, self.loan, self.terms)


@dataclass(frozen=True, eq=False)
class Finding:
    """The best choice known for one question, and a proven floor under its score."""

    choice: Choice | None
    bound: float = -math.inf

    @property
    def proven(self) -> bool:
        return self.bound >= (self.choice.score if self.choice else math.inf)


@cache
def _departure_weights(debts: int) -> Floats:
    """Between twin debts, follow the client's wishes and then the file's order, whatever the pool's order."""
    return 1 + 0.5 ** np.arange(1.0, debts + 1)


class Ranking:
    """The sets of a pool that have a loan, best first. Scores up to `good_enough` count as ties."""

    def __init__(self, model: Model, sets: Bools, good_enough: float = -math.inf) -> None:
        self._model, self.pool = model, sets
        sets = sets[model.debts.allows(sets)] if model.bands else sets[:0]
        sums, size = model.debts.sums(sets), max(_CELLS // max(len(model.bands), 1), 1)
        columns = np.empty((4, len(sets)))
        for start in range(0, len(sets), size):
            scores, band = model.scorer.best(sums[:, start : start + size], good_enough)
            columns[:, start : start + size] = *scores, band
        works = np.flatnonzero(columns[0] < np.inf)
        score, monthly, loan, _ = columns[:, works]
        departures = (sets[works] != model.debts.wanted) @ _departure_weights(sets.shape[1])
        order = works[np.lexsort((departures, score, loan, monthly, np.maximum(score, good_enough)))]
        self.sets, self._columns = sets[order], columns[:, order]
        self.scores, self.monthly = self._columns[:2]

    def __len__(self) -> int:
        return len(self.sets)

    def choice(self, row: int) -> Choice:
        score, monthly, loan, band = self._columns[:, row].tolist()
        return Choice(self.sets[row], score, monthly, int(loan), self._model.bands[int(band)].terms)

    def cash(self) -> Floats:
        _, _, loans, bands = self._columns
        available = self._model.scorer.available(loans[None])[bands.astype(np.intp), np.arange(len(self))]
        cash: Floats = available - self._model.debts.sums(self.sets)[:2].sum(axis=0)
        return cash

    def best(self) -> Choice | None:
        return self.choice(0) if len(self) else None

    def reversals(self, paid: Bools) -> dict[int, Choice | None]:
        """For each undecided debt, the best choice that treats it the other way from `paid`."""
        free = np.flatnonzero(self._model.debts.free).tolist()
        if not len(self):
            return dict.fromkeys(free)
        differs = self.sets != paid
        rows = differs.argmax(axis=0).tolist()
        choices = {row: self.choice(row) for row in set(rows)}
        return {index: choices[rows[index]] if differs[rows[index], index] else None for index in free}


def pool_of(model: Model, *choices: Choice | None) -> Bools:
    """The debt sets of those choices that exist."""
    found = [choice.paid for choice in choices if choice]
    return np.array(found, dtype=bool).reshape(len(found), len(model.debts.wanted))
