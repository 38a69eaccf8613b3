"""Differential evolution's variation, for problems with real genes."""

import numpy as np

from refi_advisor.evolution.problem import Flags, Floats, Genomes, Indices, Problem
from refi_advisor.evolution.variation import Variation, vary_bits

_MEMORY = 10  # Generations whose successful step sizes and crossover rates are remembered.
_JITTER = 0.1
_SMALLEST_STEP = 0.1
_STOP_AT_BOUND = 0.2  # Of the children that cross a bound. The rest go halfway to it, which keeps them varied.
_SWAP = 0.05
_BIT_MUTATION = 0.5


class DifferentialVariation(Variation):
    """Moves a parent toward its mate and along the difference of two members, by steps that have worked lately."""

    def __init__(self, problem: Problem, rng: np.random.Generator) -> None:
        super().__init__(problem, rng)
        self._reals = np.flatnonzero(~problem.binary & (problem.high > problem.low))
        self._remembered = np.full((2, _MEMORY), 0.5)
        self._lessons = 0

    def breed(self, members: Genomes, parents: Indices, mates: Indices, progress: float) -> Genomes:
        problem, (step, rate) = self._problem, self._draw_controls(len(parents))
        children = members.take(parents, axis=0)
        if len(self._reals):
            reals = members.take(self._reals, axis=1)
            moved = self._move(reals, parents, mates, step, rate)
            moved[self._swapped] = self._swap(reals[parents[self._swapped]])
            children[:, self._reals] = moved
        if problem.binary.any():
            bits = members[:, problem.binary] > 0
            children[:, problem.binary] = vary_bits(self._rng, bits[parents], bits[mates], _BIT_MUTATION)
        return children

    def learn(self, improved: Flags) -> None:
        rows = np.flatnonzero(improved & ~self._swapped[: len(improved)])
        if len(rows):  # The mean of squares over the mean leans to large values, against early convergence.
            worked = self._controls[:, rows]
            self._remembered[:, self._lessons % _MEMORY] = (worked**2).sum(axis=1) / (worked.sum(axis=1) + 1e-9)
            self._lessons += 1

    def _draw_controls(self, count: int) -> Floats:
        """A step size and a crossover rate for each child, near a remembered pair."""
        slot, swaps = self._rng.random((2, count))
        step, rate = self._remembered.take((slot * _MEMORY).astype(np.intp), axis=1)
        step = np.maximum(step + _JITTER * self._rng.standard_cauchy(count), _SMALLEST_STEP)
        rate = np.maximum(rate + _JITTER * self._rng.standard_normal(count), 0)
        self._controls: Floats = np.minimum([step, rate], 1)
        self._swapped = swaps < _SWAP
        return self._controls

    def _move(self, reals: Floats, parents: Indices, mates: Indices, step: Floats, rate: Floats) -> Floats:
        draws, base = self._rng.random((4, len(parents))), reals.take(parents, axis=0)
        one, other = reals.take((draws[:2] * len(reals)).astype(np.intp), axis=0)
        crossed = self._rng.random(base.shape, dtype=np.float32) < rate[:, None]
        crossed[np.arange(len(base)), (draws[2] * base.shape[1]).astype(np.intp)] = True
        moved = base + crossed * step[:, None] * (reals.take(mates, axis=0) - base + one - other)
        bounded = self._bounded(moved)
        return np.where((bounded != moved) & (draws[3] >= _STOP_AT_BOUND)[:, None], (bounded + base) / 2, bounded)

    def _swap(self, reals: Floats) -> Floats:
        """Two genes trade places within their ranges: a jump that no difference of converged members can make."""
        low, span = self._problem.low[self._reals], (self._problem.high - self._problem.low)[self._reals]
        rows, genes = np.arange(len(reals))[:, None], (self._rng.random((len(reals), 2)) * len(low)).astype(np.intp)
        reals[rows, genes] = low[genes] + ((reals[rows, genes] - low[genes]) / span[genes])[:, ::-1] * span[genes]
        return self._bounded(reals)

    def _bounded(self, reals: Floats) -> Floats:
        return np.minimum(np.maximum(reals, self._problem.low[self._reals]), self._problem.high[self._reals])
