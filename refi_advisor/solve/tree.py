"""The tree of decisions on the undecided debts, and sorted tables of all the ways to finish it.

A state is a column: the five sums so far, a 1, and then the debts paid as bits. Deciding a debt is adding its column.
"""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from refi_advisor.model.arrays import DTI_FREED, SUMS, UNWANTED, WANTED, Bools, Floats, Indices
from refi_advisor.model.debts import Debts

LINEAR = SUMS + 1
"""The rows of a state that linear bounds read."""
_WORD_BITS = 52  # What a float holds exactly.
_FIRST_DECISIONS = 9
_SHORT_ENOUGH_TO_BRANCH = 2048
_LARGEST_TABLE = 1 << 20
_TABLE_BUDGET = 1 << 22


@dataclass(frozen=True, eq=False)
class Table:
    """Every way to decide the last debts, in order of the balance paid."""

    states: Floats
    balance: Floats


def _undominated(states: Floats, balance: Floats) -> Bools:
    """Of neighbours that pay the same balances, one that frees no more than the other is not needed."""
    same = (balance[1:] == balance[:-1]) & (states[UNWANTED, 1:] == states[UNWANTED, :-1])
    keep = np.ones(len(balance), dtype=bool)
    first = np.flatnonzero(same)
    gain = states[DTI_FREED:SUMS, first + 1] - states[DTI_FREED:SUMS, first]
    second_no_better = (gain <= 0).all(axis=0)
    keep[first[second_no_better] + 1] = False
    keep[first[~second_no_better & (gain >= 0).all(axis=0)]] = False
    return keep


def _lesser_twins(columns: Floats) -> set[int]:
    step = np.diff(columns[:SUMS], axis=1)
    twins = (step[:DTI_FREED] == 0).all(axis=0) & (step[DTI_FREED:] <= 0).all(axis=0)
    return set((np.flatnonzero(twins) + 1).tolist())


class Tree:
    """Debts are decided in `order`. A state's depth is given as the number of debts `left`."""

    def __init__(self, debts: Debts, order: Indices, drop_dominated: bool) -> None:
        self.order, self.depth = order, len(order)
        self._decided, self._drop_dominated = debts.must_pay, drop_dominated
        self._word, self._bit = np.divmod(np.arange(self.depth)[::-1], _WORD_BITS)
        self.columns = np.zeros((LINEAR + 1 + max(self.depth - 1, 0) // _WORD_BITS, self.depth))
        self.columns[:SUMS] = debts.parts[:, order]
        self.columns[LINEAR + self._word, np.arange(self.depth)] = 2.0**self._bit
        self.root = np.zeros((len(self.columns), 1))
        self.root[:LINEAR, 0] = *debts.sums(debts.must_pay), 1
        self.totals = self.root[:LINEAR, 0] + self.columns[:LINEAR].sum(axis=1)
        self._tables = [Table(np.zeros_like(self.root), np.zeros(1))]
        self._visits: Counter[int] = Counter()
        self._lesser_twins = _lesser_twins(self.columns) if drop_dominated else set()

    def _paid(self, states: Floats, position: int) -> Bools:
        return np.asarray(states[LINEAR + self._word[position]].astype(np.int64) >> self._bit[position] & 1, dtype=bool)

    def branch(self, states: Floats, left: int, count: int) -> Floats:
        """Decide the next `count` debts. Of two with the same balance, the one that frees less is never paid alone."""
        children = self._every_way(states, left, count)
        for position in self._lesser_twins.intersection(range(self.depth - left, self.depth - left + count)):
            children = children.compress(self._paid(children, position - 1) | ~self._paid(children, position), axis=1)
        return children

    @cached_property
    def top(self) -> tuple[Floats, int]:
        """The states after the first few decisions, which every band starts from, and the debts then left."""
        count = min(self.depth, _FIRST_DECISIONS)
        return self.branch(self.root, self.depth, count), self.depth - count

    def _every_way(self, states: Floats, left: int, count: int) -> Floats:
        size = states.shape[1]
        children = np.empty((len(states), size << count))
        children[:, :size] = states
        for position in range(self.depth - left, self.depth - left + count):
            np.add(children[:, :size], self.columns[:, position, None], out=children[:, size : 2 * size])
            size *= 2
        return children

    def sets(self, states: Floats) -> Bools:
        sets = np.tile(self._decided, (states.shape[1], 1))
        sets[:, self.order] = states[LINEAR:].astype(np.int64).T[:, self._word] >> self._bit & 1
        return sets

    def _grow_table(self) -> None:
        states = self._every_way(self._tables[-1].states, len(self._tables), 1)
        balance = states[WANTED] + states[UNWANTED]
        order = np.argsort(balance, kind="stable")  # Two sorted runs, so this is a merge.
        states, balance = states.take(order, axis=1), balance[order]
        if self._drop_dominated and not (keep := _undominated(states, balance)).all():
            states, balance = states.compress(keep, axis=1), balance[keep]
        self._tables.append(Table(states, balance))

    def table(self, left: int, visitors: int) -> Table | None:
        """The table for this depth, once enough states have come here to repay building it.

        That rule makes the search meet in the middle on hard cases, and spares easy ones the cost.
        """
        self._visits[left] += visitors
        if visitors << left <= _SHORT_ENOUGH_TO_BRANCH:
            return None
        while len(self._tables) <= left:
            size = 2 * len(self._tables[-1].balance)
            held = sum(len(table.balance) for table in self._tables)
            if size > min(4 * self._visits[left], _LARGEST_TABLE, _TABLE_BUDGET - held):
                return None
            self._grow_table()
        return self._tables[left]
