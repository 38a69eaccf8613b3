"""COMOGA, from section 4.2 of Surry and Radcliffe. The comments give that section's step numbers."""

from dataclasses import replace

import numpy as np

from refi_advisor.evolution.optimiser import DEFAULT_EVALUATIONS, Optimiser
from refi_advisor.evolution.problem import Floats, Indices, Problem
from refi_advisor.evolution.settings import Settings
from refi_advisor.evolution.solutions import Solutions, first_occurrences

_SIZE = 100
_TARGET_FEASIBLE = 0.1  # The paper's tau.
_ADAPTATION = 0.1  # The paper's epsilon.


class Comoga(Optimiser):
    """One population. Each choice is made on cost with probability `p_cost`, and otherwise on constraint rank."""

    p_cost = 0.5

    @staticmethod
    def _complete(settings: Settings, problem: Problem) -> Settings:
        size, evaluations = settings.population_size or _SIZE, settings.evaluations or DEFAULT_EVALUATIONS
        return replace(settings, population_size=size, children=settings.children or size, evaluations=evaluations)

    def _advance(self, progress: float) -> Solutions:
        parents, mates = self._tournaments(2 * self._children).reshape(2, -1)  # Step 4.
        children, parents = self._breed(parents, mates, progress)  # Step 5.
        self._judge(children, parents)
        self._admit(children)  # Step 6.
        self.p_cost = adapted(self.p_cost, self._feasible_count / len(self._members))  # Step 7.
        return children

    def _orders(self, solutions: Solutions) -> tuple[Indices, Indices]:
        """Steps 1 to 3: rows from best to worst by cost, and by rank."""
        undefined = np.isinf(solutions.total_violation)[:, None]
        rank = pareto_rank(np.where(undefined, np.inf, solutions.violations))
        cost = self.problem.cost(solutions.objective)
        # The paper names no tie-break. Infeasible members often all tie in rank, and by cost they would then sink to
        # the cheapest corner, however far that is from feasible.
        tie_break = np.where(solutions.feasible, cost, self._rng.random(len(solutions)))
        return np.lexsort((rank, cost)), np.lexsort((tie_break, rank))

    def _tournaments(self, count: int) -> Indices:
        by_cost, by_rank = self._orders(self._members)
        places = self._rng.integers(len(self._members), size=(2, count)).min(axis=0)
        return np.asarray(np.where(self._rng.random(count) < self.p_cost, by_cost[places], by_rank[places]))

    def _admit(self, newcomers: Solutions) -> None:
        pool = Solutions.join([self._members, newcomers])
        if self._novelty is None:
            pool = pool[first_occurrences(pool.genomes)]
        order = self._ranked(pool)
        dropped = self._losers(pool, elite={int(order[0])} if pool.feasible.any() else set())
        self._members = pool[np.array([row for row in order.tolist() if row not in dropped], dtype=np.intp)]
        self._feasible_count = int(np.count_nonzero(self._members.feasible))

    def _losers(self, pool: Solutions, elite: set[int]) -> set[int]:
        """Each place over the population's size costs the worst by cost or the worst by rank, but never the elite."""
        by_cost, by_rank = (reversed(order.tolist()) for order in self._orders(pool))
        taken = set(elite)
        for on_cost in (self._rng.random(max(0, len(pool) - self._size)) < self.p_cost).tolist():
            for row in by_cost if on_cost else by_rank:
                if row not in taken:
                    taken.add(row)
                    break
        return taken - elite


def pareto_rank(violations: Floats) -> Indices:
    """How many solutions dominate each one: no worse on any constraint, and better on some."""
    no_worse = np.ones((len(violations), len(violations)), dtype=bool)
    for column in violations.T[violations.any(axis=0)]:
        level = np.sort(column).searchsorted(column).astype(np.min_scalar_type(len(column)))  # Small ints compare fast.
        no_worse &= level[:, None] >= level
    return np.asarray((no_worse > no_worse.T).sum(axis=1), dtype=np.intp)


def adapted(p_cost: float, feasible_share: float) -> float:
    """Equations 1 and 2: lean toward cost while too many are feasible, and toward rank while too few are."""
    if feasible_share < _TARGET_FEASIBLE:
        return (1 - _ADAPTATION) * p_cost
    if feasible_share > _TARGET_FEASIBLE:
        return 1 - (1 - p_cost) * (1 - _ADAPTATION)
    return p_cost
