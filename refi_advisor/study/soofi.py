"""The Soofi case in the first paper's own encoding: 16 debts, 26 bracket flags and the cash taken out."""

import numpy as np

from refi_advisor.evolution import Binary, Problem, Real
from refi_advisor.evolution.problem import Floats

BALANCES = np.array([100, 512, 1022, 2563, 3567, 3267, 4562, 6532, 8569, 4562, 9856, 256, 15632, 4562, 236, 5269.0])
PAYMENTS = np.array([25, 86, 51, 102, 125, 253, 126, 256, 356, 562, 989, 28, 563, 111, 236, 366.0])
RATE_PCT = np.add.outer(  # A row an LTV bracket, a column a loan bracket.
    [0, 0, 0, 0.25, 0.5, 0.75, 1, 1.5, 2, 2], [7.125, 7.125, 6.875, 6.625, 6.375, 6.125, 6.875, 7.125, 7.125, 7.125]
)
RATE_PCT[8, 4] = 7.875  # As printed, though it breaks the sheet's pattern.

_VALUE, _INCOME, _CASH_REQUESTED, _MORTGAGE_AND_COSTS = 150_000, 7_500, 25_000, 104_621.67
_LTV_EDGES = np.array([0.60, 0.65, 0.70, 0.75, 0.80, 0.85, 0.90, 0.95, 1.00])
_LOAN_EDGES = np.array([25e3, 50e3, 75e3, 100e3, 150e3, 400e3, 500e3, 750e3, 1e6])
_TIER_EDGES = np.array([15e3, 400e3, 500e3, 1e6])
_TIER_LTV = np.array([0.95, 0.85, 0.70])
_FLAGS = {"x": 16, "lambda": 10, "gamma": 10, "tau": 3, "omega": 3}
# Numbered as the paper's expressions. Number 50, the cap on cash, is the variable's own bound.
_CONSTRAINTS = ["35 (LTV)", "36 (DTI)", "37 (least loan)", "37 (largest loan)", *map(str, range(38, 50))]


def _evaluate(genomes: Floats) -> tuple[Floats, Floats]:
    paid, ltv, size = genomes[:, :16], genomes[:, 16:26], genomes[:, 26:36]
    dti_tier, ltv_tier, cash = genomes[:, 36:39], genomes[:, 39:42], genomes[:, 42]
    debt_paid = paid @ BALANCES
    loan = debt_paid + _MORTGAGE_AND_COSTS + cash
    rate = (ltv @ RATE_PCT * size).sum(axis=1) / 100
    ltv_flags, size_flags, dti_flags, tier_flags = (flags.sum(axis=1) for flags in (ltv, size, dti_tier, ltv_tier))
    excess = [
        loan - _VALUE * (ltv_tier @ _TIER_LTV),
        loan * rate / 12 + (1 - paid) @ PAYMENTS - _INCOME * 0.5 * dti_flags,
        _TIER_EDGES[0] - loan,
        loan - _TIER_EDGES[-1],
        loan / _VALUE - ltv[:, :-1] @ _LTV_EDGES,
        ltv[:, 1:] @ _LTV_EDGES - loan / _VALUE,
        loan - size[:, :-1] @ _LOAN_EDGES,
        size[:, 1:] @ _LOAN_EDGES - loan,
        loan - dti_tier @ _TIER_EDGES[1:],
        dti_tier @ _TIER_EDGES[:-1] - loan,
        loan - ltv_tier @ _TIER_EDGES[1:],
        ltv_tier @ _TIER_EDGES[:-1] - loan,
        ltv_flags - 1,
        size_flags - 1,
        dti_flags - 1,
        tier_flags - 1,
    ]
    return 2 * (BALANCES.sum() - debt_paid) + (_CASH_REQUESTED - cash) / 1000, np.array(excess).T


SOOFI = Problem(
    [
        *(Binary(f"{name}{number}") for name, count in _FLAGS.items() for number in range(1, count + 1)),
        Real("cash", 0, _CASH_REQUESTED),
    ],
    _evaluate,
    _CONSTRAINTS,
)
