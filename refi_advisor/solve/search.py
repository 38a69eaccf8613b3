"""The model searched by a genetic algorithm. A genome is a bit for each undecided debt; the loan follows from it."""

import time
from dataclasses import dataclass

import numpy as np

from refi_advisor.errors import InputError
from refi_advisor.evolution import ALGORITHMS, Binary, Optimiser, Problem, Result, Settings, Solutions
from refi_advisor.model.arrays import Bools, Floats, Indices
from refi_advisor.model.compiled import Model
from refi_advisor.model.scoring import VIOLATIONS
from refi_advisor.solve.neighbours import Neighbourhood

_POPULATION, _CHILDREN = 48, 96
_IMPROVE_EVERY = 2
_FILLED, _NEAR_MISSES = 80, 12
_FEWEST_GENERATIONS, _MOST_GENERATIONS = 6, 120


@dataclass(frozen=True, eq=False)
class Search:
    """What a run saw. Without a loan of any size to search over, there is no run."""

    sets: Bools
    """The debt sets in both populations' traces, row for row with `result.trace`."""
    result: Result | None
    evaluations: int


def _sets(model: Model, genomes: Bools) -> Bools:
    sets = np.tile(model.debts.must_pay, (len(genomes), 1))
    sets[:, model.debts.free] = genomes
    return sets


def violation_scales(model: Model) -> Floats:
    """Dollars to a percentage point of LTV or DTI, so that neither limit drowns the other."""
    loan, income = model.sheet.appraised / 10_000, model.needs.income / 10_000
    return np.array([income if name == "dti" else loan for name in VIOLATIONS])


def _evaluate(model: Model, sums: Floats, scales: Floats) -> tuple[Floats, Floats]:
    score = model.scorer.by_band(sums).score.min(axis=0)
    excess = np.zeros((len(score), len(VIOLATIONS)))
    if len(broken := np.flatnonzero(score == np.inf)):
        score[broken], excess[broken], _, _ = model.scorer.nearest_miss(sums[:, broken], scales)
    return score / model.needs.per_dollar, excess


def _leaders(genomes: Bools) -> Indices:
    """Of genomes in order of merit, the first to pay each debt and the first to keep it."""
    return np.unique(np.concatenate([genomes.argmax(axis=0), genomes.argmin(axis=0)]))


def _by_merit(trace: Solutions) -> Solutions:
    return trace[np.lexsort((trace.objective, trace.total_violation))]


def _near_misses(seen: Solutions) -> Indices:
    """Infeasible sets that score better than everything with less violation: a small repair may make them the best."""
    record = np.minimum.accumulate(seen.objective)
    misses = np.flatnonzero(record[1:] < record[:-1]) + 1
    return misses[:_NEAR_MISSES]


def _screened(model: Model, sums: Floats, candidates: Bools) -> Bools:
    """The best of the candidates, with the best for both values of every debt. Empty if none has a loan."""
    score = model.scorer.by_band(sums).score.min(axis=0)
    order = score.argsort(kind="stable")
    ranked = candidates[order[score[order] < np.inf]]
    return np.concatenate([ranked[_leaders(ranked)], ranked[:_POPULATION]]) if len(ranked) else ranked


def _improve(model: Model, ga: Optimiser, neighbourhood: Neighbourhood, rng: np.random.Generator) -> int:
    """Hand the GA the best small changes to its best sets. Returns how many were scored."""
    seen = _by_merit(ga.trace)
    leaders, feasible = _leaders(seen.genomes), int(seen.feasible.sum())
    others = np.union1d(leaders[leaders < feasible], rng.permutation(feasible)[:_FILLED])
    candidates = neighbourhood.around(seen.genomes[leaders], seen.genomes[_near_misses(seen)], seen.genomes[others])
    best = _screened(model, neighbourhood.sums(candidates), candidates)
    ga.offer(best if len(best) else candidates[: 2 * _CHILDREN])  # Failing all else, their violations guide the search.
    return len(candidates)


def _greedy_sets(model: Model) -> Bools:
    """Debts taken in order of payment freed per dollar: so many of those wanted paid, and so many of the others."""
    wanted, unwanted, freed, *_ = model.debts.parts[:, model.debts.free]
    order = (-freed / (wanted + unwanted + 1)).argsort(kind="stable")
    is_wanted = model.debts.wanted[model.debts.free][order]
    first, second = (side & (side.cumsum() <= np.arange(side.sum() + 1)[:, None]) for side in (is_wanted, ~is_wanted))
    sets: Bools = (first[:, None] | second).reshape(len(first) * len(second), len(order))
    return sets[:, order.argsort()]


def _lead(ga: Optimiser) -> float:
    return float(ga.best.objective[0]) if len(ga.best) else np.inf


def search(model: Model, seed: int, deadline: float, algorithm: str = "two-population") -> Search:
    if algorithm not in ALGORITHMS:
        raise InputError(f"algorithm: choose {' or '.join(ALGORITHMS)}")
    if not model.bands:
        return Search(_sets(model, np.empty((0, int(model.debts.free.sum())), dtype=bool)), None, 0)
    rng, scales = np.random.default_rng(seed), violation_scales(model)
    neighbourhood = Neighbourhood(model, rng)
    genes = [Binary(f"debt {index + 1}") for index in np.flatnonzero(model.debts.free)]
    problem = Problem(genes, lambda rows: _evaluate(model, neighbourhood.sums(rows), scales), VIOLATIONS, list(scales))
    settings = Settings(population_size=_POPULATION, children=_CHILDREN, generations=_MOST_GENERATIONS)
    ga = ALGORITHMS[algorithm](problem, settings, seed=seed, starts=_greedy_sets(model))
    scored, improved, patience = 0, 0, max(_IMPROVE_EVERY, len(genes) // 5)
    while not ga.stop_reason and time.monotonic() < deadline:
        if ga.generation >= max(_FEWEST_GENERATIONS, improved + patience):
            break
        lead = _lead(ga)
        ga.step()
        if ga.generation % _IMPROVE_EVERY == 0 and ga.stop_reason != "exhausted":
            scored += _improve(model, ga, neighbourhood, rng)
        if _lead(ga) < lead:
            improved = ga.generation
    result = ga.result()
    return Search(_sets(model, result.trace.genomes), result, result.evaluations + scored)
