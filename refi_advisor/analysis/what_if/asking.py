"""`ask`: the advice for a changed case, set against the unchanged one."""

from collections.abc import Sequence

from refi_advisor.analysis.advice import advise_within
from refi_advisor.analysis.best_package import solve_case
from refi_advisor.analysis.differences import Difference, difference
from refi_advisor.analysis.results import Advice, Answer, Solution
from refi_advisor.analysis.sensitivity.reduced_costs import cost_in_words
from refi_advisor.analysis.what_if.changes import Change, DecideDebt, apply_changes, in_order, restated
from refi_advisor.analysis.what_if.grammar import parse_question
from refi_advisor.schema import Scenario
from refi_advisor.solve.budget import DEFAULT_TIME_LIMIT, Budget


def _compared(
    scenario: Scenario, changes: list[Change], before: Solution, after: Advice
) -> tuple[Difference | None, str]:
    if after.package is None or after.objective is None:
        return None, " ".join([after.summary, *(after.way_forward.reasons if after.way_forward else [])])
    if before.package is None or before.objective is None:
        return None, f"That gives a package. {after.summary}"
    moved = after.objective - before.objective if after.goal == scenario.goal.kind else None
    asked = frozenset(change.debt for change in changes if isinstance(change, DecideDebt))
    cost = (
        cost_in_words(scenario, moved)
        if moved and after.today and after.today.horizon_months == scenario.goal.horizon_months
        else ""
    )
    change = difference(scenario, before.package, after.package, moved, asked, cost and f"that {cost}")
    return (
        change,
        "That changes nothing: the best package stays as it is." if before.package == after.package else change.summary,
    )


def ask(
    scenario: Scenario,
    question: str | Sequence[Change],
    seed: int = 0,
    proof: bool = True,
    *,
    time_limit: float = DEFAULT_TIME_LIMIT,
    algorithm: str = "two-population",
) -> Answer:
    """Answer a what-if question, given in words or as typed changes. Raises InputError unless all is understood."""
    changes = in_order(parse_question(question, scenario) if isinstance(question, str) else question)
    changed, budget = apply_changes(scenario, changes), Budget(time_limit, proof)
    before = solve_case(scenario, seed, budget.one_of(3)).solution()
    after = advise_within(changed, seed, budget.one_of(1), algorithm)
    change, answer = _compared(scenario, changes, before, after)
    understood = restated(changes, changed)
    return Answer(**dict(after), understood=understood, changes=changes, change=change, answer=answer, before=before)
