"""What every algorithm and preset must do."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from refi_advisor.evolution import ALGORITHMS, Origin, Problem, Real, Settings, optimise
from tests.evolution.examples import EVERY_METHOD, Knapsack, disc, rows

every_method = pytest.mark.parametrize(("algorithm", "preset"), EVERY_METHOD)
every_algorithm = pytest.mark.parametrize("algorithm", ALGORITHMS)


@every_method
def test_finds_a_known_optimum_and_spends_exactly_the_budget(algorithm, preset):
    result = optimise(disc(), Settings(preset, evaluations=12_345), algorithm=algorithm)
    assert result.objective == pytest.approx(-np.sqrt(2), abs=0.02)
    assert result.objective == result.point.sum()
    assert result.point[0] ** 2 + result.point[1] ** 2 <= 1
    assert (result.evaluations, result.stop_reason) == (12_345, "evaluations")


@every_method
def test_the_seed_decides_the_run(algorithm, preset):
    def trace(seed):
        return rows(optimise(disc(), Settings(preset, generations=5), algorithm=algorithm, seed=seed).trace)

    assert trace(1) == trace(1) != trace(2)


@every_method
@pytest.mark.parametrize("limit", [-1, 1])
def test_either_population_may_stay_empty(algorithm, preset, limit):
    problem = Problem.from_formulas([Real("x", 0, 1)], lambda x: x[0], {"cap": lambda x: x[0] - limit})
    result = optimise(problem, Settings(preset, generations=20), algorithm=algorithm)
    assert set(result.trace.feasible) == {limit > 0}
    assert (result.objective is None) == (result.point is None) == (limit < 0)
    assert np.isnan(result.history.mean_violation if limit > 0 else result.history.best_objective).all()
    assert (result.generations, result.stop_reason) == (20, "generations")


@every_method
@pytest.mark.filterwarnings("error")
def test_an_undefined_value_is_infeasible(algorithm, preset):
    problem = Problem.from_formulas(
        [Real("x", 0, 1), Real("y", 0, 1), Real("fixed", 3, 3)],
        lambda x: np.where(x[0] < 0.5, np.nan, x[0] + x[1]),
        {"hole": lambda x: np.where(x[1] < 0.25, np.nan, np.where(x[1] > 0.9, np.inf, -1))},
    )
    result = optimise(problem, Settings(preset, generations=100), algorithm=algorithm)
    assert 0.75 <= result.objective < 0.8
    assert (result.trace.genomes[:, 2] == 3).all()


@every_method
def test_starts_and_offers_join_the_population_that_their_feasibility_gives(algorithm, preset):
    ga = ALGORITHMS[algorithm](disc(), Settings(preset), starts=[[-0.7, -0.7, 0]])
    assert rows(ga.best) == [(-0.7, -0.7, 0)]
    ga.step()
    ga.offer([[-0.7071, -0.7071, 0], [-0.7072, -0.7072, 0]])
    assert rows(ga.feasible)[0] == (-0.7071, -0.7071, 0)
    assert rows(ga.infeasible)[0] == (-0.7072, -0.7072, 0)
    assert ga.trace.generation[ga.trace.origin == Origin.OFFERED].tolist() == [0, 1, 1]
    assert (ga.history.best_objective[-1], ga.history.evaluations[-1]) == (-1.4142, ga.evaluations)
    assert ga.result().stop_reason == "caller"


@every_method
@pytest.mark.parametrize("evaluations", [1, 51, 333])
@pytest.mark.parametrize("problem", [disc(), Knapsack(0).problem, Knapsack(1).problem, Knapsack(30).problem])
def test_the_smallest_sizes_work(algorithm, preset, evaluations, problem):
    chosen = Settings(preset, population_size=2, children=2, evaluations=evaluations, trace_size=1)
    result = optimise(problem, chosen, algorithm=algorithm)
    assert result.evaluations == evaluations or result.stop_reason == "exhausted"
    assert 1 <= len(result.trace) <= 2


@every_algorithm
@settings(derandomize=True, max_examples=20, deadline=None)
@given(items=st.integers(0, 10), seed=st.integers(0, 999), room=st.floats(0, 1))
def test_a_small_binary_space_is_exhausted_without_a_repeat(algorithm, items, seed, room):
    knapsack = Knapsack(items, seed, room)
    result = optimise(knapsack.problem, algorithm=algorithm, seed=seed)
    assert len(knapsack.scored) == len(set(knapsack.scored)) == 2**items == result.evaluations
    assert (result.objective, result.stop_reason) == (knapsack.brute_force(), "exhausted")


@every_algorithm
def test_a_large_binary_space_gets_no_repeat_even_from_the_caller(algorithm):
    knapsack = Knapsack(200)
    ga = ALGORITHMS[algorithm](knapsack.problem, Settings(generations=20), starts=np.zeros((3, 200)))
    while not ga.stop_reason:
        ga.step()
        assert len(ga.offer(ga.feasible.genomes)) == 0
        members = rows(ga.feasible) + rows(ga.infeasible)
        assert len(members) == len(set(members))
    assert rows(ga.trace) == knapsack.scored
    assert len(set(knapsack.scored)) == ga.evaluations


@every_algorithm
def test_a_knapsack_is_solved_from_a_small_part_of_its_space(algorithm):
    knapsack = Knapsack(17)
    assert (
        optimise(knapsack.problem, Settings(evaluations=4000), algorithm=algorithm).objective == knapsack.brute_force()
    )
