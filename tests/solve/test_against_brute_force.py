import random

import pytest

from refi_advisor import Scenario, advise
from refi_advisor.analysis.best_package import Budget, solve_case
from refi_advisor.analysis.what_if.figures_changed import EASINGS
from refi_advisor.schema import program_names
from refi_advisor.solve import proof, score_to_beat
from tests.brute_force import BruteForce, c
from tests.made_up import GOALS, pocket_case


def standing(objective, package):
    return package and (pytest.approx(objective, abs=1e-7), c(package.total_monthly), c(package.loan_amount))


def check_advice(scenario, truth):
    advice = advise(scenario)
    assert advice.status == ("optimal" if truth.best else "infeasible")
    assert standing(advice.objective, advice.package) == truth.optimum()
    for cost in advice.reduced_costs:
        assert cost.proven
        assert standing(cost.objective, cost.package) == truth.optimum(cost.debt, cost.action == "pay")
    return advice


@pytest.mark.parametrize("seed", [*range(150), 1399])  # The last has a lender credit just past a gap in the sheet.
def test_package_and_reduced_costs(seed):
    scenario = pocket_case(seed)
    check_advice(scenario, BruteForce(scenario, 300))


@pytest.mark.parametrize("seed", range(25))
def test_shadow_prices(seed):
    scenario = pocket_case(seed)
    for price in advise(scenario).shadow_prices:
        truth = BruteForce(EASINGS[price.constraint].apply(scenario, price.step), 420)
        assert price.proven
        assert standing(price.objective, price.package) == truth.optimum()


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("treated_as_large", [False, True])
def test_proof_without_a_search(seed, treated_as_large, monkeypatch):
    scenario = pocket_case(seed, debts=10)
    if treated_as_large:
        monkeypatch.setattr(score_to_beat, "SMALL_CASE", 0)
        monkeypatch.setattr(proof, "SMALL_CASE", 0)
    solution = solve_case(scenario, 0, Budget()).solution()
    assert standing(solution.objective, solution.package) == BruteForce(scenario, 300).optimum()


def household(program, goal, seed):
    rng = random.Random(f"{program} {goal} {seed}")
    value = rng.choice([125_000, 150_000, 173_500])
    return Scenario.model_validate(
        {
            "as_of": "2026-06-01",
            "borrower": {
                "monthly_income": rng.randint(3000, 4500),
                "credit_score": rng.choice([660, 699, 700, 779, 780]),
                "va_status": rng.choice(["first_use", "later_use", "exempt"]),
            },
            "property": {
                "appraised_value": value,
                "property_type": rng.choice(["house", "condo"]),
                "units": rng.choice([1, 1, 2]),
            },
            "mortgages": [{"balance": round(value * rng.uniform(0.5, 0.62), 2), "monthly_payment": 560, "rate_pct": 5}],
            "debts": [
                {
                    "balance": rng.randint(100_000, 1_500_000) / 100,
                    "monthly_payment": rng.randint(150, 420),
                    "apr_pct": rng.choice([3, 9, 11]),
                    "preference": rng.choice(["pay", "pay", "keep"]),
                }
                for _ in range(4)
            ],
            "cash_requested": rng.choice([30_000, 45_000]) if goal == "most_cash" else rng.choice([0, 5000]),
            "goal": {"kind": goal, "horizon_months": rng.choice([24, 84])},
            "program": program,
        }
    )


@pytest.mark.parametrize("goal", GOALS)
@pytest.mark.parametrize("program", program_names())
def test_every_goal_under_every_shipped_program(program, goal):
    scenario = household(program, goal, 0)
    advice = check_advice(scenario, BruteForce(scenario, scenario.property.appraised_value))
    assert advice.package.loan_amount % 1 == 0
