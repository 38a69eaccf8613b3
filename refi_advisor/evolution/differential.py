"""Differential evolution's variation, for problems with real genes."""

import numpy as np

from refi_advisor.evolution.problem import Genomes, Indices
from refi_advisor.evolution.variation import Variation, vary_bits


class DifferentialVariation(Variation):
    """Moves a parent toward its mate, and along the difference of two other members."""

    def breed(self, members: Genomes, parents: Indices, mates: Indices, progress: float) -> Genomes:
        problem, rng, base = self._problem, self._rng, members[parents]
        one, other = members[rng.integers(len(members), size=(2, len(parents)))]
        moved = base + 0.6 * (members[mates] - base + one - other)
        children = np.clip(np.where(rng.random(base.shape) < 0.9, moved, base), problem.low, problem.high)
        if problem.binary.any():
            bits = members[:, problem.binary] > 0
            children[:, problem.binary] = vary_bits(rng, bits[parents], bits[mates], mutation=0.3)
        return children
