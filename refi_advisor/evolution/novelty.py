"""The memory that keeps an all-binary search from evaluating a genome twice."""

import numpy as np

from refi_advisor.evolution.problem import Genomes, Indices, Problem
from refi_advisor.evolution.solutions import keys


class Novelty:
    """Every genome evaluated so far. The budget of evaluations bounds its size."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._space: int = 2 ** len(problem.variables)
        self._seen: set[bytes] = set()

    @property
    def exhausted(self) -> bool:
        return len(self._seen) == self._space

    def claim(self, genomes: Genomes, limit: int) -> Indices:
        """Up to `limit` rows never met before, which from now on count as seen."""
        rows: list[int] = []
        seen = self._seen
        for row, key in enumerate(keys(genomes)):
            if key not in seen and len(rows) < limit:
                seen.add(key)
                rows.append(row)
        return np.array(rows, dtype=np.intp)

    def sample(self, rng: np.random.Generator, count: int) -> Genomes:
        """Random genomes. Once blind draws would mostly be repeats, they come from those still unseen."""
        if self._space > 2 * (len(self._seen) + count):
            return self._problem.sample(rng, count)
        bits = np.arange(len(self._problem.variables))
        everything = (rng.permutation(self._space)[:, None] >> bits & 1).astype(bool)
        return everything[[key not in self._seen for key in keys(everything)]][:count]
