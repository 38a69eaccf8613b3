"""Ways to make children from chosen parents. Either algorithm can use any of them."""

from abc import ABC, abstractmethod

import numpy as np

from refi_advisor.evolution.problem import Flags, Genomes, Indices, Problem

_PAPER_CROSSOVER = 0.4
_PAPER_MUTATION = 0.4
_PAPER_DEGREE = 2  # Michalewicz's b.
_BIT_CROSSOVER = 0.5
_BIT_SWAP = 0.5


class Variation(ABC):
    """Makes one child for each parent. `parents` and `mates` are rows of `members`."""

    def __init__(self, problem: Problem, rng: np.random.Generator) -> None:
        self._problem, self._rng = problem, rng

    @abstractmethod
    def breed(self, members: Genomes, parents: Indices, mates: Indices, progress: float) -> Genomes:
        """`progress` is the share of the run's budget already spent."""

    def learn(self, improved: Flags) -> None:  # noqa: B027 (most operators have nothing to learn)
        """Hear which children of the last brood beat their parents."""


class PaperVariation(Variation):
    """Single-point crossover, then mutation of one gene: a flip if it is binary, a non-uniform step if it is real."""

    def breed(self, members: Genomes, parents: Indices, mates: Indices, progress: float) -> Genomes:
        width = members.shape[1]
        crosses, cut, mutates = self._rng.random((3, len(parents)))
        cut = np.where(crosses < _PAPER_CROSSOVER, 1 + np.floor(cut * (width - 1)), width)
        children = np.where(np.arange(width) < cut[:, None], members[parents], members[mates])
        if width:
            self._mutate(children, np.flatnonzero(mutates < _PAPER_MUTATION), progress)
        return children

    def _mutate(self, children: Genomes, rows: Indices, progress: float) -> None:
        problem = self._problem
        which, direction, draw = self._rng.random((3, len(rows)))
        genes = (which * children.shape[1]).astype(np.intp)
        old, low, high = children[rows, genes], problem.low[genes], problem.high[genes]
        step = (np.where(direction < 0.5, low, high) - old) * (1 - draw ** ((1 - progress) ** _PAPER_DEGREE))
        children[rows, genes] = np.where(problem.binary[genes], old == 0, np.minimum(np.maximum(old + step, low), high))


class BitVariation(Variation):
    """Uniform crossover, then a swap of a 1 for a 0 or the flip of one bit."""

    def breed(self, members: Genomes, parents: Indices, mates: Indices, progress: float) -> Genomes:
        return vary_bits(self._rng, members[parents], members[mates], mutation=1.0)


def vary_bits(rng: np.random.Generator, parents: Flags, mates: Flags, mutation: float) -> Flags:
    """Cross half of the pairs, and mutate a share `mutation` of the children."""
    count, width = parents.shape
    crosses, mutates, which = rng.random((3, count))
    from_mate, order = rng.random((2, count, width), dtype=np.float32)
    children: Flags = parents ^ ((parents ^ mates) & (from_mate < 0.5) & (crosses < _BIT_CROSSOVER)[:, None])
    rows, first = np.arange(count), (which * width).astype(np.intp)
    second = (order + (children != children[rows, first][:, None])).argmax(axis=1)  # A random bit of the other value.
    children[rows, first] ^= mutates < mutation
    children[rows, second] ^= (mutates < mutation * _BIT_SWAP) & (second != first)
    return children
