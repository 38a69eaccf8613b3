"""Scored solutions, held as parallel arrays."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Self

import numpy as np

from refi_advisor.evolution.problem import Flags, Floats, Genomes, Indices


class Origin(IntEnum):
    """Where a solution came from: a random draw, a parent of either kind, the caller, or the repair of a child."""

    RANDOM = 0
    FEASIBLE_PARENT = 1
    INFEASIBLE_PARENT = 2
    OFFERED = 3
    REPAIR = 4


@dataclass(frozen=True, eq=False, slots=True)
class Solutions:
    """A population or a trace. Every array has a row a solution."""

    genomes: Genomes
    objective: Floats
    excess: Floats  # A column a constraint: positive is violation, negative is slack.
    total_violation: Floats  # Scaled, as the infeasible population is selected. Zero means feasible.
    generation: Indices
    origin: Indices

    def __len__(self) -> int:
        return len(self.objective)

    def __getitem__(self, rows: Indices | Flags | slice) -> Self:
        if isinstance(rows, np.ndarray) and rows.dtype == np.intp:  # take() is several times quicker than indexing.
            return type(self)(*[array.take(rows, axis=0) for array in self._arrays()])
        return type(self)(*[array[rows] for array in self._arrays()])

    @classmethod
    def join(cls, parts: Sequence[Self]) -> Self:
        return cls(*(np.concatenate(arrays) for arrays in zip(*(part._arrays() for part in parts), strict=True)))

    @property
    def feasible(self) -> Flags:
        """Which of the two populations each solution belongs to."""
        return np.equal(self.total_violation, 0)

    @property
    def violations(self) -> Floats:
        """Each constraint's violation in its own unit, and 0 where it holds."""
        return np.maximum(self.excess, 0)

    @property
    def slack(self) -> Floats:
        """The room left in each constraint, and 0 where it is violated."""
        return np.maximum(-self.excess, 0)

    def _arrays(self) -> tuple[Genomes, ...]:
        return self.genomes, self.objective, self.excess, self.total_violation, self.generation, self.origin


def keys(genomes: Genomes) -> list[bytes]:
    """A hashable value for each genome, equal only for equal genomes."""
    if not genomes.size:
        return [b""] * len(genomes)
    rows = np.ascontiguousarray(np.packbits(genomes, axis=1) if genomes.dtype == bool else genomes + 0.0)
    listed: list[bytes] = rows.view(f"V{rows.shape[1] * rows.itemsize}").ravel().tolist()
    return listed


def first_occurrences(genomes: Genomes) -> Indices:
    """The rows that repeat no earlier row, in order."""
    first = dict(zip(reversed(keys(genomes)), range(len(genomes) - 1, -1, -1), strict=True))
    return np.sort(np.fromiter(first.values(), dtype=np.intp, count=len(first)))
