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


def _improve(model: Model, ga: Optimiser, neighbourhood: Neighbourhood, rng: np.random.Generator) -> int:
    """Hand the GA the best small changes to its best sets, for both values of every debt. Returns the sets scored."""
    seen = _by_merit(ga.trace)
    leaders = _leaders(seen.genomes)
    feasible = int(seen.feasible.sum())
    others = np.union1d(
        leaders[leaders < feasible], rng.integers(0, min(feasible, 400), 48) if feasible else leaders[:0]
    )
    candidates = neighbourhood.around(seen.genomes[leaders], seen.genomes[others])
    score = model.scorer.by_band(neighbourhood.sums(candidates)).score.min(axis=0)
    order = score.argsort(kind="stable")
    ranked = candidates[order[score[order] < np.inf]]
    if len(ranked):
        ga.offer(np.concatenate([ranked[_leaders(ranked)], ranked[:_POPULATION]]))
    else:
        ga.offer(candidates[: 2 * _CHILDREN])  # Single changes come first, and their violations guide the search.
    return len(candidates)


def _starts(model: Model) -> Bools:
    """The client's wishes, and the debts taken in order of payment freed per dollar, stopping at each in turn."""
    wanted, unwanted, freed, *_ = model.debts.parts[:, model.debts.free]
    rank = (-freed / (wanted + unwanted + 1)).argsort(kind="stable").argsort()
    greedy = rank < np.arange(len(rank) + 1)[:, None]
    return np.concatenate([greedy, greedy & model.debts.wanted[model.debts.free]])


def search(model: Model, seed: int, deadline: float, algorithm: str = "two-population") -> Search:
    if algorithm not in ALGORITHMS:
        raise InputError(f"algorithm: choose {' or '.join(ALGORITHMS)}")
    if not model.bands:
        return Search(_sets(model, np.empty((0, int(model.debts.free.sum())), dtype=bool)), None, 0)
    rng, scales = np.random.default_rng(seed), violation_scales(model)
    neighbourhood = Neighbourhood(model, rng)
    genes = [Binary(f"debt {index + 1}") for index in np.flatnonzero(model.debts.free)]
    problem = Problem(genes, lambda rows: _evaluate(model, neighbourhood.sums(rows), scales), VIOLATIONS, list(scales))
    settings = Settings(population_size=_POPULATION, children=_CHILDREN, generations=6 if len(genes) <= 22 else 24)
    ga = ALGORITHMS[algorithm](problem, settings, seed=seed, starts=_starts(model))
    scored = 0
    while not ga.stop_reason and time.monotonic() < deadline:
        ga.step()
        if ga.generation % _IMPROVE_EVERY == 0 and ga.stop_reason != "exhausted":
            scored += _improve(model, ga, neighbourhood, rng)
    result = ga.result()
    return Search(_sets(model, result.trace.genomes), result, result.evaluations + scored)
