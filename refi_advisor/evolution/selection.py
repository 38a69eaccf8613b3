"""Ways to choose parents."""

import numpy as np

from refi_advisor.evolution.problem import Floats, Indices


def proportional(rng: np.random.Generator, fitness: Floats, count: int) -> Indices:
    """Roulette, where each member's share is its lead over the worst. Lower fitness is better."""
    finite = np.isfinite(fitness)
    edges = np.where(finite, fitness.max(where=finite, initial=-np.inf) - np.where(finite, fitness, 0), 0).cumsum()
    if not 0 < edges[-1] < np.inf:
        return rng.integers(len(fitness), size=count)
    return np.asarray(edges.searchsorted(rng.random(count) * edges[-1], side="right"))


def ranked_tournament(rng: np.random.Generator, size: int, count: int) -> Indices:
    """Winners of two-way tournaments in a population that is sorted best first."""
    return np.asarray(np.minimum(*rng.random((2, count))) * size, dtype=np.intp)
