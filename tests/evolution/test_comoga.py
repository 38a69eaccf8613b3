import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from refi_advisor.evolution import Comoga, Problem, Real, Settings
from refi_advisor.evolution.comoga import adapted, pareto_rank
from refi_advisor.study import PROBLEMS
from tests.evolution.examples import disc, rows


@settings(derandomize=True, max_examples=60, deadline=None)
@given(arrays(float, st.tuples(st.integers(1, 12), st.integers(0, 4)), elements=st.sampled_from([0, 0.5, 2, np.inf])))
def test_rank_counts_the_dominators(violations):
    expected = [sum(all(other <= one) and any(other < one) for other in violations) for one in violations]
    assert pareto_rank(violations).tolist() == expected


def test_rank_holds_past_256_members():
    assert pareto_rank(np.arange(300.0)[:, None]).tolist() == list(range(300))


@pytest.mark.parametrize(("feasible_share", "expected"), [(0, 0.36), (0.1, 0.4), (0.5, 0.46)])
def test_p_cost_follows_the_two_equations(feasible_share, expected):
    assert adapted(0.4, feasible_share) == pytest.approx(expected)


@pytest.mark.parametrize(("p_cost", "survivor"), [(0, 0.4), (1, 1.0)])
def test_replacement_is_by_cost_or_by_rank_and_spares_the_best_feasible(p_cost, survivor):
    problem = Problem.from_formulas([Real("x", 0, 1)], lambda x: -x[0], {"cap": lambda x: x[0] - 0.5})
    ga = Comoga(problem, Settings(population_size=2), starts=[[0.5]])
    ga.p_cost = p_cost
    ga.offer([[0.4], [1.0]])
    assert rows(ga.feasible) + rows(ga.infeasible) == [(0.5,), (survivor,)]


def test_feedback_holds_one_distinct_population_on_both_sides_of_the_boundary():
    ga = Comoga(disc(), Settings("paper", generations=300))
    history = ga.run().history
    assert set(history.feasible_size + history.infeasible_size) == {100}
    assert len(set(rows(ga.feasible) + rows(ga.infeasible))) == 100
    assert 3 < np.median(history.feasible_size) < 30


@pytest.mark.parametrize("seed", range(3))
def test_ties_in_rank_do_not_sink_g10_to_its_cheapest_corner(seed):
    """With ties among infeasible members broken by cost, no run becomes feasible."""
    ga = Comoga(PROBLEMS["g10"].problem, Settings("paper", evaluations=350_000), seed=seed)
    while ga.stop_reason is None and not len(ga.best):
        ga.step()
    assert len(ga.best) == 1
