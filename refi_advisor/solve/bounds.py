"""Floors under all that can follow from a state, within one band.

Adding a multiple of a limit row to another row gives a row that is still a floor wherever the limit holds. So any
multiples are valid, and good ones only make the search shorter.
"""

from functools import cached_property

import numpy as np

from refi_advisor.model.arrays import SUMS, WANTED, Bools, Floats
from refi_advisor.solve.relaxation import Relaxation
from refi_advisor.solve.tree import LINEAR, Tree

_FLOAT_ERROR = 2e-14
_SPREAD = (0, -1, 1, -3, 3)  # Deeper states want other multiples than the root, so its neighbours are kept too.
_SMALL_TREE = 11


class Floors:
    """Rows, each with the least that the debts still left can add to it."""

    def __init__(self, rows: Floats, tree: Tree) -> None:
        self.rows = rows
        size = np.abs(rows[:, :LINEAR]) @ (tree.root[:LINEAR, 0] + tree.columns[:LINEAR].sum(axis=1))
        gains = np.minimum(rows[:, :SUMS] @ tree.columns[:SUMS, ::-1], 0)
        self._rest = np.concatenate([-_FLOAT_ERROR * size[:, None], gains], axis=1).cumsum(axis=1)

    def at(self, states: Floats, left: int) -> Floats:
        values: Floats = self.rows[:, :LINEAR] @ states[:LINEAR]
        values += self._rest[:, left, None]
        return values


def _root_floor(rows: Floats, tree: Tree, root: Floats) -> Floats:
    floor: Floats = rows @ root + np.minimum(rows[:, :SUMS] @ tree.columns[:SUMS], 0).sum(axis=1)
    return floor


def _combined(rows: Floats, limits: Floats, tree: Tree, root: Floats) -> Floats:
    """Each row plus each limit, at the multiple that solves their fractional knapsack, and at nearby ones."""
    value = (rows[:, :SUMS] @ tree.columns[:SUMS])[:, None]
    weight = (limits[:, :SUMS] @ tree.columns[:SUMS])[None]
    turns = value * weight < 0
    multiples = np.divide(-value, weight, out=np.full(turns.shape, np.inf), where=turns)
    taken = (value < 0) | ((value == 0) & (weight < 0))
    excess = limits @ root + (weight * taken).sum(axis=2)
    order = multiples.argsort(axis=2)
    relief = np.take_along_axis(np.abs(weight) * turns, order, axis=2).cumsum(axis=2)
    critical = np.minimum((relief < excess[..., None]).sum(axis=2), turns.sum(axis=2) - 1)
    picks = (critical[..., None] + _SPREAD).clip(0, tree.depth - 1)
    chosen = np.take_along_axis(multiples, np.take_along_axis(order, picks, axis=2), axis=2)
    row, limit, pick = np.nonzero(chosen < np.inf)
    combined: Floats = rows[row] + chosen[row, limit, pick, None] * limits[limit]
    return combined


def _strongest(rows: Floats, tree: Tree, root: Floats, count: int) -> Floats:
    _, distinct = np.unique(-_root_floor(rows, tree, root), return_index=True)
    return rows[distinct[:count]]


def _tightened(rows: Floats, limits: Floats, tree: Tree, root: Floats, count: int) -> Floats:
    """`rows`, and up to `count` stronger ones that take one limit or two into account."""
    if tree.depth <= _SMALL_TREE or not len(limits):
        return rows
    found = _strongest(_combined(rows, limits, tree, root), tree, root, count)
    if len(limits) > 1 and tree.depth > 2 * _SMALL_TREE:
        found = _strongest(np.concatenate([found, _combined(found, limits, tree, root)]), tree, root, 2 * count)
    return np.concatenate([rows, found])


class Bounds:
    def __init__(self, relaxation: Relaxation, tree: Tree, good_enough: float) -> None:
        self._relaxation, self._tree, self._good_enough = relaxation, tree, good_enough
        self._root = root = tree.root[:LINEAR, 0]
        self._limits = relaxation.limits[_root_floor(-relaxation.limits, tree, root) < 0]  # The others always hold.
        self.first_floor = float(_root_floor(relaxation.scores, tree, root).max()) * (1 - 1e-9) - 1
        """A quick floor under the whole band."""
        if (_root_floor(self._limits, tree, root) > 1).any():
            self.first_floor = np.inf

    @cached_property
    def _floors(self) -> tuple[Floors, int]:
        tree, root, limits = self._tree, self._root, self._limits
        scores = _tightened(self._relaxation.scores, limits, tree, root, 8)
        if len(limits) > 1:
            limits = np.concatenate([limits[:1], _tightened(limits[1:], limits[:1], tree, root, 4)])
        return Floors(np.concatenate([limits, scores]), tree), len(limits)

    def score(self, states: Floats, left: int) -> tuple[Bools, Floats]:
        """Which states may still lead to a package, and a floor under its score."""
        floors, limits = self._floors
        values = floors.at(states, left)
        score = np.maximum(np.ceil(values[limits:].max(axis=0)), self._good_enough)
        return values[:limits].max(axis=0, initial=0) <= 0, score

    @cached_property
    def _outlays(self) -> list[Floors]:
        # One more column holds the score, so that "scores no more than this" can serve as a limit.
        def widened(rows: Floats, coefficient: float) -> Floats:
            return np.concatenate([rows, np.full((len(rows), 1), coefficient)], axis=1)

        tree = self._tree
        root = np.append(self._root, self.score(tree.root, tree.depth)[1])
        limits = np.concatenate([widened(self._limits, 0), widened(self._relaxation.scores, -1)])
        outlays = widened(self._relaxation.outlays, 0)
        return [Floors(_tightened(row[None], limits, tree, root, 6), tree) for row in outlays]

    def outlay(self, states: Floats, left: int, score: Floats) -> Floats:
        """A floor under the monthly outlay of whatever follows from each state and scores no more than `score`."""
        floors = [(each.at(states, left) + each.rows[:, LINEAR:] * score).max(axis=0) for each in self._outlays]
        outlay: Floats = np.ceil(np.min(floors, axis=0) - 1e-3)
        return outlay

    @cached_property
    def _on_balance(self) -> tuple[Floors, Floats, Bools]:
        rows = np.concatenate([self._relaxation.limits, self._relaxation.scores])
        is_score = np.arange(len(rows)) >= len(self._relaxation.limits)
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
