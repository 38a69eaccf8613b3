"""The `wishes` goal as a mixed-integer program, for CP-SAT and HiGHS. Both get our bands, which is their best case."""

from dataclasses import dataclass

import numpy as np
from ortools.sat.python import cp_model
from scipy.optimize import Bounds, LinearConstraint, milp

from refi_advisor.model.compiled import Model

_SCALE = 10**9  # CP-SAT takes whole coefficients only.
_SECONDS = 5


@dataclass(frozen=True)
class Program:
    """Minimise `cost` with `rows` at most `limits`. Money is in cents."""

    cost: np.ndarray
    rows: np.ndarray
    limits: np.ndarray
    low: np.ndarray
    high: np.ndarray
    binaries: int


def formulate(model: Model) -> Program:
    """The variables are: each debt paid, each band used, the loan in each band, the cash short, the debt missed."""
    scorer, needs, debts, bands = model.scorer, model.needs, model.debts, len(model.bands)
    count = len(debts.wanted)
    unit = np.eye(count + 2 * bands + 2)
    paid, used, loan, short, missed = unit[:count], unit[count : count + bands], unit[count + bands : -2], *unit[-2:]
    wanted, unwanted, freed = debts.parts[:3] @ paid
    cash = scorer.available_slope[:, 0] @ loan - wanted - unwanted + short
    target = needs.cash_requested + needs.payoff + model.sheet.fixed_costs
    pairs = [
        (used.sum(axis=0), 1),
        (-used.sum(axis=0), -1),
        *((row, 0) for row in (*(loan - scorer.high * used), *(scorer.low * used - loan))),
        (cash, target + 0.5),
        (-cash, 0.5 - target),
        (scorer.payment_slope[:, 0] @ loan - scorer.dti_room[:, 0] @ used - freed, 0.5),
        (-wanted - missed, -needs.wanted_balance),
        (unwanted - missed, 0),
    ]
    most_short, most_missed = needs.cash_requested - needs.cash_least, debts.parts[:2].sum()
    return Program(
        cost=(2 * missed + short / float(needs.cash_divisor)) / 100,
        rows=np.array([row for row, _ in pairs]),
        limits=np.array([limit for _, limit in pairs]),
        low=np.concatenate([debts.must_pay, np.zeros(2 * bands + 2)]),
        high=np.concatenate([~debts.must_keep, np.ones(bands), scorer.high[:, 0], [most_short, most_missed]]),
        binaries=count + bands,
    )


def highs(program: Program) -> float | None:
    """HiGHS gets dollars and a continuous loan, on which it is faster and steadier."""
    binary = np.arange(len(program.cost)) < program.binaries
    size = np.where(binary, 1, 100)
    per_row = np.where(np.abs(program.rows * size).max(axis=1) > 1, 100, 1)
    result = milp(
        program.cost * size,
        constraints=LinearConstraint(program.rows * size / per_row[:, None], ub=program.limits / per_row),
        integrality=binary,
        bounds=Bounds(program.low / size, program.high / size),
        options={"mip_rel_gap": 0, "time_limit": _SECONDS},
    )
    return result.fun


def cp_sat(program: Program) -> float | None:
    model = cp_model.CpModel()
    variables = [model.new_int_var(int(a), int(b), "") for a, b in zip(program.low, program.high, strict=True)]

    def total(row: np.ndarray) -> cp_model.LinearExpr:
        return cp_model.LinearExpr.weighted_sum(variables, [round(value) for value in row])

    for row, limit in zip(program.rows, program.limits, strict=True):
        scale = 1 if np.allclose(row, row.round(), rtol=0, atol=1e-9) else _SCALE
        model.add(total(row * scale) <= int(np.floor(limit * scale)))
    model.minimize(total(program.cost * 10**5))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 1, _SECONDS
    found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return solver.objective_value / 10**5 if found else None
