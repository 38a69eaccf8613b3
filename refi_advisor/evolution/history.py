"""Statistics of both populations, a row a generation."""

from dataclasses import dataclass

import numpy as np

from refi_advisor.evolution.problem import Floats, Problem
from refi_advisor.evolution.solutions import Origin, Solutions

_BATCH = 128  # Generations summarised at once, which is far quicker than one by one.


@dataclass(frozen=True, eq=False)
class History:
    """Entry g of each array describes the end of generation g. An empty population's figures are NaN.

    Violation and slack are plain sums over the constraints, unscaled, as the papers print them.
    """

    evaluations: Floats
    feasible_size: Floats
    infeasible_size: Floats
    children_of_feasible: Floats
    children_of_infeasible: Floats
    to_infeasible: Floats  # Infeasible children of feasible parents.
    to_feasible: Floats  # Feasible children of infeasible parents.
    best_objective: Floats
    feasible_median: Floats
    infeasible_median: Floats
    feasible_variance: Floats
    infeasible_variance: Floats
    least_violation: Floats
    mean_violation: Floats
    near_feasible: Floats
    feasible_slack: Floats
    infeasible_slack: Floats

    def __len__(self) -> int:
        return len(self.evaluations)


@dataclass(slots=True)
class _Generation:
    members: Solutions
    children: Solutions
    evaluations: int


class HistoryRecorder:
    """Puts off the arithmetic until it is asked for, or a batch of generations has built up."""

    def __init__(self, problem: Problem, near_feasible: float) -> None:
        self._problem, self._near = problem, near_feasible
        self._summaries: list[dict[str, Floats]] = []
        self._pending: list[_Generation] = []

    def add(self, members: Solutions, children: Solutions, evaluations: int) -> None:
        if len(self._pending) == _BATCH:
            self._summaries.append(self._summarise())
            self._pending = []
        self._pending.append(_Generation(members, children, evaluations))

    def amend(self, members: Solutions, evaluations: int) -> None:
        """Let the latest generation show what was added after it was bred."""
        self._pending[-1].members, self._pending[-1].evaluations = members, evaluations

    def history(self) -> History:
        parts = [*self._summaries, self._summarise()]
        return History(**{name: np.concatenate([part[name] for part in parts]) for name in parts[0]})

    def _summarise(self) -> dict[str, Floats]:
        with np.errstate(all="ignore"):
            return {
                "evaluations": np.array([each.evaluations for each in self._pending], dtype=np.float64),
                **_migrations([each.children for each in self._pending]),
                **self._populations([each.members for each in self._pending]),
            }

    def _populations(self, generations: list[Solutions]) -> dict[str, Floats]:
        excess = np.concatenate([members.excess for members in generations])
        ones = np.ones(excess.shape[1])
        objective = _grid(generations, np.concatenate([members.objective for members in generations]))
        total = _grid(generations, np.concatenate([members.total_violation for members in generations]))
        slack = _grid(generations, np.maximum(-excess, 0) @ ones)
        violation = np.where(total > 0, _grid(generations, np.maximum(excess, 0) @ ones), np.nan)
        figures = {
            "best_objective": (np.fmax if self._problem.maximise else np.fmin).reduce(
                np.where(total == 0, objective, np.nan), axis=1
            ),
            "least_violation": np.fmin.reduce(violation, axis=1),
            "mean_violation": _mean(violation),
            "near_feasible": (violation <= self._near).sum(axis=1, dtype=np.float64),
        }
        for name, inside in (("feasible", total == 0), ("infeasible", total > 0)):
            values = np.where(inside, objective, np.nan)
            figures[f"{name}_size"] = inside.sum(axis=1, dtype=np.float64)
            figures[f"{name}_median"] = _median(values)
            figures[f"{name}_variance"] = _mean((values - _mean(values)[:, None]) ** 2)
            figures[f"{name}_slack"] = _mean(np.where(inside, slack, np.nan))
        return figures


def _migrations(broods: list[Solutions]) -> dict[str, Floats]:
    origin = _grid(broods, np.concatenate([brood.origin for brood in broods], dtype=np.float64))
    total = _grid(broods, np.concatenate([brood.total_violation for brood in broods]))
    of_feasible, of_infeasible = origin == int(Origin.FEASIBLE_PARENT), origin == int(Origin.INFEASIBLE_PARENT)
    counted = {
        "children_of_feasible": of_feasible,
        "children_of_infeasible": of_infeasible,
        "to_infeasible": of_feasible & (total > 0),
        "to_feasible": of_infeasible & (total == 0),
    }
    return {name: flags.sum(axis=1, dtype=np.float64) for name, flags in counted.items()}


def _grid(groups: list[Solutions], values: Floats) -> Floats:
    """The values of all groups laid out a row a group, padded with NaN."""
    sizes = np.array([len(group) for group in groups])
    grid = np.full((len(groups), max(1, sizes.max())), np.nan)
    grid[np.arange(grid.shape[1]) < sizes[:, None]] = values
    return grid


def _mean(grid: Floats) -> Floats:
    return np.asarray(np.nansum(grid, axis=1) / (~np.isnan(grid)).sum(axis=1))


def _median(grid: Floats) -> Floats:
    # np.nanmedian is ten times slower on short rows, and warns of empty ones.
    ordered, count, rows = np.sort(grid, axis=1), (~np.isnan(grid)).sum(axis=1), np.arange(len(grid))
    return np.asarray((ordered[rows, (count - 1) // 2] + ordered[rows, count // 2]) / 2)
