"""Floors under all that can follow from a state, within one band.

Adding a multiple of a limit row to another row gives a row that is still a floor wherever the limit holds. So any
multiples are valid, and good ones only make the search shorter.
"""

from functools import cached_property

import numpy as np

from refi_advisor.model.arrays import SUMS, WANTED, Bools, Floats, Indices
from refi_advisor.solve.relaxation import Relaxation
from refi_advisor.solve.tree import LINEAR, Table, Tree

_FLOAT_ERROR = 2e-14
_SPREAD = (0, -1, 1, -3, 3)  # Deeper states want other multiples than the root, so its neighbours are kept too.
_DEEP_TREE = 22
_STATES_BEFORE_TIGHTENING = 6000


class Floors:
    """Rows, each with the least that the debts still left can add to it."""

    def __init__(self, rows: Floats, tree: Tree) -> None:
        self.rows = rows
        size = np.abs(rows[:, :LINEAR]) @ tree.totals
        gains = np.minimum(rows[:, :SUMS] @ tree.columns[:SUMS, ::-1], 0)
        self._rest = np.concatenate([-_FLOAT_ERROR * size[:, None], gains], axis=1).cumsum(axis=1)

    def at(self, states: Floats, left: int) -> Floats:
        values: Floats = self.rows[:, :LINEAR] @ states[:LINEAR]
        values += self._rest[:, left, None]
        return values


def _root_floor(rows: Floats, tree: Tree, root: Floats) -> Floats:
    floor: Floats = rows @ root + np.minimum(rows[..., :SUMS] @ tree.columns[:SUMS], 0).sum(axis=-1)
    return floor


def _combined(rows: Floats, limits: Floats, tree: Tree, root: Floats) -> Floats:
    """Each row plus each limit, at the multiple that solves their fractional knapsack, and at nearby ones."""
    rows, limits = rows.repeat(len(limits), axis=0), np.tile(limits, (len(rows), 1))
    value, weight = rows[:, :SUMS] @ tree.columns[:SUMS], limits[:, :SUMS] @ tree.columns[:SUMS]
    turns = value * weight < 0
    multiples = np.divide(-value, weight, out=np.full(turns.shape, np.inf), where=turns)
    excess = limits @ root + (weight * (np.where(value == 0, weight, value) < 0)).sum(axis=1)
    pairs, order = np.arange(len(rows))[:, None], multiples.argsort(axis=1)
    relief = (np.abs(weight) * turns)[pairs, order].cumsum(axis=1)
    critical = ((relief < excess[:, None]) & turns[pairs, order]).sum(axis=1, keepdims=True)
    chosen = multiples[pairs, order].take(
        np.minimum(np.maximum(critical + _SPREAD, 0), tree.depth - 1) + pairs * tree.depth
    )
    pair, pick = np.nonzero(chosen < np.inf)
    combined: Floats = rows[pair] + chosen[pair, pick, None] * limits[pair]
    return combined


def _strongest(rows: Floats, tree: Tree, root: Floats, count: int) -> Floats:
    _, distinct = np.unique(-_root_floor(rows, tree, root), return_index=True)
    return rows[distinct[:count]]


def _tightened(rows: Floats, limits: Floats, tree: Tree, root: Floats, count: int) -> Floats:
    """`rows`, and up to `count` stronger ones that take one limit or two into account."""
    if not tree.depth or not len(limits):
        return rows
    found = _strongest(_combined(rows, limits, tree, root), tree, root, count)
    if len(limits) > 1 and tree.depth > _DEEP_TREE:
        found = _strongest(np.concatenate([found, _combined(found, limits, tree, root)]), tree, root, 2 * count)
    return np.concatenate([rows, found])


def _widened(rows: Floats, coefficient: float) -> Floats:
    """One more column holds the score, so that "scores no more than this" can serve as a limit."""
    return np.concatenate([rows, np.full((len(rows), 1), coefficient)], axis=1)


def first_floors(relaxation: Relaxation, tree: Tree) -> Floats:
    """A quick floor under each band. Infinite where one limit alone rules the band out."""
    root = tree.root[:LINEAR, 0]
    floors = _root_floor(relaxation.scores, tree, root).max(axis=1)
    ruled_out = _root_floor(relaxation.limits, tree, root).max(axis=1) > 1
    return np.where(ruled_out, np.inf, floors - np.abs(floors) * 1e-12 - 1)


class Bounds:
    def __init__(self, relaxation: Relaxation, band: int, tree: Tree, good_enough: float) -> None:
        self._relaxation, self._band, self._tree, self._good_enough = relaxation, band, tree, good_enough
        self._root, self._scores, self._all_limits = (
            tree.root[:LINEAR, 0],
            relaxation.scores[band],
            relaxation.limits[band],
        )
        self._screened = 0
        self._best_endings: dict[int, Floats] = {}

    @cached_property
    def _limits(self) -> Floats:
        """Those that some set could break."""
        limits: Floats = self._all_limits[_root_floor(-self._all_limits, self._tree, self._root) < 0]
        return limits

    def _worth_tightening(self) -> bool:
        """Most small searches are over before better floors would repay their cost."""
        return self._screened > _STATES_BEFORE_TIGHTENING or self._tree.depth > _DEEP_TREE

    @cached_property
    def _plain_floors(self) -> tuple[Floors, int]:
        return Floors(np.concatenate([self._all_limits, self._scores]), self._tree), len(self._all_limits)

    @cached_property
    def _floors(self) -> tuple[Floors, int]:
        tree, root, limits = self._tree, self._root, self._limits
        scores = _tightened(self._scores, limits, tree, root, 8)
        if len(limits) > 1:
            limits = np.concatenate([limits[:1], _tightened(limits[1:], limits[:1], tree, root, 4)])
        return Floors(np.concatenate([limits, scores]), tree), len(limits)

    def score(self, states: Floats, left: int) -> tuple[Bools, Floats]:
        """Which states may still lead to a package, and a floor under its score."""
        self._screened += states.shape[1]
        floors, limits = self._floors if self._worth_tightening() else self._plain_floors
        values = floors.at(states, left)
        score = np.maximum(np.ceil(values[limits:].max(axis=0)), self._good_enough)
        return values[:limits].max(axis=0, initial=0) <= 0, score

    @cached_property
    def _outlays(self) -> list[Floors]:
        tree = self._tree
        root = np.append(self._root, self.score(tree.root, tree.depth)[1])
        limits = np.concatenate([_widened(self._limits, 0), _widened(self._scores, -1)])
        outlays = _widened(self._relaxation.outlays[self._band], 0)
        return [Floors(_tightened(row[None], limits, tree, root, 6), tree) for row in outlays]

    def outlay(self, states: Floats, left: int, score: Floats) -> Floats:
        """A floor under the monthly outlay of whatever follows from each state and scores no more than `score`."""
        floors = [(each.at(states, left) + each.rows[:, LINEAR:] * score).max(axis=0) for each in self._outlays]
        outlay: Floats = np.ceil(np.min(floors, axis=0) - 1e-3)
        return outlay

    @cached_property
    def _on_balance(self) -> tuple[Floors, Floats, Bools]:
        rows = np.concatenate([self._all_limits, self._scores])
        is_score = np.arange(len(rows)) >= len(self._all_limits)
        useful = (rows[:, WANTED] != 0) & ~rows[:, 2:SUMS].any(axis=1)
        rows, slope = rows[useful], rows[useful, WANTED, None]
        rest = rows.copy()
        rest[:, :2] -= slope
        return Floors(rest, self._tree), slope, is_score[useful, None]

    def window(self, states: Floats, left: int, most_score: Floats) -> tuple[Floats, Floats]:
        """The least and the most balance that the debts left can add, for a package that scores `most_score`."""
        floors, slope, is_score = self._on_balance
        edges = (np.where(is_score, most_score, 0) - floors.at(states, left)) / slope - states[:2].sum(axis=0)
        rising = slope[:, 0] > 0
        return edges[~rising].max(axis=0) - 1e-3, edges[rising].min(axis=0) + 1e-3

    @cached_property
    def _on_payments(self) -> tuple[Floors, Bools]:
        rows = np.concatenate([self._limits, self._scores])
        is_score = np.arange(len(rows)) >= len(self._limits)
        useful = rows[:, 2:SUMS].any(axis=1)
        return Floors(rows[useful], self._tree), is_score[useful, None]

    def can_end(self, states: Floats, left: int, table: Table, last: Indices, most_score: Floats) -> Bools:
        """Whether each row that reads payments or interest can be met by some ending up to `last` in the table.

        This is exact where fractions of debts mislead, as when every card's payment is 3% of its balance.
        """
        floors, is_score = self._on_payments
        if left not in self._best_endings:
            self._best_endings[left] = np.minimum.accumulate(floors.rows[:, :SUMS] @ table.states[:SUMS], axis=1)
        values = floors.at(states, 0) + self._best_endings[left].take(last, axis=1)
        return np.asarray((values <= np.where(is_score, most_score, 0)).all(axis=0))
