import numpy as np
import pytest

from refi_advisor.evolution import Binary, Problem, Real, Settings, TwoPopulation, optimise
from tests.evolution.examples import disc


def test_formulas_give_signed_excess_with_equalities_inside_their_tolerance():
    problem = Problem.from_formulas(
        [Real("a", 0, 9), Binary("b")],
        lambda x: x[0] * 2 + x[1],
        {"cap": lambda x: x[0] - 4},
        {"sum": lambda x: x[0] + x[1] - 3},
        tolerance=0.5,
    )
    objective, excess = problem.score(np.array([[2.0, 1], [7, 0], [0, 0]]))
    assert problem.constraints == ("cap", "sum")
    assert objective.tolist() == [5, 14, 0]
    assert excess.tolist() == [[-2, -0.5], [3, 3.5], [-4, 2.5]]


def test_formulas_can_do_arithmetic_on_an_all_binary_problem():
    problem = Problem.from_formulas([Binary("a"), Binary("b")], lambda x: x[0] - x[1] - x[1])
    assert optimise(problem).objective == -2


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: Real("x", 2, 1), "variable x"),
        (lambda: Real("x", 0, np.inf), "variable x"),
        (lambda: Real("x", np.nan, 1), "variable x"),
        (lambda: Problem([(0, 1)], print), "Binary"),
        (lambda: Problem([], print, ["a", "a"]), "own name"),
        (lambda: Problem([], print, ["a"], scales=[0]), "scales"),
        (lambda: Problem([], print, ["a"], scales=[1, 1]), "scales"),
        (lambda: disc(tolerance=-1), "tolerance"),
        (lambda: optimise(disc(lambda x: x.sum())), "objective: return one value a solution"),
        (lambda: optimise(disc(lambda x: x[0] <= 1)), "not a comparison"),
        (lambda: optimise(Problem([Binary("a")], lambda g: (g[:, 0], g[:, 0]), ["c"])), "evaluate: return shapes"),
        (lambda: optimise(disc(), algorithm="annealing"), "two-population or comoga"),
        (lambda: Settings(population_size=1, children=2.5), "population_size.*\nchildren"),
        (lambda: Settings(preset="fast"), "tuned or paper"),
        (lambda: TwoPopulation(disc(), starts=[[0, 0]]), "rows of 3"),
        (lambda: TwoPopulation(disc(), starts=[[0, 3, 0]]), "variable y"),
        (lambda: TwoPopulation(disc()).offer([[0, 0, 0.5]]), "variable flag"),
    ],
)
def test_a_mistake_is_named(attempt, message):
    with pytest.raises(ValueError, match=message):
        attempt()
