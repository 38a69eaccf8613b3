"""Small made-up cases for the tests."""

import json
import random
from pathlib import Path

from refi_advisor import Scenario, load

CASES = Path(__file__).parent / "cases"
ANSWERS = {row["case"]: row for row in map(json.loads, (CASES / "answers.jsonl").read_text().splitlines())}
GOALS = ["wishes", "lowest_payment", "lowest_cost", "most_cash"]


def known_case(name):
    return load(CASES / f"{name}.json")


def plain_program(**changes):
    return {
        "min_loan": 10_000,
        "max_loan": 1_000_000,
        "ltv_limits": [{"loan_up_to": None, "max_pct": 80}],
        "dti_limits": [{"loan_up_to": None, "max_pct": 45}],
        "rates": {"ltv_up_to_pct": [None], "loan_up_to": [None], "rate_pct": [[6]]},
    } | changes


def plain_case(**changes):
    return {
        "as_of": "2026-06-01",
        "borrower": {"monthly_income": 10_000, "credit_score": 780},
        "property": {"appraised_value": 400_000},
        "mortgages": [{"balance": 200_000, "monthly_payment": 1400, "rate_pct": 7}],
        "program": plain_program(),
    } | changes


def scenario(**changes):
    return Scenario.model_validate(plain_case(**changes))


def _edges(rng, choices):
    edges = sorted(rng.sample(choices, rng.randint(1, 3)))
    return [*edges, None] if rng.random() < 0.8 else edges


def pocket_case(seed, debts=None):
    """A case in pocket money, so that every loan up to $300 can be tried. Half use round sums that land on edges."""
    rng = random.Random(seed)
    grain = rng.choice([1, 1, 100, 500])

    def money(low, high):
        return rng.randint(int(low * 100) // grain, int(high * 100) // grain) * grain / 100

    count = rng.randint(0, 6) if debts is None else debts
    ltv_edges, loan_edges = _edges(rng, [50, 60, 75, 80, 90]), _edges(rng, [100, 120, 150, 180, 250])
    rates = [None, 0, 3, 6, 6.875, 9.99, 12, 18, 24, 30]
    request = rng.choice([0, money(0, 40)])
    program = {
        "payment": rng.choice(["amortizing", "amortizing", "interest_only"]),
        "term_months": rng.choice([1, 12, 36, 36, 60, 60, 180, 360]),
        "fees": money(0, 6),
        "points_amount": rng.choice([0, 0, money(0, 5)]),
        "points_pct": rng.choice([0, 0, 1, 2.5, 0.875, -1.25, -3]),
        "min_loan": rng.choice([0, 10, 10, 110]),
        "max_loan": rng.choice([150, 280, 280]),
        "whole_dollars": rng.random() < 0.25,
        "ltv_limits": [{"loan_up_to": e, "max_pct": rng.choice([70, 80, 95])} for e in _edges(rng, [120, 160, 260])],
        "dti_limits": [{"loan_up_to": e, "max_pct": rng.choice([40, 45, 50])} for e in _edges(rng, [120, 170, 260])],
    }
    if rng.random() < 0.8:
        grid = [[rng.choice(rates) for _ in loan_edges] for _ in ltv_edges]
        program["rates"] = {"ltv_up_to_pct": ltv_edges, "loan_up_to": loan_edges, "rate_pct": grid}
    else:
        program["ladder"] = [{"rate_pct": rate, "points_pct": rng.randint(-24, 24) / 8} for rate in (5, 8, 14)]
        program["point_adjustments"] = [
            {"name": "By LTV", "ltv_up_to_pct": ltv_edges, "points_pct": [rng.randint(0, 16) / 8 for _ in ltv_edges]}
        ]
    if rng.random() < 0.25:
        program["upfront_premiums"] = [{"name": "Premium", "premium_pct": rng.choice([0, 1.75, 3.3])}]
        program["premium_in_ltv"] = rng.random() < 0.5
        program["mortgage_insurance"] = [{"loan_over": rng.choice([0, 130]), "annual_pct": 5, "months": 18}]
    return Scenario.model_validate(
        {
            "borrower": {"monthly_income": rng.choice([20, 30, 40, 60, 500]), "other_monthly_obligations": money(0, 1)},
            "property": {"appraised_value": rng.choice([200, 250, money(150, 280)])},
            "mortgages": [
                {
                    "balance": money(10, 70),
                    "monthly_payment": money(1, 2),
                    "pay_off": rng.random() < 0.75,
                    "rate_pct": 4,
                }
                for _ in range(rng.randint(0, 2))
            ],
            "debts": [
                {
                    "balance": money(0, 240 / max(count, 5)),
                    "monthly_payment": rng.randint(0, 2400 // max(count, 5)) / 100,
                    "apr_pct": rng.choice([0, 5, 24]),
                    "preference": rng.choices(["pay", "keep", "must_pay", "must_keep"], [12, 5, 1, 1])[0],
                    "dti_payment": rng.choice([None] * 6 + [0, 1.5]),
                }
                for _ in range(count)
            ],
            "cash_requested": request,
            "cash_minimum": rng.choice([0, 0, round(request / 2, 2), request]),
            "cash_to_close": rng.choice([0, 0, 0, 10]),
            "goal": {
                "kind": rng.choice(["wishes", *GOALS]),
                "cash_divisor": rng.choice([1000, 1000, 1, 0.25, 7.5]),
                "horizon_months": rng.choice([1, 24, 60]),
            },
            "program": program,
        }
    )
