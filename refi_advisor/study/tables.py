"""A run's history averaged over a few periods, as the papers' tables have it."""

from dataclasses import dataclass

import numpy as np

from refi_advisor.evolution import History
from refi_advisor.evolution.problem import Floats

_PERIODS = 5  # After the opening one.
_WIDTH = 1 / 50  # Of the run: the papers' 100 generations in 5,000.


@dataclass(frozen=True)
class Period:
    """Means a generation, but `near_feasible` is a total. None where a population was empty throughout."""

    first: int
    last: int
    violation: float | None
    to_feasible: float | None
    infeasible_median: float | None
    infeasible_variance: float | None
    near_feasible: int
    infeasible_slack: float | None
    best_objective: float | None
    to_infeasible: float | None
    feasible_median: float | None
    feasible_variance: float | None
    feasible_slack: float | None


def periods(history: History) -> list[Period]:
    """The start of the run, and the end of each fifth of it."""
    generations = len(history) - 1
    width = max(1, round(generations * _WIDTH))
    ends = {min(width, generations), *(generations * part // _PERIODS for part in range(1, _PERIODS + 1))}
    return [period(history, max(0, end - width + 1), end) for end in sorted(ends)]


def period(history: History, first: int, last: int) -> Period:
    """Counts are taken from the generations in which their population bred, since the paper's take turns."""
    rows = np.arange(first, last + 1)
    feasible_bred = rows[history.children_of_feasible[rows] > 0]
    infeasible_bred = rows[history.children_of_infeasible[rows] > 0]
    return Period(
        first,
        last,
        violation=_mean(history.mean_violation[rows]),
        to_feasible=_mean(history.to_feasible[infeasible_bred]),
        infeasible_median=_mean(history.infeasible_median[rows]),
        infeasible_variance=_mean(history.infeasible_variance[rows]),
        near_feasible=int(history.near_feasible[infeasible_bred].sum()),
        infeasible_slack=_mean(history.infeasible_slack[rows]),
        best_objective=_mean(history.best_objective[rows]),
        to_infeasible=_mean(history.to_infeasible[feasible_bred]),
        feasible_median=_mean(history.feasible_median[rows]),
        feasible_variance=_mean(history.feasible_variance[rows]),
        feasible_slack=_mean(history.feasible_slack[rows]),
    )


def _mean(values: Floats) -> float | None:
    known = values[np.isfinite(values)]
    return float(known.mean()) if len(known) else None
