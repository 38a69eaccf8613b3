"""Made-up cases of several shapes, for benchmarks. The same arguments give the same case."""

import random
from typing import Any

SHAPES = ("ltv", "dti", "both", "second_lien", "mixed_wishes", "rate_cliff", "tight", "roomy")
# Name, typical balance, range of rates, range of payment as a share of the balance.
_KINDS = (
    ("Credit card", 6000, (18, 30), (0.022, 0.035)),
    ("Store card", 1200, (25, 30), (0.03, 0.09)),
    ("Auto loan", 16000, (4, 12), (0.019, 0.05)),
    ("Personal loan", 9000, (9, 22), (0.025, 0.07)),
    ("Student loan", 14000, (4, 8), (0.009, 0.014)),
    ("Medical bill", 1500, (0, 0), (0.04, 0.1)),
)


def _debt(rng: random.Random, number: int, places: int, mixed: bool, scale: float) -> dict[str, Any]:
    name, typical, rates, shares = rng.choice(_KINDS)
    balance = round(scale * typical * rng.lognormvariate(0, 0.7), places)
    wishes = {"pay": 11, "keep": 7, "must_pay": 1, "must_keep": 1} if mixed else {"pay": 1}
    return {
        "name": f"{name} {number}",
        "balance": balance,
        "apr_pct": round(rng.uniform(*rates), 2),
        "monthly_payment": max(round(balance * rng.uniform(*shares), places), round(25 * scale)),
        "preference": rng.choices(list(wishes), list(wishes.values()))[0],
    }


def _program(rate: float, ltv_step: float, fees: float) -> dict[str, Any]:
    return {
        "name": "Made-up 30-year fixed",
        "fees": fees,
        "points_pct": 1,
        "min_loan": 15_000,
        "max_loan": 10_000_000,
        "ltv_limits": [{"loan_up_to": None, "max_pct": 80}],
        "dti_limits": [{"loan_up_to": None, "max_pct": 45}],
        "rates": {
            "ltv_up_to_pct": [60, 70, 75, None],
            "loan_up_to": [150_000, 400_000, 800_000, None],
            "rate_pct": [[rate + row * ltv_step + add for add in (0.25, 0.125, 0, 0.375)] for row in range(4)],
        },
    }


def made_up_case(shape: str, debts: int, seed: int, scale: float = 1) -> dict[str, Any]:
    """A scenario in which the limits that `shape` names are likely to bind. `scale` multiplies each debt."""
    rng = random.Random(f"{shape} {debts} {seed}")
    places, second = rng.choice((0, 2)), shape == "second_lien"
    mixed = shape in {"mixed_wishes", "tight"}
    owed = [_debt(rng, number, places, mixed, scale) for number in range(1, debts + 1)]
    total, payments = (sum(debt[field] for debt in owed) for field in ("balance", "monthly_payment"))
    mortgage, fees = round(rng.uniform(120_000, 450_000), 2), round(rng.uniform(2500, 6000), 2)
    cash = rng.choice((0, 5000, 25_000))
    room = rng.uniform(1.2, 1.6) if shape in {"dti", "rate_cliff", "roomy"} else rng.uniform(0.3, 0.8)
    loan = mortgage + fees + total * room + cash * (room > 1)
    # The outlay at the limit, if debts are paid in order of the payment they free or while that helps at all.
    left, outlay, rate = total * room, payments + 500, 9 if second else 6.5
    for debt in sorted(owed, key=lambda debt: -debt["monthly_payment"] / debt["balance"]):
        if debt["balance"] <= left and debt["monthly_payment"] > debt["balance"] * 0.007:
            left, outlay = left - debt["balance"], outlay - debt["monthly_payment"] + debt["balance"] * 0.007
    outlay += (mortgage + fees) * 0.0068
    if shape in {"dti", "rate_cliff"}:  # The client would keep the dearest debts, and DTI will not allow it.
        for debt in owed:
            debt["preference"] = rng.choice(("pay", "keep"))
    spare = {"dti": 0.25, "rate_cliff": 0.25, "both": 0.06, "tight": 0.04, "mixed_wishes": 0.2}.get(shape, 1)
    return {
        "name": f"Made-up {shape} case {seed}, {debts} debts",
        "borrower": {
            "monthly_income": round((outlay + payments * spare * rng.uniform(0.3, 1)) / 0.45),
            "credit_score": rng.randint(640, 820),
        },
        "property": {"appraised_value": round(loan * 1.01 / 0.8, -3), "monthly_taxes_insurance": 500},
        "mortgages": [{"balance": mortgage, "monthly_payment": round(mortgage * 0.0062, 2), "pay_off": not second}],
        "debts": owed,
        "cash_requested": cash,
        "cash_minimum": min(cash, 2500) if shape == "tight" else 0,
        "program": _program(rate, 0.5 if shape == "rate_cliff" else 0.125, fees),
    }
