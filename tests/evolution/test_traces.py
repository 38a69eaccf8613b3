"""The trace and the history, against a full log kept beside them."""

import tracemalloc

import numpy as np
import pytest

from refi_advisor.evolution import ALGORITHMS, Origin, Settings, Solutions, TwoPopulation
from tests.evolution.examples import EVERY_METHOD, Knapsack, disc, rows


def logged(problem, settings, algorithm="two-population"):
    batches = []
    result = ALGORITHMS[algorithm](problem, settings, watch=batches.append).run()
    return result, Solutions.join(batches)


@pytest.mark.parametrize(("algorithm", "preset"), EVERY_METHOD)
def test_the_trace_holds_each_solution_once_as_first_seen(algorithm, preset):
    result, log = logged(disc(), Settings(preset, generations=20), algorithm)
    first, trace = {}, result.trace
    for genome, generation in zip(rows(log), log.generation, strict=True):
        first.setdefault(genome, generation)
    assert list(zip(rows(trace), trace.generation, strict=True)) == list(first.items())
    excess = (trace.genomes[:, :2] ** 2).sum(axis=1) - 1
    assert trace.objective == pytest.approx(trace.genomes.sum(axis=1))
    assert trace.violations[:, 0] == pytest.approx(np.maximum(excess, 0))
    assert trace.slack[:, 0] == pytest.approx(np.maximum(-excess, 0))


def test_a_full_trace_keeps_the_best_and_the_best_with_each_value_of_each_gene():
    result, log = logged(Knapsack(30).problem, Settings(generations=100, trace_size=100))
    for feasible, measure in [(True, lambda each: -each.objective), (False, lambda each: each.total_violation)]:
        kept, seen = result.trace[result.trace.feasible == feasible], log[log.feasible == feasible]
        assert len(kept) == 100 < len(seen)
        assert sorted(measure(kept))[:15] == sorted(measure(seen))[:15]
        for gene in range(30):
            for value in (False, True):
                best = [measure(each)[each.genomes[:, gene] == value].min() for each in (kept, seen)]
                assert best[0] == best[1]


def test_a_full_trace_keeps_bargains_far_from_the_boundary():
    result, log = logged(disc(), Settings(generations=200, trace_size=400))
    for easing in (0.001, 0.01, 0.1, 1):
        kept = result.trace.objective[result.trace.excess[:, 0] <= easing * 2**0.25].min()
        assert kept <= log.objective[log.excess[:, 0] <= easing].min() < result.objective


def test_memory_does_not_follow_the_evaluations():
    def peak(generations):
        tracemalloc.start()
        TwoPopulation(disc(), Settings(generations=generations, trace_size=200)).run()
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(600) < 1.3 * peak(150)


@pytest.mark.parametrize(("algorithm", "preset"), EVERY_METHOD)
def test_history_matches_statistics_taken_by_hand(algorithm, preset):
    batches, states = [], []
    chosen = Settings(preset, population_size=21, near_feasible=0.05)
    ga = ALGORITHMS[algorithm](disc(maximise=True), chosen, watch=batches.append)
    for _ in range(140):
        ga.step()
        states.append((ga.feasible, ga.infeasible))
    log, history = Solutions.join(batches), ga.history
    assert history.to_feasible.sum() > 0 < history.to_infeasible.sum()
    for generation, (feasible, infeasible) in enumerate(states, 1):
        born = log[log.generation == generation]
        expected = {
            "to_infeasible": sum(~born.feasible & (born.origin == Origin.FEASIBLE_PARENT)),
            "to_feasible": sum(born.feasible & (born.origin == Origin.INFEASIBLE_PARENT)),
            "near_feasible": sum(infeasible.excess[:, 0] <= 0.05),
            "evaluations": np.count_nonzero(log.generation <= generation),
        }
        if len(feasible):
            expected["best_objective"] = max(feasible.objective)
            expected["feasible_median"] = np.median(feasible.objective)
            expected["feasible_slack"] = -feasible.excess.mean()
        if len(infeasible):
            expected["infeasible_variance"] = np.var(infeasible.objective)
            expected["mean_violation"] = infeasible.excess.mean()
            expected["least_violation"] = infeasible.excess.min()
        assert {name: getattr(history, name)[generation] for name in expected} == pytest.approx(expected)
