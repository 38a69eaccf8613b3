"""The feasible-infeasible two-population GA of Kimbrough, Lu and Safavi."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from math import ceil, isclose, nan

import numpy as np

from refi_advisor.evolution.optimiser import DEFAULT_EVALUATIONS, Optimiser
from refi_advisor.evolution.problem import Indices, Problem
from refi_advisor.evolution.repair import Repair
from refi_advisor.evolution.selection import everyone_and_leaders, proportional, ranked_tournaments
from refi_advisor.evolution.settings import Settings
from refi_advisor.evolution.solutions import Origin, Solutions

_PAPER_SIZE = 50
_PAPER_ATTEMPTS = 5_000
_PAPER_GENERATIONS = 10_000
_PATIENCE = 50  # Generations.
_STILL = 1e-9
_INFEASIBLE_SHARE_BINARY, _INFEASIBLE_SHARE_REAL = 0.25, 0.15  # Of the children, while both populations have members.


class TwoPopulation(Optimiser):
    """One population is selected on the objective, the other on violation alone. Feasibility decides who goes where."""

    _feasible_bred_last = False
    _waiting: Sequence[Solutions] = ()
    """In the paper's infeasible pool, but not yet in the population."""
    _idle, _last_median = 0, nan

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
        starts = sample[sample.origin == Origin.OFFERED]
        return Solutions.join([self._attempt(sample, feasible=True), self._attempt(starts, feasible=False)])

    def _attempt(self, drawn: Solutions, *, feasible: bool) -> Solutions:
        """Draw at random until a population is full or its attempts run out. Draws of the other kind are dropped."""
        found, attempts = drawn[drawn.feasible == feasible], len(drawn)
        while len(found) < self._size and attempts < _PAPER_ATTEMPTS and self.evaluations < self._budget:
            drawn = self._draw(min(self._size - len(found), _PAPER_ATTEMPTS - attempts), 0)
            found, attempts = Solutions.join([found, drawn[drawn.feasible == feasible]]), attempts + len(drawn)
        return found

    def _advance(self, progress: float) -> Solutions:
        if self._idle >= _PATIENCE:
            return self._restart()
        parents, mates = self._take_turns() if self._paper else self._choose_from_both()
        children, parents = self._breed(parents, mates, progress)
        if self._paper:
            self._fill_pools(children)
        elif self.problem.all_binary:
            self._admit(children)
        else:
            self._challenge_parents(children, parents)
            if (mended := self._repair.mend(children)) is not None:
                self._admit(mended)
            self._note_progress()
        return children

    def _take_turns(self) -> tuple[Indices, Indices]:
        """The paper's order: the populations breed by turns, and an empty one misses its turn."""
        split, count = self._feasible_count, self._children
        self._feasible_bred_last = split > 0 and (not self._feasible_bred_last or split == len(self._members))
        start, end = (0, split) if self._feasible_bred_last else (split, len(self._members))
        chosen = start + proportional(self._rng, self._fitness(self._members)[start:end], 2 * count)
        return chosen[:count], chosen[count:]

    def _fill_pools(self, children: Solutions) -> None:
        """The infeasible pool is reduced only before its turn. Of the feasible parents, only the elite lives on."""
        pool, self._waiting = Solutions.join([*self._waiting, children]), ()
        if self._feasible_bred_last:
            self._members = self._members[np.r_[0, self._feasible_count : len(self._members)]]
        elif self._feasible_count or pool.feasible.any():
            pool, self._waiting = pool[pool.feasible], [pool[~pool.feasible]]
        self._admit(pool)

    def _choose_from_both(self) -> tuple[Indices, Indices]:
        """Both populations breed at once, each within itself, so that a generation takes one call of `evaluate`."""
        split, others = self._feasible_count, len(self._members) - self._feasible_count
        choose = ranked_tournaments if self.problem.all_binary else everyone_and_leaders
        share = _INFEASIBLE_SHARE_BINARY if self.problem.all_binary else _INFEASIBLE_SHARE_REAL
        count = self._children if not split else ceil(share * self._children) if others else 0
        feasible, infeasible = choose(self._rng, split, self._children - count), choose(self._rng, others, count)
        pairs = np.concatenate([feasible, split + infeasible])
        return pairs[::2], pairs[1::2]

    def _challenge_parents(self, children: Solutions, parents: Indices) -> None:
        """In a full population a child must beat its own parent, which keeps variety. A migrant faces the worst."""
        same_kind, fitter = self._judge(children, parents)
        split, others = self._feasible_count, len(self._members) - self._feasible_count
        duel = same_kind & np.where(parents < split, split == self._size, others == self._size)
        staying = np.ones(len(self._members), dtype=bool)
        staying[parents[duel & fitter]] = False
        self._members = self._members[np.flatnonzero(staying)]
        self._admit(children[np.flatnonzero(fitter | ~duel)])

    def _note_progress(self) -> None:
        """Count the generations for which the median of the leading population has stood still."""
        middle = (self._feasible_count or len(self._members)) // 2
        median = float(self._members.total_violation[middle] or self._members.objective[middle])
        if isclose(median, self._last_median, rel_tol=_STILL):
            self._idle += 1
        else:
            self._idle, self._last_median = 0, median

    def _restart(self) -> Solutions:
        """Spend what is left of the budget elsewhere. The trace and the best solution stay."""
        fresh = self._draw(self._size, self.generation + 1)
        self._members, self._variation, self._idle = fresh[:0], self._new_variation(), 0
        self._admit(fresh)
        return fresh

    @cached_property
    def _repair(self) -> Repair:
        return Repair(self.problem, lambda genomes: self._evaluate(genomes, Origin.REPAIR, self.generation + 1)[0])

    def _admit(self, newcomers: Solutions) -> None:
        pool = Solutions.join([self._members, newcomers])
        order, split = self._ranked(pool), int(np.count_nonzero(pool.feasible))
        kept = self._reduced(pool, order[:split], elite=1), self._reduced(pool, order[split:], elite=0)
        self._members, self._feasible_count = pool[np.concatenate(kept)], len(kept[0])

    def _reduced(self, pool: Solutions, rows: Indices, elite: int) -> Indices:
        """One kind's rows, fittest first, cut to size: by the paper's roulette, or else to the best."""
        if not self._paper or len(rows) <= self._size:
            return rows[: self._size]
        drawn = proportional(self._rng, self._fitness(pool)[rows], self._size - elite)
        return np.concatenate([rows[:elite], rows[np.sort(drawn)]])
