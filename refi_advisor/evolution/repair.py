"""Newton steps toward feasibility, for regions too thin for blind variation to land in, as equalities make."""

from collections.abc import Callable

import numpy as np

from refi_advisor.evolution.problem import Flags, Floats, Genomes, Problem
from refi_advisor.evolution.solutions import Solutions

_SCARCE = 0.2  # A share of the children.
_LEAST_BATCH = 40  # Fewer would spend more time in Python than in arithmetic.
_STEPS = 6
_PROBE = 1e-7  # A share of each variable's range.
_OVERSHOOT = 1.02  # An exact step would stop on the boundary, as often outside as in.


class Repair:
    """Mends infeasible children while feasible ones are scarce, for no more evaluations than those children took."""

    def __init__(self, problem: Problem, evaluate: Callable[[Genomes], Solutions]) -> None:
        self._problem, self._evaluate = problem, evaluate
        self._most_evaluations = _STEPS * (1 + int(np.count_nonzero(~problem.binary)))
        self._allowance = 0

    def mend(self, children: Solutions) -> Solutions | None:
        """Where some infeasible children end up, or None if no repair is due. The objective plays no part."""
        if np.count_nonzero(children.feasible) >= _SCARCE * len(children):
            return None
        self._allowance += len(children)
        count = self._allowance // self._most_evaluations
        return self._descend(children[~children.feasible][:count]) if count >= _LEAST_BATCH else None

    def _descend(self, broken: Solutions) -> Solutions:
        ended, held = [], broken.excess > 0
        for _ in range(_STEPS):
            moved = self._step(broken, held)
            going = ~moved.feasible & (moved.total_violation < broken.total_violation[: len(moved)])
            ended.append(moved[~going])
            broken, held = moved[going], (held[: len(moved)] | (moved.excess > 0))[going]
            if not len(broken):
                break
        return Solutions.join([*ended, broken])

    def _step(self, broken: Solutions, held: Flags) -> Solutions:
        problem = self._problem
        probes, nudges = _probes(problem, broken.genomes)
        self._allowance -= len(probes) + len(broken)
        probed = self._evaluate(probes)
        if len(probed) < len(probes):  # The run's budget is spent.
            return broken[:0]
        genomes = broken.genomes.copy()
        with np.errstate(all="ignore"):
            slopes = (probed.excess.reshape(*nudges.shape, held.shape[1]) - broken.excess[:, None]) / nudges[..., None]
            moves = _newton_moves(slopes, broken.violations, held)
            genomes[:, ~problem.binary] += moves * (problem.high - problem.low)[~problem.binary]
        return self._evaluate(np.clip(genomes, problem.low, problem.high))


def _probes(problem: Problem, genomes: Genomes) -> tuple[Genomes, Floats]:
    """A copy of each genome for each real gene, with that gene nudged toward the middle of its range."""
    reals = np.flatnonzero(~problem.binary)
    nudges = np.where(genomes < (problem.low + problem.high) / 2, _PROBE, -_PROBE)[:, reals]
    probes = np.repeat(genomes[:, None], len(reals), axis=1)
    probes[:, np.arange(len(reals)), reals] += nudges * (problem.high - problem.low)[reals]
    return probes.reshape(-1, genomes.shape[1]), nudges


def _newton_moves(slopes: Floats, violations: Floats, held: Flags) -> Floats:
    """The shortest moves that, to first order, end each violation and keep the constraints already mended."""
    length = np.sqrt((slopes**2).sum(axis=1))
    usable = held & (length > 0) & np.isfinite(length)
    normals = np.where(usable[:, None], slopes / length[:, None], 0)
    wanted = np.where(usable, -_OVERSHOOT * violations / length, 0)
    overlap = normals.transpose(0, 2, 1) @ normals + 1e-9 * np.eye(held.shape[1])
    moves: Floats = np.nan_to_num((normals @ np.linalg.solve(overlap, wanted[..., None]))[..., 0])
    return moves
