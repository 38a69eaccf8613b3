"""Several seeded runs of one algorithm on one problem."""

import statistics
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from refi_advisor.evolution import ALGORITHMS, Optimiser, Problem, Result, Settings
from refi_advisor.evolution.optimiser import Watcher

Progress = Callable[[float], object]  # Told the share of one run done since the last call.


@dataclass(frozen=True)
class Method:
    """Everything that decides a run, except its seed."""

    problem: Problem
    algorithm: str
    settings: Settings

    def start(self, seed: int, watch: Watcher | None = None) -> Optimiser:
        return ALGORITHMS[self.algorithm](self.problem, self.settings, seed=seed, watch=watch)

    def run(self, seed: int, progress: Progress = lambda share: None, watch: Watcher | None = None) -> Result:
        optimiser, told = self.start(seed, watch), 0.0
        while optimiser.stop_reason is None:
            optimiser.step()
            progress(optimiser.progress - told)
            told = optimiser.progress
        return optimiser.result()


@dataclass(frozen=True)
class Spread:
    """Objectives in the problem's own sense, over the runs that became feasible. None if no run did."""

    best: float | None
    median: float | None
    worst: float | None
    feasible_runs: int


@dataclass(frozen=True)
class Run:
    seed: int
    objective: float | None
    evaluations: int


@dataclass(frozen=True)
class Study:
    """Each run's outcome, and the whole result of the best one (the first, if none became feasible)."""

    method: Method
    runs: tuple[Run, ...]
    best_seed: int
    best_result: Result

    @property
    def spread(self) -> Spread:
        return spread(self.method.problem, [run.objective for run in self.runs])


def spread(problem: Problem, objectives: Iterable[float | None]) -> Spread:
    ranked = sorted((each for each in objectives if each is not None), reverse=problem.maximise)
    if not ranked:
        return Spread(None, None, None, 0)
    return Spread(ranked[0], statistics.median(ranked), ranked[-1], len(ranked))


def run_study(method: Method, seeds: Sequence[int], progress: Progress = lambda share: None) -> Study:
    """One run for each seed. Only the best run's trace is held, so memory does not grow with the runs."""
    runs, best = [], None
    for seed in seeds:
        result = method.run(seed, progress)
        runs.append(Run(seed, result.objective, result.evaluations))
        if best is None or _beats(method.problem, result.objective, best[1].objective):
            best = seed, result
    if best is None:
        raise ValueError("seeds: give at least one")
    return Study(method, tuple(runs), *best)


def _beats(problem: Problem, one: float | None, other: float | None) -> bool:
    return one is not None and (other is None or (one > other if problem.maximise else one < other))
