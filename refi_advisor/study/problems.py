"""Ten public test problems. Constraints are numbered from 1 in the order written, and each is g <= 0."""

from collections.abc import Callable, Sequence

import numpy as np

from refi_advisor.evolution import Binary, Problem, Real
from refi_advisor.evolution.problem import Floats

EQUALITY_TOLERANCE = 0.001  # As in Michalewicz's study and the COMOGA paper.
_Model = Callable[..., Sequence[Floats]]


def _problem(
    variables: Sequence[Binary | Real], constraints: int, *, maximise: bool = False
) -> Callable[[_Model], Problem]:
    """Turn a function of the variables, which returns the objective and then each constraint, into a problem."""

    def build(model: _Model) -> Problem:
        def evaluate(genomes: Floats) -> tuple[Floats, Floats]:
            values = np.array(model(*genomes.T.copy()))
            return values[0], values[1:].T

        return Problem(variables, evaluate, [str(number + 1) for number in range(constraints)], maximise=maximise)

    return build


def _reals(*bounds: tuple[float, float], letter: str = "x") -> list[Real]:
    return [Real(f"{letter}{number}", low, high) for number, (low, high) in enumerate(bounds, 1)]


@_problem([*_reals(*[(0, 10)] * 3), *(Binary(f"y{number}") for number in range(1, 5))], 9)
def yuan(*x: Floats) -> list[Floats]:
    x1, x2, x3, y1, y2, y3, y4 = x
    return [
        (y1 - 1) ** 2 + (y2 - 2) ** 2 + (y3 - 1) ** 2 - np.log1p(y4) + (x1 - 1) ** 2 + (x2 - 2) ** 2 + (x3 - 3) ** 2,
        y1 + y2 + y3 + x1 + x2 + x3 - 5,
        y3**2 + x1**2 + x2**2 + x3**2 - 5.5,
        y1 + x1 - 1.2,
        y2 + x2 - 1.8,
        y3 + x3 - 2.5,
        y4 + x1 - 1.2,
        y2**2 + x2**2 - 1.64,
        y3**2 + x3**2 - 4.25,
        y2**2 + x3**2 - 4.64,
    ]


@_problem(_reals((0, 6), (0, 6), (1, 5), (0, 6), (1, 5), (0, 10)), 6)
def hesse(*x: Floats) -> list[Floats]:
    x1, x2, x3, x4, x5, x6 = x
    return [
        -25 * (x1 - 2) ** 2 - (x2 - 2) ** 2 - (x3 - 1) ** 2 - (x4 - 4) ** 2 - (x5 - 1) ** 2 - (x6 - 4) ** 2,
        4 - (x3 - 3) ** 2 - x4,
        4 - (x5 - 3) ** 2 - x6,
        x1 - 3 * x2 - 2,
        x2 - x1 - 2,
        x1 + x2 - 6,
        2 - x1 - x2,
    ]


_POOLING_CAPACITY = {"q11": 1, "q21": 1, "y11": 100, "y12": 200, "z31": 100, "z32": 200}


@_problem([Real(name, 0, high) for name, high in _POOLING_CAPACITY.items()], 6, maximise=True)
def pooling(*x: Floats) -> list[Floats]:
    q11, q21, y11, y12, z31, z32 = x
    q41 = 1 - q11 - q21  # The paper removes the one equality this way.
    cost, sulphur = 6 * q11 + 16 * q21 + 15 * q41, 3 * q11 + q21 + q41
    return [
        (9 - cost) * y11 + (15 - cost) * y12 - z31 + 5 * z32,
        q41 * (y11 + y12) - 50,
        y11 + z31 - 100,
        y12 + z32 - 200,
        (sulphur - 2.5) * y11 - 0.5 * z31,
        (sulphur - 1.5) * y12 + 0.5 * z32,
        -q41,
    ]


@_problem(_reals((78, 102), (33, 45), *[(27, 45)] * 3, letter="t"), 6)
def colville(*t: Floats) -> list[Floats]:
    t1, t2, t3, t4, t5 = t
    return [
        5.3578 * t3**2 + 0.8357 * t1 * t5 + 37.2392 * t1,
        0.00002584 * t3 * t5 - 0.00006663 * t2 * t5 - 0.0000734 * t1 * t4 - 1,
        0.000853007 * t2 * t5 + 0.00009395 * t1 * t4 - 0.00033085 * t3 * t5 - 1,
        1330.3294 / (t2 * t5) - 0.42 * t1 / t5 - 0.30586 * t3**2 / (t2 * t5) - 1,
        0.00024186 * t2 * t5 + 0.00010159 * t1 * t2 + 0.00007379 * t3**2 - 1,
        2275.1327 / (t3 * t5) - 0.2668 * t1 / t5 - 0.40584 * t4 / t5 - 1,
        0.00029955 * t3 * t5 + 0.00007992 * t1 * t3 + 0.00012157 * t3 * t4 - 1,
    ]


@_problem(_reals(*[(0, 1)] * 9, *[(0, 100)] * 3, (0, 1)), 9)
def g01(*x: Floats) -> list[Floats]:
    x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, _ = x
    return [
        5 * sum(each - each**2 for each in x[:4]) - np.sum(x[4:], axis=0),
        2 * x1 + 2 * x2 + x10 + x11 - 10,
        2 * x1 + 2 * x3 + x10 + x12 - 10,
        2 * x2 + 2 * x3 + x11 + x12 - 10,
        x10 - 8 * x1,
        x11 - 8 * x2,
        x12 - 8 * x3,
        x10 - 2 * x4 - x5,
        x11 - 2 * x6 - x7,
        x12 - 2 * x8 - x9,
    ]


@_problem(_reals((100, 10_000), *[(1000, 10_000)] * 2, *[(10, 1000)] * 5), 6)
def g10(*x: Floats) -> list[Floats]:
    x1, x2, x3, x4, x5, x6, x7, x8 = x
    return [
        x1 + x2 + x3,
        0.0025 * (x4 + x6) - 1,
        0.0025 * (x5 + x7 - x4) - 1,
        0.01 * (x8 - x5) - 1,
        100 * x1 + 833.33252 * x4 - x1 * x6 - 83333.333,
        1250 * (x5 - x4) + x2 * (x4 - x7),
        1_250_000 - 2500 * x5 + x3 * (x5 - x8),
    ]


@_problem(_reals(*[(-10, 10)] * 7), 4)
def g09(*x: Floats) -> list[Floats]:
    x1, x2, x3, x4, x5, x6, x7 = x
    separable = (x1 - 10) ** 2 + 5 * (x2 - 12) ** 2 + x3**4 + 3 * (x4 - 11) ** 2 + 10 * x5**6
    return [
        separable + 7 * x6**2 + x7**4 - 4 * x6 * x7 - 10 * x6 - 8 * x7,
        2 * x1**2 + 3 * x2**4 + x3 + 4 * x4**2 + 5 * x5 - 127,
        7 * x1 + 3 * x2 + 10 * x3**2 + x4 - x5 - 282,
        23 * x1 + x2**2 + 6 * x6**2 - 8 * x7 - 196,
        4 * x1**2 + x2**2 - 3 * x1 * x2 + 2 * x3**2 + 5 * x6 - 11 * x7,
    ]


@_problem(_reals(*[(-2.3, 2.3)] * 2, *[(-3.2, 3.2)] * 3), 3)
def g13(*x: Floats) -> list[Floats]:
    x1, x2, x3, x4, x5 = x
    equalities = [x1**2 + x2**2 + x3**2 + x4**2 + x5**2 - 10, x2 * x3 - 5 * x4 * x5, x1**3 + x2**3 + 1]
    return [np.exp(x1 * x2 * x3 * x4 * x5), *(np.abs(each) - EQUALITY_TOLERANCE for each in equalities)]


@_problem(_reals(*[(-10, 10)] * 10), 8)
def g07(*x: Floats) -> list[Floats]:
    x1, x2, x3, x4, x5, x6, x7, x8, x9, x10 = x
    first_five = x1**2 + x2**2 + x1 * x2 - 14 * x1 - 16 * x2 + (x3 - 10) ** 2 + 4 * (x4 - 5) ** 2 + (x5 - 3) ** 2
    return [
        first_five + 2 * (x6 - 1) ** 2 + 5 * x7**2 + 7 * (x8 - 11) ** 2 + 2 * (x9 - 10) ** 2 + (x10 - 7) ** 2 + 45,
        4 * x1 + 5 * x2 - 3 * x7 + 9 * x8 - 105,
        10 * x1 - 8 * x2 - 17 * x7 + 2 * x8,
        -8 * x1 + 2 * x2 + 5 * x9 - 2 * x10 - 12,
        3 * (x1 - 2) ** 2 + 4 * (x2 - 3) ** 2 + 2 * x3**2 - 7 * x4 - 120,
        5 * x1**2 + 8 * x2 + (x3 - 6) ** 2 - 2 * x4 - 40,
        x1**2 + 2 * (x2 - 2) ** 2 - 2 * x1 * x2 + 14 * x5 - 6 * x6,
        0.5 * (x1 - 8) ** 2 + 2 * (x2 - 4) ** 2 + 3 * x5**2 - x6 - 30,
        -3 * x1 + 6 * x2 + 12 * (x9 - 8) ** 2 - 7 * x10,
    ]


def keane(size: int) -> Problem:
    """Keane's bump in `size` variables."""
    weights = np.arange(1.0, size + 1)

    def evaluate(x: Floats) -> tuple[Floats, Floats]:
        squares = np.cos(x) ** 2
        with np.errstate(divide="ignore"):  # Only the origin divides by zero, and it is infeasible.
            bump = np.abs((squares**2).sum(axis=1) - 2 * squares.prod(axis=1)) / np.sqrt(x**2 @ weights)
        return bump, np.column_stack([0.75 - x.prod(axis=1), x.sum(axis=1) - 7.5 * size])

    return Problem(_reals(*[(0, 10)] * size), evaluate, ["1", "2"], maximise=True)
