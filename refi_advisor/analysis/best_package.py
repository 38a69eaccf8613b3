"""One case solved, as the start of every analysis: the search, then the proof, within one time budget."""

import math
import time
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Integral, Real

import numpy as np

from refi_advisor.analysis.results import Solution, Status
from refi_advisor.errors import InputError
from refi_advisor.model.arrays import Bools
from refi_advisor.model.compiled import Model, compile_model
from refi_advisor.model.package import Deal
from refi_advisor.schema import Scenario
from refi_advisor.solve.proof import is_small, prove_best, prove_side_question
from refi_advisor.solve.ranking import Choice, Finding, Ranking, pool_of
from refi_advisor.solve.search import search

DEFAULT_TIME_LIMIT = 5.0
PROOF_SHARE = 0.9  # Of the time limit: `solve_case` stops there.


@dataclass(frozen=True)
class Budget:
    """A time limit that began when this was made."""

    seconds: float = DEFAULT_TIME_LIMIT
    proof: bool = True
    began: float = field(default_factory=time.monotonic)

    def __post_init__(self) -> None:
        if not isinstance(self.seconds, Real) or not self.seconds > 0:
            raise InputError("time limit: give a number of seconds above 0")

    def until(self, share: float) -> float:
        return self.began + share * self.seconds

    def proof_until(self, share: float) -> float:
        """The deadline for exact work. Without the proof it has already passed."""
        return self.until(share) if self.proof else -math.inf


def check_seed(seed: int) -> int:
    if not isinstance(seed, Integral) or seed < 0:
        raise InputError("seed: give a whole number of 0 or more")
    return seed


@dataclass(frozen=True, eq=False)
class Solved:
    model: Model
    finding: Finding
    pool: Bools
    """The debt sets seen on the way, from which related questions start."""

    @cached_property
    def deal(self) -> Deal | None:
        return self.finding.choice.deal(self.model) if self.finding.choice else None

    @property
    def status(self) -> Status:
        if self.finding.choice is None:
            return "infeasible" if self.finding.proven else "not_found"
        return "optimal" if self.finding.proven else "feasible"

    def solution(self) -> Solution:
        deal, bound = self.deal, None
        if deal and self.finding.proven:
            bound = deal.objective
        elif math.isfinite(self.finding.bound):
            bound = self.finding.bound / self.model.needs.per_dollar
        return Solution(
            status=self.status,
            objective=deal.objective if deal else None,
            bound=bound,
            gap=round(deal.objective - bound, 8) if deal and bound is not None else None,
            package=deal.package if deal else None,
        )


def with_choices(model: Model, pool: Bools, *choices: Choice | None) -> Bools:
    return np.concatenate([pool, pool_of(model, *choices)])


def solve_case(scenario: Scenario, seed: int, budget: Budget) -> Solved:
    """The best package and no more. A small case needs no search for that: the proof alone is quicker."""
    model = compile_model(scenario)
    check_seed(seed)
    pool = pool_of(model) if budget.proof and is_small(model) else search(model, seed, budget.until(0.3)).sets
    finding = prove_best(model, Ranking(model, pool).best(), budget.proof_until(PROOF_SHARE))
    return Solved(model, finding, with_choices(model, pool, finding.choice))


def solve_variant(model: Model, pool: Bools, deadline: float) -> Solved:
    """A variant of a solved case, starting from the debt sets seen for that."""
    finding = prove_side_question(model, Ranking(model, pool).best(), deadline)
    return Solved(model, finding, with_choices(model, pool, finding.choice))


def best_package(scenario: Scenario, *, seed: int = 0, time_limit: float = DEFAULT_TIME_LIMIT) -> Solution:
    """The best package with its proof, and none of the trade-offs."""
    return solve_case(scenario, seed, Budget(time_limit)).solution()
