"""What easing one constraint would gain, read from the infeasible trace."""

from dataclasses import dataclass

import numpy as np

from refi_advisor.evolution import Problem, Result
from refi_advisor.evolution.problem import Floats

_GAINS = (0.001, 0.01, 0.1)  # Shares of the best objective.
_NOISE = 1e-6


@dataclass(frozen=True)
class TradeOff:
    """A traced solution that breaks one constraint only, by `easing`, and beats the best feasible one."""

    constraint: str
    easing: float
    objective: float
    generation: int
    point: list[float]


def trade_offs(problem: Problem, result: Result) -> list[TradeOff]:
    """For each constraint, the smallest easings seen that gain 0.1%, 1% and 10%, or failing those the largest gain.

    If nothing was feasible, it is the smallest easing that admits a solution at all.
    """
    trace, found = result.trace, []
    alone = ((trace.excess > 0).sum(axis=1) == 1) & np.isfinite(trace.total_violation) & np.isfinite(trace.objective)
    for column, name in enumerate(problem.constraints):
        rows = np.flatnonzero(alone & (trace.excess[:, column] > 0))
        rows = rows[np.lexsort((problem.cost(trace.objective[rows]), trace.excess[rows, column]))]
        for row in rows[_worth_showing(problem, trace.objective[rows], result.objective)]:
            easing, objective = float(trace.excess[row, column]), float(trace.objective[row])
            found.append(TradeOff(name, easing, objective, int(trace.generation[row]), trace.genomes[row].tolist()))
    return found


def _worth_showing(problem: Problem, objectives: Floats, best: float | None) -> list[int]:
    """Places in `objectives`, which run from the smallest easing up."""
    if best is None or not len(objectives):
        return [0] if len(objectives) else []
    gain = problem.cost(best - objectives) / (abs(best) or 1)
    if gain.max() <= _NOISE:
        return []
    return sorted({int((gain >= share).argmax()) for share in _GAINS if gain.max() >= share}) or [int(gain.argmax())]
