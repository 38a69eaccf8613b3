"""Where and when each decision of the best solution first appeared."""

from dataclasses import dataclass

import numpy as np

from refi_advisor.evolution import Solutions
from refi_advisor.evolution.problem import Flags, Genomes
from refi_advisor.study.runs import Method, Progress


@dataclass(frozen=True)
class Sighting:
    population: str
    generation: int


@dataclass(frozen=True)
class Decision:
    """The first solution in each population with this exact value, earliest first.

    `with_earlier` is the first solution that also had every earlier variable's value: the papers' building block.
    """

    variable: str
    value: float
    sightings: list[Sighting]
    with_earlier: Sighting


def first_appearances(
    method: Method, seed: int, point: Genomes, progress: Progress = lambda share: None
) -> list[Decision]:
    """Replay the run that found `point`. A bounded trace may have dropped the first sightings, and a replay has not."""
    alone, together = _Lookout(len(point)), _Lookout(len(point))

    def watch(solutions: Solutions) -> None:
        matches = solutions.genomes == point
        alone.look(solutions, matches)
        together.look(solutions, np.logical_and.accumulate(matches, axis=1))

    method.run(seed, progress, watch)
    if not all(together.sightings):
        raise ValueError(f"point: give one that the run with seed {seed} evaluated")
    return [
        Decision(variable.name, float(value), sightings, first[0])
        for variable, value, sightings, first in zip(
            method.problem.variables, point, alone.sightings, together.sightings, strict=True
        )
    ]


class _Lookout:
    """Notes, for each column of flags, the first row in each population that raises it."""

    def __init__(self, columns: int) -> None:
        self.sightings: list[list[Sighting]] = [[] for _ in range(columns)]
        self._awaited = np.ones((2, columns), dtype=bool)

    def look(self, solutions: Solutions, flags: Flags) -> None:
        sides = solutions.feasible.astype(np.intp)
        for row, column in np.argwhere(flags & self._awaited[sides]).tolist():
            if self._awaited[sides[row], column]:
                self._awaited[sides[row], column] = False
                population = "feasible" if sides[row] else "infeasible"
                self.sightings[column].append(Sighting(population, int(solutions.generation[row])))
