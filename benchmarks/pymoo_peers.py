"""pymoo's GA and DE, with their default operators, on one of the engine's problems."""

import numpy as np
from pymoo.algorithms.soo.nonconvex.de import DE
from pymoo.algorithms.soo.nonconvex.ga import GA
from pymoo.core.problem import Problem as PymooProblem
from pymoo.optimize import minimize

from refi_advisor.evolution import Problem

_PEERS = {"ga": GA, "de": DE}


class _Adapter(PymooProblem):
    """Vectorised, as pymoo's quickest path is. A binary is a real from 0 to 1, rounded when it is scored."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(
            n_var=len(problem.variables), n_ieq_constr=len(problem.constraints), xl=problem.low, xu=problem.high
        )
        self.problem, self.best_cost, self.evaluations = problem, np.inf, 0

    def _evaluate(self, x, out, *args, **kwargs):
        objective, out["G"] = self.problem.score(np.where(self.problem.binary, x.round(), x))
        out["F"] = self.problem.cost(objective)
        self.best_cost = out["F"].min(where=(out["G"] <= 0).all(axis=1), initial=self.best_cost)
        self.evaluations += len(x)


def run_peer(name: str, problem: Problem, evaluations: int, seed: int) -> tuple[float | None, int]:
    """The best feasible objective ever evaluated, or None, and the evaluations spent."""
    adapter = _Adapter(problem)
    minimize(adapter, _PEERS[name](pop_size=100), ("n_eval", evaluations), seed=seed)
    best = float(problem.cost(adapter.best_cost)) if adapter.best_cost < np.inf else None
    return best, adapter.evaluations
