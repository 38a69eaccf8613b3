"""The distinct solutions seen on both sides of the boundary, in bounded memory."""

import numpy as np

from refi_advisor.evolution.problem import Floats, Indices, Problem
from refi_advisor.evolution.solutions import Solutions, first_occurrences

_STEPS_PER_DOUBLING = 4


class TraceRecorder:
    """Keeps up to `size` solutions a population, and never holds much over twice that between thinnings."""

    def __init__(self, problem: Problem, size: int, *, may_repeat: bool) -> None:
        self._problem, self._size, self._may_repeat = problem, size, may_repeat
        self._parts: list[Solutions] = []
        self._unthinned = 0

    def add(self, solutions: Solutions) -> None:
        self._parts.append(solutions)
        self._unthinned += len(solutions)
        if self._unthinned > 2 * self._size:
            self.solutions()

    def solutions(self) -> Solutions:
        """The trace so far, in the order first seen."""
        if self._unthinned:
            self._parts, self._unthinned = [self._thin(Solutions.join(self._parts))], 0
        return self._parts[0]

    def _thin(self, seen: Solutions) -> Solutions:
        rows = first_occurrences(seen.genomes) if self._may_repeat else np.arange(len(seen))
        feasible, infeasible = rows[seen.feasible[rows]], rows[~seen.feasible[rows]]
        cost = self._problem.cost(seen.objective)
        if len(feasible) > self._size:
            ranked = feasible[np.argsort(cost[feasible])]
            feasible = self._fill(ranked, self._gene_keepers(seen, ranked))
        if len(infeasible) > self._size:
            ranked = infeasible[np.argsort(seen.total_violation[infeasible])]
            bargains = _bargains(seen, infeasible, cost)[: self._size // 2]
            infeasible = self._fill(ranked, np.concatenate([self._gene_keepers(seen, ranked), bargains]))
        return seen[np.sort(np.concatenate([feasible, infeasible]))]

    def _gene_keepers(self, seen: Solutions, ranked: Indices) -> Indices:
        """The best solution, then the best with each value of each binary gene: the evidence for reduced costs."""
        bits = (seen.genomes != 0).take(ranked, axis=0).T[self._problem.binary]
        return ranked.take(np.unique(np.concatenate([[0], bits.argmax(axis=1), bits.argmin(axis=1)])))

    def _fill(self, ranked: Indices, reserved: Indices) -> Indices:
        wanted = np.concatenate([reserved, ranked[: self._size]])
        return wanted[np.sort(np.unique(wanted, return_index=True)[1])[: self._size]]


def _bargains(seen: Solutions, rows: Indices, cost: Floats) -> Indices:
    """For each constraint broken alone, the best objective at each size of violation, smallest sizes first.

    These are the evidence for trade-offs. Without them, a long run's trace holds only violations too small to matter.
    """
    broken = seen.excess[rows] > 0
    alone = (broken.sum(axis=1) == 1) & np.isfinite(seen.total_violation[rows])
    if not alone.any():
        return rows[:0]
    rows, constraint = rows[alone], broken[alone].argmax(axis=1)
    size = np.floor(_STEPS_PER_DOUBLING * np.log2(np.maximum(seen.total_violation[rows], 1e-12)))
    cheapest_first = np.argsort(cost[rows])
    cell = (size * broken.shape[1] + constraint)[cheapest_first]
    first_of_each_cell = cheapest_first[np.unique(cell, return_index=True)[1]]
    bargains: Indices = rows[first_of_each_cell]
    return bargains
