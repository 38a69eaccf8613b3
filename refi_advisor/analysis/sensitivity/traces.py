"""For analysts: what both populations saw, and the packages that nothing seen beats on all counts."""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from refi_advisor.analysis.best_package import DEFAULT_TIME_LIMIT, Budget, Solved, check_seed, with_choices
from refi_advisor.analysis.options.alternatives import alternatives
from refi_advisor.analysis.results import Alternative
from refi_advisor.evolution import Origin
from refi_advisor.model.arrays import DTI_FREED, PAYMENTS_FREED, UNWANTED, WANTED, Bools
from refi_advisor.model.compiled import Model, compile_model
from refi_advisor.model.package import Deal, Package, Record
from refi_advisor.model.scoring import VIOLATIONS
from refi_advisor.schema import Scenario
from refi_advisor.solve.proof import prove_best, prove_reversals
from refi_advisor.solve.ranking import Ranking
from refi_advisor.solve.search import search, violation_scales

_MOST_ON_FRONTIER = 150


@dataclass(frozen=True)
class SearchTrace:
    """Two tables, each as columns by name, ready for a DataFrame."""

    solutions: dict[str, list[Any]]
    generations: dict[str, list[Any]]


def _figures(model: Model, sets: Bools, feasible: Bools) -> dict[str, list[Any]]:
    """A feasible set is shown at its best loan, and an infeasible one at the loan that comes nearest to working."""
    scorer, sheet, needs, sums = model.scorer, model.sheet, model.needs, model.debts.sums(sets)
    best, best_band = scorer.best(sums)
    miss = scorer.nearest_miss(sums, violation_scales(model))
    base, band = np.where(feasible, best.loan, miss.loan), np.where(feasible, best_band, miss.band)
    payment = scorer.payment(base[None])[band, np.arange(len(band))]
    loan = scorer.with_premium(base[None])[0]
    liens = (loan if model.scenario.program.premium_in_ltv else base) + sheet.kept_balance
    return {
        "debts_paid_total": ((sums[WANTED] + sums[UNWANTED]) / 100).tolist(),
        "loan_amount": (loan / 100).tolist(),
        "total_monthly": ((payment + needs.monthly_before_loan - sums[PAYMENTS_FREED]) / 100).tolist(),
        "ltv_pct": (100 * liens / sheet.appraised).tolist(),
        "dti_pct": (100 * (payment + needs.dti_before_loan - sums[DTI_FREED]) / needs.income).tolist(),
        "ltv_limit_pct": [sheet.ltv_limit_pct(model.bands[index].high) for index in band],
        "dti_limit_pct": [model.bands[index].terms.dti_limit_pct for index in band],
    }


def search_trace(scenario: Scenario, seed: int = 0, *, algorithm: str = "two-population") -> SearchTrace:
    """The run that `advise` makes with this seed. Violations are in dollars. Without a run, both are empty."""
    model = compile_model(scenario)
    run = search(model, check_seed(seed), Budget().until(0.25), algorithm)
    if run.result is None:
        return SearchTrace({}, {})
    trace, history = run.result.trace, run.result.history
    solutions = {
        "population": ["feasible" if works else "infeasible" for works in trace.feasible],
        "generation": trace.generation.tolist(),
        "origin": [Origin(origin).name.lower() for origin in trace.origin],
        "debts_paid": [" ".join(map(str, np.flatnonzero(paid) + 1)) for paid in run.sets],
        "objective": trace.objective.tolist(),
        **_figures(model, run.sets, trace.feasible),
        **{f"{name}_violation": column.tolist() for name, column in zip(VIOLATIONS, trace.violations.T, strict=True)},
    }
    generations = {field.name: getattr(history, field.name).tolist() for field in fields(history)}
    return SearchTrace(solutions, {"generation": list(range(len(history.evaluations))), **generations})


class FrontierPoint(Record):
    objective: float
    package: Package


def _undominated(costs: Any) -> list[int]:
    kept: list[int] = []
    for row in np.lexsort(costs.T[::-1]).tolist():
        if not (costs[kept] <= costs[row]).all(axis=1).any():
            kept.append(row)
    return kept


def frontier(scenario: Scenario, *, seed: int = 0, time_limit: float = DEFAULT_TIME_LIMIT) -> list[FrontierPoint]:
    """Packages that none seen beats on the goal, the monthly outlay and the cash at once, best first.

    It is drawn from the traces and the proof, and thinned evenly to about 150.
    """
    model, budget = compile_model(scenario), Budget(time_limit)
    seen = Ranking(model, search(model, check_seed(seed), budget.until(0.25)).sets)
    best = prove_best(model, seen.best(), budget.until(0.5))
    if best.choice is None:
        return []
    reversals = prove_reversals(model, best, seen.reversals(best.choice.paid), budget.until(0.6))
    pool = with_choices(model, seen.pool, best.choice, *(each.choice for each in reversals.values()))
    seen = Ranking(model, pool)
    rows = _undominated(np.stack([seen.scores, seen.monthly, -seen.cash()], axis=1))
    deals = [seen.choice(row).deal(model) for row in rows[:: len(rows) // _MOST_ON_FRONTIER + 1]]
    found: list[Alternative | Deal] = [*alternatives(Solved(model, best, pool), budget.until(0.85)), *deals]
    costs = np.array([(each.objective, each.package.total_monthly, -each.package.cash_out) for each in found])
    return [FrontierPoint(objective=found[row].objective, package=found[row].package) for row in _undominated(costs)]
