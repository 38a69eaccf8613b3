import numpy as np
import pytest

from refi_advisor.evolution import Binary, Origin, Problem, Real, Settings, Solutions, TwoPopulation, optimise
from refi_advisor.evolution.selection import proportional
from refi_advisor.evolution.variation import BitVariation, PaperVariation
from tests.evolution.examples import Knapsack, disc, rows


@pytest.mark.parametrize("preset", ["tuned", "paper"])
@pytest.mark.parametrize("variable", [Real("x", 0, 1), Binary("x")])
def test_the_objective_has_no_say_in_the_infeasible_population(preset, variable):
    def trace(sign):
        problem = Problem.from_formulas([variable] * 20, lambda x: sign * x[0], {"never": lambda x: 1 + x[1:].sum(0)})
        return rows(optimise(problem, Settings(preset, generations=30)).trace)

    assert trace(1) == trace(-1)


@pytest.mark.parametrize("preset", ["tuned", "paper"])
@pytest.mark.parametrize("problem", [disc(), Knapsack(30).problem])
def test_each_population_is_ranked_by_its_own_measure_and_keeps_its_best(preset, problem):
    ga = TwoPopulation(problem, Settings(preset, population_size=20))
    for _ in range(30):
        ga.step()
        assert (ga.feasible.excess <= 0).all()
        assert (ga.infeasible.excess > 0).any(axis=1).all()
        assert (np.diff(problem.cost(ga.feasible.objective)) >= 0).all()
        assert (np.diff(ga.infeasible.total_violation) >= 0).all()
        assert ga.feasible.objective[0] == ga.best.objective[0]
        assert max(len(ga.feasible), len(ga.infeasible)) <= 20


def test_scales_decide_which_violation_is_smaller():
    def least_violating(scales):
        problem = Problem([Binary("a")], lambda g: (g[:, 0], np.where(g, [1000, 0], [0, 10])), ["ltv", "dti"], scales)
        return rows(TwoPopulation(problem).infeasible)[0]

    assert least_violating([1, 1]) == (False,)
    assert least_violating([1000, 1]) == (True,)


def test_equalities_are_met_by_repair():
    problem = Problem.from_formulas(
        [Real(name, -2, 2) for name in "xyz"],
        lambda x: x[0] + x[1] + x[2],
        equalities={"sphere": lambda x: (x**2).sum(axis=0) - 1, "plane": lambda x: x[2]},
        tolerance=1e-5,
    )
    result = optimise(problem, Settings(evaluations=30_000))
    assert result.objective == pytest.approx(-np.sqrt(2), abs=1e-3)
    assert result.trace[result.trace.feasible].origin[0] == Origin.REPAIR


def test_a_stalled_search_starts_again_and_keeps_its_best():
    result = optimise(disc(), Settings(population_size=20, generations=400))
    assert np.nanmax(np.diff(result.history.best_objective)) > 0.01
    assert result.objective == pytest.approx(-np.sqrt(2), abs=1e-7)


def test_the_paper_preset_has_the_appendix_sizes_and_takes_turns():
    ga = TwoPopulation(disc(), Settings("paper"))
    assert (ga.settings.generations, len(ga.feasible), len(ga.infeasible)) == (10_000, 50, 50)
    for _ in range(4):
        ga.step()
    assert ga.history.children_of_feasible.tolist() == [0, 50, 0, 50, 0]
    assert ga.history.children_of_infeasible.tolist() == [0, 0, 50, 0, 50]


def test_the_paper_preset_gives_up_after_5000_attempts_and_an_empty_population_misses_its_turn():
    ga = TwoPopulation(Knapsack(30, room=-1).problem, Settings("paper", generations=3))
    assert ga.evaluations == 5000 + 50
    assert ga.run().history.children_of_infeasible.tolist() == [0, 50, 50, 50]


def test_the_paper_preset_draws_from_the_appendix_pools_kept_by_hand(monkeypatch):
    batches, wheels = [], []

    def watched(rng, fitness, count):
        wheels.append(sorted(fitness))
        return proportional(rng, fitness, count)

    monkeypatch.setattr("refi_advisor.evolution.two_population.proportional", watched)
    ga = TwoPopulation(disc(), Settings("paper"), watch=batches.append)
    infeasible_pool = ga.infeasible
    for _ in range(20):
        elite = ga.feasible[:1]
        ga.step()
        pool = Solutions.join([infeasible_pool, batches[-1][~batches[-1].feasible]])
        assert wheels[-1] == sorted(pool.violations.sum(axis=1))
        assert set(rows(ga.infeasible)) <= set(rows(pool))
        population = ga.infeasible
        ga.step()
        assert rows(ga.infeasible) == rows(population)
        infeasible_pool = Solutions.join([population, batches[-1][~batches[-1].feasible]])
        pool = Solutions.join([elite, *batches[-2:]])
        assert set(rows(ga.feasible)) <= set(rows(pool[pool.feasible]))
        assert len(ga.feasible) == min(pool.feasible.sum(), 50)


def test_the_paper_presets_violation_can_rise_as_it_does_in_the_papers_tables():
    history = optimise(disc(), Settings("paper", generations=100)).history
    assert np.diff(history.mean_violation).max() > 0


def test_proportional_selection_follows_the_lead_over_the_worst():
    rng = np.random.default_rng(0)
    chosen = proportional(rng, np.array([-1, 1, 2, np.inf]), 40_000)
    assert np.bincount(chosen, minlength=4) / 40_000 == pytest.approx([0.75, 0.25, 0, 0], abs=0.01)
    assert set(proportional(rng, np.ones(3), 100)) == {0, 1, 2}


def breed(kind, variable, parent, mate, progress=0.0):
    variation = kind(Problem([variable] * len(parent), print), np.random.default_rng(0))
    return variation.breed(np.array([parent, mate]), np.zeros(40_000, int), np.ones(40_000, int), progress)


def test_paper_crossover_is_at_one_point_four_times_in_ten():
    children = breed(PaperVariation, Real("x", 0, 1), [0.0] * 5, [1.0] * 5, progress=1)
    assert (np.diff(children) >= 0).all()
    assert np.bincount(children.sum(axis=1).astype(int)) / 40_000 == pytest.approx([0.6, 0.1, 0.1, 0.1, 0.1], abs=0.01)


@pytest.mark.parametrize("progress", [0, 0.5, 0.9])
def test_paper_mutation_changes_one_gene_by_michalewicz_formula(progress):
    steps = np.abs(breed(PaperVariation, Real("x", -1, 1), [0.0] * 5, [0.0] * 5, progress))
    power = (1 - progress) ** 2
    assert np.bincount((steps > 0).sum(axis=1)) / 40_000 == pytest.approx([0.6, 0.4], abs=0.01)
    assert steps[steps > 0].mean() == pytest.approx(power / (1 + power), rel=0.03)  # The mean of 1 - r ** power.


def test_bit_mutation_is_one_flip_or_one_swap():
    parent = [True] * 3 + [False] * 7
    children = breed(BitVariation, Binary("x"), parent, parent)
    changes = set(zip((children != parent).sum(axis=1), children.sum(axis=1), strict=True))
    assert changes == {(1, 2), (1, 4), (2, 3)}
