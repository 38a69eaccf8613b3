"""Typed what-if changes. Each says what it does, and gives the changed scenario."""

from collections.abc import Iterable
from typing import Annotated, Any, Literal

from pydantic import ConfigDict, Field

from refi_advisor.analysis.phrases import GOAL_NAMES, counted, duration, joined, mortgage_label, sentence
from refi_advisor.errors import InputError
from refi_advisor.finance.money import pct, usd
from refi_advisor.model.debts import debt_label
from refi_advisor.model.easing import EASINGS, LimitName, edited
from refi_advisor.model.eligibility import county_limit, county_limit_field
from refi_advisor.model.package import Record
from refi_advisor.schema import Action, GoalKind, Scenario, validate


def _with_item(scenario: Scenario, thing: Literal["debt", "mortgage"], number: int, **fields: Any) -> Scenario:
    items = list(getattr(scenario, f"{thing}s"))
    if not 1 <= number <= len(items):
        cure = f"use a number from 1 to {len(items)}" if items else "add it to the case first"
        raise InputError(f"there is no {thing} {number}: the case has {counted(len(items), thing)}; {cure}")
    items[number - 1] = edited(items[number - 1], **fields)
    return edited(scenario, **{f"{thing}s": items})


class _Change(Record):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)


class DecideDebt(_Change):
    """Pay or keep a debt. The client's wish stays as it was, and a must_ preference still holds."""

    kind: Literal["debt"] = "debt"
    debt: int
    action: Action

    def describe(self, scenario: Scenario) -> str:
        return f"{'pay off' if self.action == 'pay' else 'keep'} {debt_label(scenario, self.debt)}"

    def edit(self, scenario: Scenario) -> Scenario:
        return _with_item(scenario, "debt", self.debt, force=self.action)


class ReleaseDebt(_Change):
    """Turn a must_ preference into a plain wish, and undo any what-if decision."""

    kind: Literal["release"] = "release"
    debt: int

    def describe(self, scenario: Scenario) -> str:
        return f"let {debt_label(scenario, self.debt)} be either paid or kept"

    def edit(self, scenario: Scenario) -> Scenario:
        debt = _with_item(scenario, "debt", self.debt).debts[self.debt - 1]
        return _with_item(scenario, "debt", self.debt, force=None, preference=debt.preference.removeprefix("must_"))


class DecideMortgage(_Change):
    kind: Literal["mortgage"] = "mortgage"
    mortgage: int
    action: Action

    def describe(self, scenario: Scenario) -> str:
        return f"{'pay off' if self.action == 'pay' else 'keep'} {mortgage_label(scenario, self.mortgage)}"

    def edit(self, scenario: Scenario) -> Scenario:
        if self.action == "pay" and self.mortgage == 1 and scenario.program.lien == "second":
            raise InputError("a second-mortgage program leaves mortgage 1 in place; choose another program to pay it")
        return _with_item(scenario, "mortgage", self.mortgage, pay_off=self.action == "pay")


class SetCash(_Change):
    """At least, or at most, this much cash. Under a goal that takes all the cash requested, it sets the request."""

    kind: Literal["cash"] = "cash"
    amount: float
    side: Literal["at_least", "at_most", "exactly"] = "at_least"

    def _side(self, scenario: Scenario) -> str:
        return "exactly" if scenario.goal.kind in {"lowest_payment", "lowest_cost"} else self.side

    def describe(self, scenario: Scenario) -> str:
        side = self._side(scenario)
        if not self.amount:
            return "set no minimum on the cash" if side == "at_least" else "take no cash"
        return f"take {side.replace('_', ' ')} {usd(self.amount)} in cash"

    def edit(self, scenario: Scenario) -> Scenario:
        side = self._side(scenario)
        least = min(self.amount, scenario.cash_minimum) if side == "at_most" else self.amount
        most = max(self.amount, scenario.cash_requested) if side == "at_least" else self.amount
        return edited(scenario, cash_minimum=least, cash_requested=most)


class BringCash(_Change):
    kind: Literal["cash_to_close"] = "cash_to_close"
    amount: float

    def describe(self, scenario: Scenario) -> str:
        return f"bring {usd(self.amount)} to closing"

    def edit(self, scenario: Scenario) -> Scenario:
        return edited(scenario, cash_to_close=self.amount)


class Shift(_Change):
    """Add to a limit, the appraisal or the income: points for LTV and DTI, else dollars."""

    kind: Literal["shift"] = "shift"
    figure: LimitName
    by: float

    def describe(self, scenario: Scenario) -> str:
        return EASINGS[self.figure].describe(self.by)

    def edit(self, scenario: Scenario) -> Scenario:
        return EASINGS[self.figure].apply(scenario, self.by)


class SetFigure(_Change):
    """Set a limit (on every tier), the appraisal or the income."""

    kind: Literal["set"] = "set"
    figure: LimitName
    to: float

    def describe(self, scenario: Scenario) -> str:
        easing = EASINGS[self.figure]
        return f"{easing.subject} of {pct(self.to) if easing.in_points else usd(self.to)}"

    def edit(self, scenario: Scenario) -> Scenario:
        program, home = scenario.program, scenario.property
        if self.figure == "monthly_income":
            return edited(scenario, borrower=edited(scenario.borrower, monthly_income=self.to))
        if self.figure == "appraised_value":
            return edited(scenario, property=edited(home, appraised_value=self.to))
        if self.figure == "max_loan" and (county_limit(scenario) or self.to) < self.to:
            home = edited(home, **{county_limit_field(scenario): self.to})
        lists = {"ltv": ["ltv_limits", "ltv_caps"], "dti": ["dti_limits"]}.get(self.figure, [])
        tiers: dict[str, Any] = {
            name: [edited(tier, max_pct=self.to) for tier in getattr(program, name)] for name in lists
        }
        return edited(scenario, property=home, program=edited(program, **(tiers or {self.figure: self.to})))


class ShiftRates(_Change):
    """Move every rate on the sheet by this many percentage points."""

    kind: Literal["rates"] = "rates"
    by_pct: float

    def describe(self, scenario: Scenario) -> str:
        return f"rates {'up' if self.by_pct >= 0 else 'down'} {abs(self.by_pct):g}"

    def _moved(self, rate: float | None) -> float | None:
        return None if rate is None else round(rate + self.by_pct, 9)

    def edit(self, scenario: Scenario) -> Scenario:
        program, quote, grid = scenario.program, scenario.quote, scenario.program.rates
        ladder = [edited(row, rate_pct=self._moved(row.rate_pct)) for row in program.ladder]
        rates = grid and edited(grid, rate_pct=[list(map(self._moved, row)) for row in grid.rate_pct])
        quote = edited(quote, rate_pct=self._moved(quote.rate_pct), todays_rate_pct=self._moved(quote.todays_rate_pct))
        return edited(scenario, program=edited(program, ladder=ladder, rates=rates), quote=quote)


class SetTerm(_Change):
    kind: Literal["term"] = "term"
    months: int

    def describe(self, scenario: Scenario) -> str:
        return f"a term of {duration(self.months)}, at this program's rates"

    def edit(self, scenario: Scenario) -> Scenario:
        return edited(scenario, program=edited(scenario.program, term_months=self.months))


class SetGoal(_Change):
    kind: Literal["goal"] = "goal"
    goal: GoalKind

    def describe(self, scenario: Scenario) -> str:
        return (
            f"aim for the package that is {GOAL_NAMES['wishes']}"
            if self.goal == "wishes"
            else f"aim for the {GOAL_NAMES[self.goal]}"
        )

    def edit(self, scenario: Scenario) -> Scenario:
        return edited(scenario, goal=edited(scenario.goal, kind=self.goal))


Change = Annotated[
    DecideDebt
    | ReleaseDebt
    | DecideMortgage
    | SetCash
    | BringCash
    | Shift
    | SetFigure
    | ShiftRates
    | SetTerm
    | SetGoal,
    Field(discriminator="kind"),
]


def _subject(change: Change) -> str:
    if isinstance(change, DecideDebt):
        return f"debt {change.debt}"
    if isinstance(change, DecideMortgage):
        return f"mortgage {change.mortgage}"
    if isinstance(change, ReleaseDebt):
        return f"the release of debt {change.debt}"
    return change.figure if isinstance(change, Shift | SetFigure) else change.kind


def in_order(changes: Iterable[Change]) -> list[Change]:
    """Without repeats. The goal and releases come first, since they decide what the others mean."""
    distinct = list(dict.fromkeys(changes))
    subjects = [_subject(change) for change in distinct]
    if twice := sorted({subject for subject in subjects if subjects.count(subject) > 1}):
        raise InputError(*(f"{subject} is changed in two different ways; keep one" for subject in twice))
    return sorted(distinct, key=lambda change: not isinstance(change, SetGoal | ReleaseDebt))


def restated(changes: Iterable[Change], changed: Scenario) -> str:
    """How a question was understood, in one sentence."""
    return sentence(joined([each.describe(changed) for each in changes]) or "no change")


def apply_changes(scenario: Scenario, changes: Iterable[Change]) -> Scenario:
    """The changed scenario, checked as a file would be. Raises InputError."""
    for change in in_order(changes):
        scenario = change.edit(scenario)
    return validate(scenario.model_dump(warnings=False))
