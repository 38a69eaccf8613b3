"""Ways to choose parents."""

import numpy as np

from refi_advisor.evolution.problem import Floats, Indices

_LEADERS = 0.4


def proportional(rng: np.random.Generator, fitness: Floats, count: int) -> Indices:
    """Roulette, where each member's share is its lead over the worst. Lower fitness is better."""
    finite = np.isfinite(fitness)
    edges = np.where(finite, fitness.max(where=finite, initial=-np.inf) - np.where(finite, fitness, 0), 0).cumsum()
    if not 0 < edges[-1] < np.inf:
        return rng.integers(len(fitness), size=count)
    return np.asarray(edges.searchsorted(rng.random(count) * edges[-1], side="right"))


def ranked_tournaments(rng: np.random.Generator, size: int, count: int) -> Indices:
    """`count` parents, each followed by its mate: winners of two-way tournaments in a population sorted best first."""
    return np.asarray(np.minimum(*rng.random((2, 2 * count))) * size, dtype=np.intp)


def everyone_and_leaders(rng: np.random.Generator, size: int, count: int) -> Indices:
    """Every member in turn as a parent, each followed by a mate from the top of a population sorted best first."""
    pairs = np.empty(2 * count, dtype=np.intp)
    pairs[::2] = rng.permutation(size).take(np.arange(count), mode="wrap")
    pairs[1::2] = rng.random(count) * (_LEADERS * size)
    return pairs
