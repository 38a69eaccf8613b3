"""Two goals as mixed-integer programs, for CP-SAT and HiGHS. Both get our offers, which is their best case."""

from dataclasses import dataclass

import numpy as np
from ortools.sat.python import cp_model
from scipy.optimize import Bounds, LinearConstraint, milp

from refi_advisor.model.compiled import Model
from refi_advisor.model.lines import CASH, Line
from refi_advisor.model.loan_figures import straight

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


def wishes_program(model: Model) -> Program:
    """The variables are: each debt paid, each offer used, the loan in each offer, the cash short, the debt missed."""
    model = model.within(np.flatnonzero(model.scorer.low <= model.scorer.high))
    scorer, debts, offers = model.scorer, model.debts, model.offers
    count, width = debts.count, len(offers)
    unit = np.eye(count + 2 * width + 2)
    paid, used, loan = unit[:count], unit[count : count + width], unit[count + width : -2]
    short, missed = unit[-2:]
    balance, unwanted, freed = (debts.in_view(name, 0) @ paid for name in ("balance", "unwanted", "qualifying"))
    cash = offers["left"][:, 0] @ loan - offers["taken"][:, 0] @ used - balance + short
    dti_room = next(scorer.room(limit) for limit in model.limits if limit.name == "dti")
    wanted_in_all = (debts.balances - debts.in_view("unwanted", 0)).sum()
    pairs = [
        (used.sum(axis=0), 1),
        (-used.sum(axis=0), -1),
        *((row, 0) for row in (*(loan - scorer.high * used), *(scorer.low * used - loan))),
        (cash, model.cash.requested + 0.5),
        (-cash, 0.5 - model.cash.requested),
        (offers["payment"][:, 0] @ loan - dti_room[:, 0] @ used - freed, 0.5),
        (unwanted - balance - missed, -wanted_in_all),
        (unwanted - missed, 0),
    ]
    most = [model.cash.requested - model.cash.least, debts.balances.sum()]
    return Program(
        cost=(2 * missed + short / float(model.shelf.client.cash_divisor)) / 100,
        rows=np.array([row for row, _ in pairs]),
        limits=np.array([limit for _, limit in pairs]),
        low=np.concatenate([debts.must_pay, np.zeros(2 * width + 2)]),
        high=np.concatenate([~debts.must_keep, np.ones(width), scorer.high[:, 0], most]),
        binaries=count + width,
    )


def lowest_cost_program(model: Model) -> Program:
    """The variables are: each debt paid, each offer used, and the loan in each offer. No program has debt rules."""
    model = model.within(np.flatnonzero(model.scorer.low <= model.scorer.high))
    scorer, debts = model.scorer, model.debts
    count, width = debts.count, len(model.offers)
    paid, used, loan = np.split(np.eye(count + 2 * width), [count, count + width])

    def row(line: Line, fixed: np.ndarray) -> np.ndarray:
        on_debts = sum(times * debts.in_view(figure.name, 0) @ paid for figure, times in line.of("paid"))
        on_loan = straight(model.offers, line.of("loan"))
        return on_debts + on_loan.slope[:, 0] @ loan + (on_loan.constant + fixed)[:, 0] @ used

    cash = row(CASH, scorer.fixed(CASH))
    pairs = [
        (used.sum(axis=0), 1),
        (-used.sum(axis=0), -1),
        *((each, 0) for each in (*(loan - scorer.high * used), *(scorer.low * used - loan))),
        (cash, model.cash.requested + 0.5),
        (-cash, 0.5 - model.cash.requested),
        *((row(limit.used, -scorer.room(limit)), 0.5) for limit in scorer.other_limits),
    ]
    (goal,) = model.goal.lines
    return Program(
        cost=row(goal, scorer.fixed(goal)) / 100,
        rows=np.array([each for each, _ in pairs]),
        limits=np.array([limit for _, limit in pairs]),
        low=np.concatenate([debts.must_pay, np.zeros(2 * width)]),
        high=np.concatenate([~debts.must_keep, np.ones(width), scorer.high[:, 0]]),
        binaries=count + width,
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
