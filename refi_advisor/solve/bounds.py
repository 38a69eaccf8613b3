"""Floors under all that can follow from a state of the deep search, within one offer."""

from functools import cached_property

import numpy as np

from refi_advisor.model.arrays import Bools, Floats, Indices
from refi_advisor.solve.multiples import FLOAT_ERROR, best_multiples
from refi_advisor.solve.relaxation import Relaxation
from refi_advisor.solve.tree import BALANCE, Table, Tree

_SPREAD = (0, -1, 1, -3, 3)  # Deeper states want other multiples than the root, so its neighbours are kept too.
_DEEP_TREE = 22
_STATES_BEFORE_TIGHTENING = 6000
_SCORE_ROWS, _LIMIT_ROWS, _OUTLAY_ROWS = 8, 4, 6  # How many stronger rows repay their cost.
_HAIR = 1e-3
"""Of a cent. It covers the float error of the one division or product that follows a floor, on sums below 1e12."""


class Floors:
    """Rows, each with the least that the debts still left can add to it."""

    def __init__(self, rows: Floats, tree: Tree) -> None:
        self.rows = rows
        self._linear = rows[:, : tree.linear]
        margin = FLOAT_ERROR * (np.abs(self._linear) @ tree.totals)
        # A debt still left adds its coefficient at best if that is negative, and else nothing.
        gains_from_the_last = np.minimum(rows[:, : tree.sums] @ tree.columns[: tree.sums, ::-1], 0)
        self._rest = np.concatenate([-margin[:, None], gains_from_the_last], axis=1).cumsum(axis=1)

    def at(self, states: Floats, left: int) -> Floats:
        values: Floats = self._linear @ states[: self._linear.shape[1]]
        values += self._rest[:, left, None]
        return values


def _per_debt(rows: Floats, tree: Tree) -> Floats:
    return rows[:, : tree.sums] @ tree.columns[: tree.sums]


def _root_floor(rows: Floats, tree: Tree, root: Floats) -> Floats:
    floor: Floats = rows @ root + np.minimum(_per_debt(rows, tree), 0).sum(axis=-1)
    return floor


def _combined(rows: Floats, limits: Floats, tree: Tree, root: Floats) -> Floats:
    """Each row plus each limit, at the best multiple and at nearby ones."""
    row_of_pair = rows.repeat(len(limits), axis=0)
    limit_of_pair = np.tile(limits, (len(rows), 1))
    value, weight = _per_debt(row_of_pair, tree), _per_debt(limit_of_pair, tree)
    multiples = best_multiples(value, weight, limit_of_pair @ root, _SPREAD)
    pair, pick = np.nonzero(multiples)
    combined: Floats = row_of_pair[pair] + multiples[pair, pick, None] * limit_of_pair[pair]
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
        with_a_second_limit = _combined(found, limits, tree, root)
        found = _strongest(np.concatenate([found, with_a_second_limit]), tree, root, 2 * count)
    return np.concatenate([rows, found])


def _widened(rows: Floats, coefficient: float) -> Floats:
    """One more column holds the score, so that "scores no more than this" can serve as a limit."""
    return np.concatenate([rows, np.full((len(rows), 1), coefficient)], axis=1)


class Bounds:
    def __init__(self, relaxation: Relaxation, offer: int, tree: Tree, good_enough: float) -> None:
        self._relaxation = relaxation
        self._offer = offer
        self._tree = tree
        self._good_enough = good_enough
        self._root = tree.root[: tree.linear, 0]
        self._scores = relaxation.scores[offer]
        self._all_limits = relaxation.limits[offer]
        self._screened = 0
        self._best_endings: dict[int, Floats] = {}

    @cached_property
    def _limits(self) -> Floats:
        """Those that some set could break: the floor of a row's negative is minus its ceiling."""
        limits: Floats = self._all_limits[_root_floor(-self._all_limits, self._tree, self._root) < 0]
        return limits

    def _worth_tightening(self) -> bool:
        """Most small searches are over before better floors would repay their cost."""
        return self._screened > _STATES_BEFORE_TIGHTENING or self._tree.depth > _DEEP_TREE

    @cached_property
    def _plain_floors(self) -> tuple[Floors, int]:
        """The limit rows and then the score rows, and how many of the first there are."""
        return Floors(np.concatenate([self._limits, self._scores]), self._tree), len(self._limits)

    @cached_property
    def _floors(self) -> tuple[Floors, int]:
        tree, root, limits = self._tree, self._root, self._limits
        scores = _tightened(self._scores, limits, tree, root, _SCORE_ROWS)
        if len(limits) > 1:
            limits = np.concatenate([limits[:1], _tightened(limits[1:], limits[:1], tree, root, _LIMIT_ROWS)])
        return Floors(np.concatenate([limits, scores]), tree), len(limits)

    def score(self, states: Floats, left: int) -> tuple[Bools, Floats]:
        """Which states may still lead to a package, and a floor under its score, which is a whole number."""
        self._screened += states.shape[1]
        floors, limits = self._floors if self._worth_tightening() else self._plain_floors
        values = floors.at(states, left)
        may_work = values[:limits].max(axis=0, initial=0) <= 0
        return may_work, np.maximum(np.ceil(values[limits:].max(axis=0)), self._good_enough)

    @cached_property
    def _outlays(self) -> list[Floors]:
        tree = self._tree
        _, least_score = self.score(tree.root, tree.depth)
        root = np.append(self._root, least_score)
        limits = np.concatenate([_widened(self._limits, 0), _widened(self._scores, -1)])
        outlays = _widened(self._relaxation.outlays[self._offer], 0)
        return [Floors(_tightened(row[None], limits, tree, root, _OUTLAY_ROWS), tree) for row in outlays]

    def outlay(self, states: Floats, left: int, score: Floats) -> Floats:
        """A floor under the monthly outlay of whatever follows from each state and scores no more than `score`."""
        by_stop = [(each.at(states, left) + each.rows[:, -1:] * score).max(axis=0) for each in self._outlays]
        outlay: Floats = np.ceil(np.min(by_stop, axis=0) - _HAIR)
        return outlay

    def _rows_and_kinds(self, limits: Floats) -> tuple[Floats, Bools]:
        rows = np.concatenate([limits, self._scores])
        return rows, np.arange(len(rows)) >= len(limits)

    @cached_property
    def _on_balance(self) -> tuple[Floors, Floats, Bools]:
        """The rows that mainly read the balance: each without it, its coefficient, and whether it is a score row."""
        rows, is_score = self._rows_and_kinds(self._all_limits)
        useful = np.abs(rows[:, BALANCE]) >= np.abs(rows[:, : self._tree.sums]).max(axis=1, initial=1) / 2
        rest = rows[useful]
        slope = rest[:, BALANCE, None].copy()
        rest[:, BALANCE] = 0
        return Floors(rest, self._tree), slope, is_score[useful, None]

    def window(self, states: Floats, left: int, most_score: Floats) -> tuple[Floats, Floats]:
        """The least and the most balance that the debts left can add, for a package that scores `most_score`.

        A row needs slope * balance + the rest <= its ceiling. That caps the balance if the slope is positive, and else
        puts a floor under it. The offer's own range gives one row of each kind.
        """
        rest, slope, is_score = self._on_balance
        ceiling = np.where(is_score, most_score, 0)
        edges = (ceiling - rest.at(states, left)) / slope - states[BALANCE]
        rising = slope[:, 0] > 0
        return edges[~rising].max(axis=0) - _HAIR, edges[rising].min(axis=0) + _HAIR

    @cached_property
    def _on_the_rest(self) -> tuple[Floors, Bools]:
        rows, is_score = self._rows_and_kinds(self._limits)
        useful = rows[:, BALANCE + 1 : self._tree.sums].any(axis=1)
        return Floors(rows[useful], self._tree), is_score[useful, None]

    def can_end(self, states: Floats, left: int, table: Table, last: Indices, most_score: Floats) -> Bools:
        """Whether each row that reads more than the balance can be met by some ending up to `last` in the table.

        This is exact where fractions of debts mislead, as when every card's payment is 3% of its balance.
        """
        floors, is_score = self._on_the_rest
        sums = self._tree.sums
        if left not in self._best_endings:
            self._best_endings[left] = np.minimum.accumulate(floors.rows[:, :sums] @ table.states[:sums], axis=1)
        values = floors.at(states, 0) + self._best_endings[left].take(last, axis=1)
        return np.asarray((values <= np.where(is_score, most_score, 0)).all(axis=0))
