"""One case solved, as the start of every analysis: the search, then the proof, within one time budget."""

import math
import time
from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Integral
from typing import Self

import numpy as np

from refi_advisor.analysis.results import Solution, Status
from refi_advisor.errors import InputError
from refi_advisor.lending.shelf import shelf_for
from refi_advisor.model.arrays import Bools
from refi_advisor.model.compiled import Model
from refi_advisor.model.package import Deal
from refi_advisor.schema import Scenario
from refi_advisor.solve.budget import DEFAULT_TIME_LIMIT, Budget, Phase
from refi_advisor.solve.proof import best_in, is_small, prove_best, prove_score, prove_side_question
from refi_advisor.solve.ranking import Choice, Finding, Ranking, pool_of
from refi_advisor.solve.search import search

__all__ = ["DEFAULT_TIME_LIMIT", "Budget", "Solved", "best_package", "check_seed", "compile_model", "solve_case"]


def compile_model(scenario: Scenario) -> Model:
    return Model.of(shelf_for(scenario))


def check_seed(seed: int) -> int:
    if not isinstance(seed, Integral) or seed < 0:
        raise InputError("seed: give a whole number of 0 or more")
    return seed


@dataclass(frozen=True, eq=False)
class Solved:
    model: Model
    finding: Finding
    trace: Bools
    """The debt sets that the search saw, if there was one."""
    found: Bools
    """The few that have answered some question. Related questions start from these."""

    @classmethod
    def of(cls, model: Model, finding: Finding, trace: Bools | None = None) -> Self:
        return cls(model, finding, pool_of(model) if trace is None else trace, pool_of(model, finding.choice))

    @cached_property
    def deal(self) -> Deal | None:
        return self.finding.choice.deal(self.model) if self.finding.choice else None

    @property
    def status(self) -> Status:
        if self.finding.choice is None:
            return "infeasible" if self.finding.proven else "not_found"
        return "optimal" if self.finding.proven else "feasible"

    def _bound(self) -> float | None:
        finding = self.finding
        if self.deal and finding.proven:
            return self.deal.objective
        # A floor that counts a last resort's penalty says nothing of the objective.
        has_penalty = finding.choice.penalty if finding.choice else self.model.last_resort_penalty
        return finding.bound / self.model.goal.per_dollar if math.isfinite(finding.bound) and not has_penalty else None

    def solution(self) -> Solution:
        deal, bound = self.deal, self._bound()
        return Solution(
            status=self.status,
            objective=deal.objective if deal else None,
            bound=bound,
            gap=round(deal.objective - bound, 8) if deal and bound is not None else None,
            package=deal.package if deal else None,
        )

    def also_found(self, *choices: Choice | None) -> Self:
        sets = np.concatenate([self.found, pool_of(self.model, *choices)])
        first_of_each = {row.tobytes(): place for place, row in reversed(list(enumerate(sets)))}
        more = replace(self, found=sets[sorted(first_of_each.values())])
        if "deal" in self.__dict__:
            more.__dict__["deal"] = self.deal
        return more

    def start_for(self, model: Model, deadline: float) -> Choice | None:
        """The best known for a related question. Scoring the trace pays only where the proof is slow or absent."""
        known = Ranking(model, self.found).best()
        has_time = time.monotonic() < deadline
        without_proof = deadline == -math.inf
        if without_proof or (has_time and not is_small(model)):
            return best_in(model, self.trace, known)
        return known

    def variant(self, model: Model, deadline: float) -> "Solved":
        """A related question, answered."""
        finding = prove_side_question(model, self.start_for(model, deadline), deadline)
        return Solved(model, finding, self.trace, self.found).also_found(finding.choice)

    def any_package(self, model: Model, deadline: float) -> Finding:
        """For a related question that asks only whether there is one. The choice need not be the best."""
        known = self.start_for(model, deadline)
        return Finding(known) if known else prove_score(model, None, deadline, any_will_do=True)


def solve_model(model: Model, seed: int, budget: Budget) -> Solved:
    """The best package and no more. A small case needs no search for that: the proof alone is quicker."""
    check_seed(seed)
    trace, known = None, None
    if not (budget.proof and is_small(model)) or budget.is_past(Phase.LAST):
        run = search(model, seed, budget.until(Phase.SEARCH))
        trace, known = run.sets, Ranking(model, pool_of(model, Ranking(run.model, run.sets).best())).best()
    return Solved.of(model, prove_best(model, known, budget.proof_until(Phase.LAST)), trace)


def solve_case(scenario: Scenario, seed: int, budget: Budget) -> Solved:
    return solve_model(compile_model(scenario), seed, budget)


def best_package(scenario: Scenario, *, seed: int = 0, time_limit: float = DEFAULT_TIME_LIMIT) -> Solution:
    """The best package with its proof, and none of the trade-offs."""
    return solve_case(scenario, seed, Budget(time_limit)).solution()
