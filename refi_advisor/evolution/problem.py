"""A constrained problem, stated once and then frozen."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]
Genomes = NDArray[Any]  # A row a solution: bool if every variable is binary, else float64.
Formula = Callable[[Floats], ArrayLike]


@dataclass(frozen=True)
class Binary:
    """A variable that is 0 or 1."""

    name: str


@dataclass(frozen=True)
class Real:
    """A variable anywhere from `low` to `high`, both included."""

    name: str
    low: float
    high: float

    def __post_init__(self) -> None:
        if not (math.isfinite(self.high - self.low) and self.low <= self.high):
            raise ValueError(f"variable {self.name}: give finite bounds with low <= high, not {self.low}, {self.high}")


@dataclass(frozen=True, eq=False)
class Problem:
    """Variables, named constraints, and one callback that scores many genomes at once.

    `evaluate` takes genomes (n, variables) and returns the objective (n,) and the excess (n, constraints).
    A positive excess is a violation and a negative one is slack. A NaN in either makes a solution infeasible.
    Violations are divided by `scales` before they are added up.
    """

    variables: Sequence[Binary | Real]
    evaluate: Callable[[Genomes], tuple[ArrayLike, ArrayLike]]
    constraints: Sequence[str] = ()
    scales: Sequence[float] | None = None
    maximise: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "variables", tuple(self.variables))
        object.__setattr__(self, "constraints", tuple(self.constraints))
        if not all(isinstance(variable, Binary | Real) for variable in self.variables):
            raise ValueError("variables: give each as Binary(name) or Real(name, low, high)")
        if len(set(self.constraints)) < len(self.constraints):
            raise ValueError("constraints: give each its own name")
        if self.scales is not None and (
            len(self.scales) != len(self.constraints) or not all(0 < scale < math.inf for scale in self.scales)
        ):
            raise ValueError(f"scales: give one positive number for each of the {len(self.constraints)} constraints")

    @classmethod
    def from_formulas(
        cls,
        variables: Sequence[Binary | Real],
        objective: Formula,
        inequalities: Mapping[str, Formula] | None = None,
        equalities: Mapping[str, Formula] | None = None,
        *,
        tolerance: float = 1e-3,
        maximise: bool = False,
    ) -> Self:
        """State a problem as f(x), g(x) <= 0 and |h(x)| <= tolerance, where x[i] holds variable i of every solution."""
        if not 0 <= tolerance < math.inf:
            raise ValueError(f"tolerance: give a finite number of 0 or more, not {tolerance}")
        formulas = [("objective", objective), *(inequalities or {}).items(), *(equalities or {}).items()]
        first_equality = len(formulas) - len(equalities or {})

        def evaluate(genomes: Genomes) -> tuple[Floats, Floats]:
            values = _apply(formulas, np.array(genomes.T, dtype=np.float64, order="C"))
            if equalities:
                values[first_equality:] = np.abs(values[first_equality:]) - tolerance
            return values[0], values[1:].T

        return cls(variables, evaluate, [name for name, _ in formulas[1:]], maximise=maximise)

    @cached_property
    def binary(self) -> Flags:
        """Which columns of a genome are binary."""
        return np.array([isinstance(variable, Binary) for variable in self.variables], dtype=bool)

    @cached_property
    def all_binary(self) -> bool:
        return bool(self.binary.all())

    @cached_property
    def low(self) -> Floats:
        return np.array([each.low if isinstance(each, Real) else 0 for each in self.variables], dtype=np.float64)

    @cached_property
    def high(self) -> Floats:
        return np.array([each.high if isinstance(each, Real) else 1 for each in self.variables], dtype=np.float64)

    def cost(self, objective: Floats) -> Floats:
        """The objective, turned so that lower is better."""
        return -objective if self.maximise else objective

    def score(self, genomes: Genomes) -> tuple[Floats, Floats]:
        """Call `evaluate`, and check the shape of what it returns."""
        count, shape = len(genomes), (len(genomes), len(self.constraints))
        if not count:
            return np.empty(0), np.empty(shape)
        objective, excess = (np.array(part, dtype=np.float64, order="C") for part in self.evaluate(genomes))
        if objective.shape != (count,) or excess.shape != shape:
            raise ValueError(
                f"evaluate: return shapes {(count,)} and {shape}, not {objective.shape} and {excess.shape}"
            )
        return objective, excess

    def genomes(self, rows: ArrayLike) -> Genomes:
        """A caller's rows, checked and copied as genomes."""
        given, width = np.asarray(rows), len(self.variables)
        if given.shape == (0,):
            given = given.reshape(0, width)
        if given.ndim != 2 or given.shape[1] != width:
            raise ValueError(f"genomes: give rows of {width} values, not an array of shape {given.shape}")
        if not (self.all_binary and given.dtype == bool):
            inside = (self.low <= given) & (given <= self.high)
            allowed = np.where(self.binary, (given == 0) | (given == 1), inside).all(axis=0)
            if not allowed.all():
                name = self.variables[int(allowed.argmin())].name
                raise ValueError(f"genomes: keep variable {name} within its bounds (0 or 1 if it is binary)")
        return given.astype(bool if self.all_binary else np.float64, order="C")

    def sample(self, rng: np.random.Generator, count: int) -> Genomes:
        """Genomes drawn uniformly."""
        draws = rng.random((count, len(self.variables)))
        if self.all_binary:
            return draws < 0.5
        return np.where(self.binary, draws < 0.5, self.low + draws * (self.high - self.low))


def _apply(formulas: Sequence[tuple[str, Formula]], columns: Floats) -> Floats:
    columns.flags.writeable = False  # One formula must not change what the next one sees.
    values = np.empty((len(formulas), columns.shape[1]))
    for row, (name, formula) in zip(values, formulas, strict=True):
        value = np.asarray(formula(columns))
        if value.shape != row.shape:
            raise ValueError(f"{name}: return one value a solution, as x[0] + x[1] or x.sum(axis=0) does")
        if value.dtype == bool:
            raise ValueError(f"{name}: return a number, not a comparison: write a <= b or a == b as a - b")
        row[:] = value
    return values
