"""The feasible-infeasible two-population GA of Kimbrough, Lu and Safavi."""

from dataclasses import replace

import numpy as np

from refi_advisor.evolution.optimiser import DEFAULT_EVALUATIONS, Optimiser
from refi_advisor.evolution.problem import Indices, Problem
from refi_advisor.evolution.selection import proportional, ranked_tournament
from refi_advisor.evolution.settings import Settings
from refi_advisor.evolution.solutions import Solutions

_PAPER_SIZE = 50
_PAPER_ATTEMPTS = 5_000
_PAPER_GENERATIONS = 10_000
_INFEASIBLE_SHARE = 0.25


class TwoPopulation(Optimiser):
    """One population is selected on the objective, the other on violation alone. Feasibility decides who goes where."""

    _feasible_bred_last = False

    @staticmethod
    def _complete(settings: Settings, problem: Problem) -> Settings:
        if settings.preset == "paper":
            size = settings.population_size or _PAPER_SIZE
            if settings.generations is None and settings.evaluations is None:
                settings = replace(settings, generations=_PAPER_GENERATIONS)
            return replace(settings, population_size=size, children=settings.children or size)
        size = settings.population_size or (48 if problem.all_binary else 100)
        children, evaluations = settings.children or 2 * size, settings.evaluations or DEFAULT_EVALUATIONS
        return replace(settings, population_size=size, children=children, evaluations=evaluations)

    def _first_members(self, sample: Solutions) -> Solutions:
        if not self._paper:
            return sample
        return Solutions.join([self._attempt(sample, feasible=True), self._attempt(sample[:0], feasible=False)])

    def _attempt(self, drawn: Solutions, *, feasible: bool) -> Solutions:
        """Draw at random until a population is full or its attempts run out. Draws of the other kind are dropped."""
        found, attempts = drawn[drawn.feasible == feasible], len(drawn)
        while len(found) < self._size and attempts < _PAPER_ATTEMPTS and self.evaluations < self._budget:
            drawn = self._draw(min(self._size - len(found), _PAPER_ATTEMPTS - attempts), 0)
            found, attempts = Solutions.join([found, drawn[drawn.feasible == feasible]]), attempts + len(drawn)
        return found

    def _advance(self, progress: float) -> Solutions:
        parents, mates = self._take_turns() if self._paper else self._breed_together()
        children, parents = self._breed(parents, mates, progress)
        if self._paper and self._feasible_bred_last:  # Of the feasible parents, only the elite lives on.
            self._members = self._members[np.r_[0, self._feasible_count : len(self._members)]]
        self._admit(children)
        return children

    def _take_turns(self) -> tuple[Indices, Indices]:
        """The paper's order: the populations breed by turns, and an empty one misses its turn."""
        split, count = self._feasible_count, self._children
        self._feasible_bred_last = split > 0 and (not self._feasible_bred_last or split == len(self._members))
        start, end = (0, split) if self._feasible_bred_last else (split, len(self._members))
        chosen = start + proportional(self._rng, self._fitness(self._members)[start:end], 2 * count)
        return chosen[:count], chosen[count:]

    def _breed_together(self) -> tuple[Indices, Indices]:
        split, others = self._feasible_count, len(self._members) - self._feasible_count
        share = 1 if not split else _INFEASIBLE_SHARE if others else 0
        count = round(share * self._children)
        feasible = ranked_tournament(self._rng, split, 2 * (self._children - count))
        chosen = np.concatenate([feasible, split + ranked_tournament(self._rng, others, 2 * count)])
        return chosen[::2], chosen[1::2]

    def _admit(self, newcomers: Solutions) -> None:
        pool = Solutions.join([self._members, newcomers])
        order, split = self._ranked(pool), int(np.count_nonzero(pool.feasible))
        self._feasible_count = min(split, self._size)
        self._members = pool[np.concatenate([order[: self._feasible_count], order[split : split + self._size]])]
