"""What `advise` returns. See docs/reference.md."""

from typing import Literal

from refi_advisor.analysis.differences import Difference
from refi_advisor.analysis.notices import Notice
from refi_advisor.analysis.today.comparison import AgainstToday
from refi_advisor.analysis.what_if.changes import Change
from refi_advisor.model.easing import LimitName
from refi_advisor.model.package import Package, Record
from refi_advisor.schema import Action, GoalKind

Status = Literal["optimal", "feasible", "infeasible", "not_found"]


class Solution(Record):
    """The best package alone."""

    status: Status
    objective: float | None
    bound: float | None
    gap: float | None
    package: Package | None


class SearchSummary(Record):
    """What the genetic algorithm reached by itself."""

    objective: float | None
    evaluations: int
    algorithm: str
    seed: int


class Limit(Record):
    """How close the package is to one limit."""

    name: str
    label: str
    unit: Literal["pct", "dollars"]
    value: float
    limit: float
    slack: float
    binding: bool
    """It is reached, or easing it by its step gives a better package."""


class ReducedCost(Record):
    debt: int
    action: Action
    objective: float | None
    cost: float | None
    proven: bool
    trace_objective: float | None
    package: Package | None
    change: Difference | None
    summary: str


class ShadowPrice(Record):
    constraint: LimitName
    step: float
    objective: float | None
    gain: float | None
    proven: bool
    trace_objective: float | None
    package: Package | None
    change: Difference | None
    label: str
    summary: str


class Alternative(Record):
    merit: Literal["best", "near_tie", "cheapest_near_tie", "lowest_outlay", "most_cash", "some_cash", "least_cash"]
    label: str
    objective: float
    package: Package
    change: Difference


class Cliff(Record):
    """A nearby loan size with a better price."""

    objective: float
    package: Package
    change: Difference
    summary: str


class Fix(Record):
    """One change that makes a package possible. The package is what solving the changed case gave."""

    changes: list[Change]
    summary: str
    smallest: bool
    """Whether a dollar less is proven not to work. Always true of a change that has no size."""
    package: Package


class WayForward(Record):
    """Why nothing qualifies, and what would."""

    conflict: list[str]
    """The names of limits that cannot all hold. Empty if that is not known."""
    reasons: list[str]
    fixes: list[Fix]


class Advice(Solution):
    name: str | None
    program: str | None
    goal: GoalKind
    summary: str
    search: SearchSummary
    limits: list[Limit]
    reduced_costs: list[ReducedCost]
    shadow_prices: list[ShadowPrice]
    alternatives: list[Alternative]
    cliffs: list[Cliff]
    today: AgainstToday | None
    way_forward: WayForward | None
    notices: list[Notice]


class Answer(Advice):
    """The advice for a changed case."""

    understood: str
    changes: list[Change]
    change: Difference | None
    """Against the unchanged case. None unless both have a package."""
    answer: str
    before: Solution
