"""What both algorithms share: the budget, evaluation, the trace and the history."""

import sys
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from refi_advisor.evolution.differential import DifferentialVariation
from refi_advisor.evolution.history import History, HistoryRecorder
from refi_advisor.evolution.novelty import Novelty
from refi_advisor.evolution.problem import Flags, Floats, Genomes, Indices, Problem
from refi_advisor.evolution.settings import Settings
from refi_advisor.evolution.solutions import Origin, Solutions
from refi_advisor.evolution.trace import TraceRecorder
from refi_advisor.evolution.variation import BitVariation, PaperVariation, Variation

StopReason = Literal["evaluations", "generations", "exhausted", "caller"]
Watcher = Callable[[Solutions], object]
DEFAULT_EVALUATIONS = 500_000


@dataclass(frozen=True, eq=False)
class Result:
    """A run's outcome. `point` and `objective` are None if nothing feasible was seen."""

    point: Genomes | None
    objective: float | None
    trace: Solutions
    history: History
    evaluations: int
    generations: int
    stop_reason: StopReason


class Optimiser(ABC):
    """Advances a generation at a time while the caller owns the loop. Creating one evaluates generation 0.

    `starts` are genomes to begin from. `watch` is shown every batch of solutions as it is evaluated.
    `variation` breeds in place of the preset's operators.
    """

    def __init__(
        self,
        problem: Problem,
        settings: Settings | None = None,
        *,
        seed: int = 0,
        starts: ArrayLike = (),
        watch: Watcher | None = None,
        variation: Variation | None = None,
    ) -> None:
        self.problem, self.settings = problem, self._complete(settings or Settings(), problem)
        self.generation = self.evaluations = 0
        self._best_cost = np.inf
        self._rng, self._watch = np.random.default_rng(seed), watch
        self._paper = self.settings.preset == "paper"
        self._size, self._children = self.settings.population_size or 0, self.settings.children or 0
        self._budget = self.settings.evaluations or sys.maxsize
        self._novelty = Novelty(problem) if problem.all_binary and not self._paper else None
        self._own_variation = variation
        self._variation = self._new_variation()
        self._weights = None if problem.scales is None else 1 / np.array(problem.scales, dtype=np.float64)
        self._trace = TraceRecorder(problem, self.settings.trace_size, may_repeat=self._novelty is None)
        self._history = HistoryRecorder(problem, self.settings.near_feasible)
        self._begin(problem.genomes(starts))

    @property
    def feasible(self) -> Solutions:
        """The feasible population, best first."""
        return self._members[: self._feasible_count]

    @property
    def infeasible(self) -> Solutions:
        """The infeasible population, least violating first."""
        return self._members[self._feasible_count :]

    @property
    def best(self) -> Solutions:
        """The best feasible solution ever seen: one row, or none."""
        return self._best

    @property
    def trace(self) -> Solutions:
        """The distinct solutions seen, feasible and infeasible, in the order first seen."""
        return self._trace.solutions()

    @property
    def history(self) -> History:
        return self._history.history()

    @property
    def progress(self) -> float:
        """The share of the budget spent, from 0 to 1."""
        generations = self.settings.generations
        return max(self.evaluations / self._budget, self.generation / generations if generations else 0)

    @property
    def stop_reason(self) -> StopReason | None:
        """Why no more generations can be bred, or None while they can."""
        if self._novelty is not None and self._novelty.exhausted:
            return "exhausted"
        if self.evaluations >= self._budget:
            return "evaluations"
        return "generations" if self.generation == self.settings.generations else None

    def step(self) -> None:
        """Breed one generation. Once there is a stop reason, this does nothing."""
        if self.stop_reason is not None:
            return
        children = self._advance(self.progress)
        self.generation += 1
        if self._novelty is not None and 4 * len(children) < self._children:  # Nearly all were repeats.
            self._admit(self._draw(self._children // 4 + 1, self.generation))
        self._history.add(self._members, children, self.evaluations)

    def offer(self, genomes: ArrayLike) -> Solutions:
        """Evaluate the caller's genomes, trace them, and let them compete for a place. Returns those evaluated."""
        offered, _ = self._evaluate(self.problem.genomes(genomes), Origin.OFFERED, self.generation)
        self._admit(offered)
        self._history.amend(self._members, self.evaluations)
        return offered

    def run(self) -> Result:
        """Step until there is a reason to stop."""
        while self.stop_reason is None:
            self.step()
        return self.result()

    def result(self) -> Result:
        best, reason = self._best, self.stop_reason or "caller"
        point, objective = (best.genomes[0], float(best.objective[0])) if len(best) else (None, None)
        return Result(point, objective, self.trace, self.history, self.evaluations, self.generation, reason)

    @staticmethod
    @abstractmethod
    def _complete(settings: Settings, problem: Problem) -> Settings:
        """The settings, with this algorithm's values for those left open."""

    @abstractmethod
    def _advance(self, progress: float) -> Solutions:
        """Select, breed and replace. Returns the children."""

    @abstractmethod
    def _admit(self, newcomers: Solutions) -> None:
        """Let evaluated solutions compete with the members."""

    def _first_members(self, sample: Solutions) -> Solutions:
        return sample

    def _begin(self, starts: Genomes) -> None:
        genomes = np.concatenate([starts, self._sample(self._size)])
        origin = np.repeat([Origin.OFFERED, Origin.RANDOM], [len(starts), len(genomes) - len(starts)])
        first, _ = self._evaluate(genomes, origin, 0)
        self._members, self._feasible_count = first[:0], 0
        self._admit(self._first_members(first))
        self._history.add(self._members, first[:0], self.evaluations)

    def _new_variation(self) -> Variation:
        tuned = BitVariation if self.problem.all_binary else DifferentialVariation
        return self._own_variation or (PaperVariation if self._paper else tuned)(self.problem, self._rng)

    def _sample(self, count: int) -> Genomes:
        return (self._novelty or self.problem).sample(self._rng, count)

    def _draw(self, count: int, generation: int) -> Solutions:
        return self._evaluate(self._sample(count), Origin.RANDOM, generation)[0]

    def _breed(self, parents: Indices, mates: Indices, progress: float) -> tuple[Solutions, Indices]:
        """The evaluated children, and the parent of each."""
        genomes = self._variation.breed(self._members.genomes, parents, mates, progress)
        origin = (parents >= self._feasible_count) + int(Origin.FEASIBLE_PARENT)
        children, rows = self._evaluate(genomes, origin, self.generation + 1)
        return children, parents[rows]

    def _judge(self, children: Solutions, parents: Indices) -> tuple[Flags, Flags]:
        """Which children are of their parent's kind, and which of those are fitter. The variation learns from it."""
        of_feasible = parents < self._feasible_count
        same_kind = children.feasible == of_feasible
        fitter = same_kind & (self._fitness(children) < self._fitness(self._members)[parents])
        self._variation.learn(fitter & of_feasible if self._feasible_count else fitter)
        return same_kind, fitter

    def _evaluate(self, genomes: Genomes, origin: Origin | Indices, generation: int) -> tuple[Solutions, Indices]:
        """Score and trace the genomes that are new and that the budget allows. Also returns which rows those were."""
        room = min(len(genomes), self._budget - self.evaluations)
        rows = np.arange(room) if self._novelty is None else self._novelty.claim(genomes, room)
        genomes = genomes.take(rows, axis=0)
        genomes.flags.writeable = False
        objective, excess = self.problem.score(genomes)
        origins = np.full(len(rows), int(origin)) if isinstance(origin, Origin) else origin[rows]
        total = self._total_violation(objective, excess)
        solutions = Solutions(genomes, objective, excess, total, np.full(len(rows), generation), origins)
        if len(rows):
            self._record(solutions)
        return solutions, rows

    def _total_violation(self, objective: Floats, excess: Floats) -> Floats:
        violations = np.maximum(excess, 0)
        if self._weights is None:
            self._weights = np.ones(excess.shape[1]) if self._paper else 1 / _typical_size(excess)
        total: Floats = violations @ self._weights
        total[np.isnan(total) | np.isnan(objective)] = np.inf
        return total

    def _record(self, solutions: Solutions) -> None:
        cost = np.where(solutions.feasible, self.problem.cost(solutions.objective), np.inf)
        row = int(cost.argmin())
        if cost[row] < self._best_cost:
            self._best, self._best_cost = solutions[row : row + 1], cost[row]
        elif not self.evaluations:
            self._best = solutions[:0]
        self.evaluations += len(solutions)
        self._trace.add(solutions)
        if self._watch is not None:
            self._watch(solutions)

    def _fitness(self, solutions: Solutions) -> Floats:
        """Lower is fitter: the objective of a feasible solution, and the violation alone of an infeasible one."""
        return np.where(solutions.feasible, self.problem.cost(solutions.objective), solutions.total_violation)

    def _ranked(self, solutions: Solutions) -> Indices:
        """Rows with the feasible first, each kind from its fittest down."""
        return np.lexsort((self._fitness(solutions), ~solutions.feasible))


def _typical_size(excess: Floats) -> Floats:
    """Each constraint's mean distance from its limit in the first sample, so that no unit drowns another."""
    size = np.where(np.isfinite(excess), np.abs(excess), 0).mean(axis=0)
    return np.where(size > 0, size, 1)
