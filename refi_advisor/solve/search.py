"""The model searched by a genetic algorithm, with a local step."""

import time
from dataclasses import dataclass

import numpy as np

from refi_advisor.errors import InputError
from refi_advisor.evolution import ALGORITHMS, Binary, Optimiser, Problem, Result, Settings, Solutions
from refi_advisor.model.arrays import Bools, Indices
from refi_advisor.model.compiled import Model
from refi_advisor.solve.genomes import Genomes, promising_offers
from refi_advisor.solve.neighbours import Neighbourhood

_POPULATION, _CHILDREN = 48, 96
_ALL_AT_ONCE = 9  # Debts. The shortest run scores more sets than so few debts can make.
_IMPROVE_EVERY = 2
_FILLED, _NEAR_MISSES = 80, 12
_FEWEST_GENERATIONS, _MOST_GENERATIONS = 6, 120


@dataclass(frozen=True, eq=False)
class Search:
    """What a run saw. Without a loan of any size to search over, there is no run."""

    model: Model
    """With the offers that the run chose among."""
    sets: Bools
    """The debt sets in both populations' traces, row for row with `result.trace`."""
    result: Result | None
    evaluations: int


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


def _screened(genomes: Genomes, candidates: Bools) -> Bools:
    """The best of the candidates, with the best for both values of every debt. Empty if none has a loan."""
    score = genomes.scores(candidates)
    order = score.argsort(kind="stable")
    ranked = candidates[order[score[order] < np.inf]]
    return np.concatenate([ranked[_leaders(ranked)], ranked[:_POPULATION]]) if len(ranked) else ranked


def _improve(genomes: Genomes, ga: Optimiser, neighbourhood: Neighbourhood, rng: np.random.Generator) -> int:
    """Hand the GA the best small changes to its best sets. Returns how many were scored."""
    seen = _by_merit(ga.trace)
    leaders, feasible = _leaders(seen.genomes), int(seen.feasible.sum())
    others = np.union1d(leaders[leaders < feasible], rng.permutation(feasible)[:_FILLED])
    candidates = neighbourhood.around(seen.genomes[leaders], seen.genomes[_near_misses(seen)], seen.genomes[others])
    best = _screened(genomes, candidates)
    ga.offer(best if len(best) else candidates[: 2 * _CHILDREN])  # Failing all else, their violations guide the search.
    return len(candidates)


def _lead(ga: Optimiser) -> float:
    return float(ga.best.objective[0]) if len(ga.best) else np.inf


def search(model: Model, seed: int, deadline: float, algorithm: str = "two-population") -> Search:
    if algorithm not in ALGORITHMS:
        raise InputError(f"algorithm: choose {' or '.join(ALGORITHMS)}")
    if not len(model.offers):
        return Search(model, np.empty((0, model.debts.count), dtype=bool), None, 0)
    rng = np.random.default_rng(seed)
    genomes = Genomes(promising_offers(model))
    neighbourhood = Neighbourhood(genomes, rng)
    genes = [Binary(f"debt {index + 1}") for index in np.flatnonzero(model.debts.free)]
    problem = Problem(genes, genomes.evaluate, genomes.violations.names, list(genomes.violations.scales))
    settings = Settings(population_size=_POPULATION, children=_CHILDREN, generations=_MOST_GENERATIONS)
    starts = genomes.all() if genomes.width <= _ALL_AT_ONCE else genomes.greedy()
    ga = ALGORITHMS[algorithm](problem, settings, seed=seed, starts=starts)
    scored, improved, patience = 0, 0, max(_IMPROVE_EVERY, len(genes) // 5)
    while not ga.stop_reason and time.monotonic() < deadline:
        if ga.generation >= max(_FEWEST_GENERATIONS, improved + patience):
            break
        lead = _lead(ga)
        ga.step()
        if ga.generation % _IMPROVE_EVERY == 0 and ga.stop_reason != "exhausted":
            scored += _improve(genomes, ga, neighbourhood, rng)
        if _lead(ga) < lead:
            improved = ga.generation
    result = ga.result()
    return Search(genomes.model, genomes.sets(result.trace.genomes), result, result.evaluations + scored)
