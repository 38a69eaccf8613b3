"""What a proof is after: the best package, or the best with each decision reversed. Each holds the score to beat."""

import math
from itertools import accumulate
from typing import Protocol

import numpy as np

from refi_advisor.model.arrays import Bools, Floats
from refi_advisor.model.compiled import Model
from refi_advisor.solve.ranking import Choice, Ranking, pool_of
from refi_advisor.solve.tree import LINEAR, Tree

SMALL_CASE = 22
"""Up to this many undecided debts, one pass proves every reversal, and every tie is settled."""


class Target(Protocol):
    tree: Tree
    good_enough: float

    @property
    def most_score(self) -> float:
        """No higher score is of any interest."""

    def to_beat(self, states: Floats, left: int) -> Floats:
        """The score (row 0) and outlay (row 1) that each state must match to be of interest."""

    def offer(self, sets: Bools) -> None: ...


def _standing(choice: Choice | None) -> tuple[float, float]:
    return (choice.score, choice.monthly) if choice else (math.inf, math.inf)


class Best:
    def __init__(self, model: Model, known: Choice | None, good_enough: float) -> None:
        free = np.flatnonzero(model.debts.free)
        wanted, unwanted, freed, *_ = model.debts.parts[:, free]
        # Small debts go last, because tables of them fill the last few dollars.
        self.tree = Tree(model.debts, free[np.lexsort((-freed, unwanted, -wanted - unwanted))], len(free) > SMALL_CASE)
        self.choice, self.good_enough = known, good_enough
        self.settle_ties = True
        """If not, only a strictly better score is of interest."""
        self._model = model

    @property
    def most_score(self) -> float:
        score, _ = _standing(self.choice)
        return max(score, self.good_enough) if self.settle_ties else score - 1

    def to_beat(self, states: Floats, left: int) -> Floats:
        outlay = self.choice.monthly if self.choice and self.settle_ties else math.inf
        return np.array([[self.most_score], [outlay]]).repeat(states.shape[1], axis=1)

    def offer(self, sets: Bools) -> None:
        if self.choice and len(sets) == 1 and np.array_equal(sets[0], self.choice.paid):
            return
        pool = np.concatenate([pool_of(self._model, self.choice), sets])
        self.choice = Ranking(self._model, pool, self.good_enough).best()


class Reversals:
    """The hardest reversal is decided first, so a state is held to the first one that it makes, or can still make."""

    good_enough = -math.inf

    def __init__(self, model: Model, paid: Bools, known: dict[int, Choice | None]) -> None:
        self.choices, self._model, self._paid = known, model, paid
        order = sorted(known, key=lambda index: _standing(known[index]), reverse=True)
        self.tree = Tree(model.debts, np.array(order, dtype=np.intp), drop_dominated=False)
        self._paid_bits = int(self.tree.columns[LINEAR] @ paid[order])
        self._set_marks()

    def _set_marks(self) -> None:
        standings = (_standing(self.choices[index]) for index in self.tree.order[::-1].tolist())
        self._marks = np.array(list(accumulate(standings, max, initial=(-math.inf, -math.inf)))).T
        self.most_score = float(self._marks[0, -1])

    def to_beat(self, states: Floats, left: int) -> Floats:
        reversed_or_open = (states[LINEAR].astype(np.int64) ^ self._paid_bits) | ((1 << left) - 1)
        marks: Floats = self._marks.take(np.frexp(reversed_or_open)[1], axis=1)
        return marks

    def offer(self, sets: Bools) -> None:
        pool = np.concatenate([pool_of(self._model, *self.choices.values()), sets])
        self.choices = Ranking(self._model, pool).reversals(self._paid)
        self._set_marks()
