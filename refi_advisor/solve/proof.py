"""The exact step: confirm or improve what the traces found. docs/method.md explains why it is a proof."""

import math
import time

from refi_advisor.model.compiled import Model
from refi_advisor.solve.branching import Effort, explore
from refi_advisor.solve.ranking import Choice, Finding, Ranking, pool_of
from refi_advisor.solve.relaxation import Relaxation
from refi_advisor.solve.score_to_beat import SMALL_CASE, Best, Reversals

_TIE_STATES = 2_500_000
_SIDE_STATES = 300_000, 3_000_000  # A quick try at every side question comes before a long one at any.
_SIDE_TIE_STATES = 200_000


def is_small(model: Model) -> bool:
    return int(model.debts.free.sum()) <= SMALL_CASE


def _prove(model: Model, known: Choice | None, effort: Effort, tie_states: int) -> Finding:
    if time.monotonic() >= effort.deadline:
        return Finding(known)
    if not model.bands:
        return Finding(None, math.inf)
    target, relaxation = Best(model, known, -math.inf), Relaxation(model)
    if is_small(model):
        floor = explore(relaxation, target, Effort(effort.deadline))
    else:  # A large case can have millions of ties, which must not hold up the proof of its score.
        target.settle_ties = False
        floor = explore(relaxation, target, effort)
        if tie_states and target.choice and floor >= target.choice.score:
            target.settle_ties = True
            explore(relaxation, target, Effort(effort.deadline, tie_states))
    return Finding(target.choice, min(floor, target.choice.score if target.choice else math.inf))


def prove_best(model: Model, known: Choice | None, deadline: float) -> Finding:
    """The best package, starting from `known`."""
    return _prove(model, known, Effort(deadline), _TIE_STATES)


def prove_side_question(model: Model, known: Choice | None, deadline: float) -> Finding:
    """As `prove_best`, with a large case's effort limited so that other questions get their turn."""
    return _prove(model, known, Effort(deadline, _SIDE_STATES[-1]), _SIDE_TIE_STATES)


def cheapest_within(model: Model, score: float, known: Ranking, deadline: float) -> Choice | None:
    """The lowest monthly outlay among packages that score no more than `score`."""
    target = Best(model, Ranking(model, known.sets[known.scores <= score], score).best(), score)
    if time.monotonic() < deadline:
        explore(Relaxation(model), target, Effort(deadline, math.inf if is_small(model) else _SIDE_TIE_STATES))
    return target.choice if target.choice and target.choice.score <= score else None


def _each_reversal(
    model: Model, best: Choice, floor: float, known: dict[int, Choice | None], deadline: float
) -> dict[int, Finding]:
    findings = {index: Finding(choice, floor) for index, choice in known.items()}
    for states in _SIDE_STATES:
        for index, finding in findings.items():
            if not finding.proven and time.monotonic() < deadline:
                reversed_model = model.with_decision(index, not best.paid[index])
                found = _prove(reversed_model, finding.choice, Effort(deadline, states), 0)
                findings[index] = Finding(found.choice, max(found.bound, finding.bound))
                # One package can answer many of the questions still open.
                pool = pool_of(model, *(each.choice for each in findings.values()))
                for other, choice in Ranking(model, pool).reversals(best.paid).items():
                    findings[other] = Finding(choice, findings[other].bound)
    return findings


def prove_reversals(
    model: Model, best: Finding, known: dict[int, Choice | None], deadline: float
) -> dict[int, Finding]:
    """For each undecided debt, the best package that treats it the other way from `best`."""
    if best.choice is None or not known:
        return {}
    if time.monotonic() >= deadline or not is_small(model):
        return _each_reversal(model, best.choice, best.bound, known, deadline)
    target = Reversals(model, best.choice.paid, known)
    floor = max(explore(Relaxation(model), target, Effort(deadline)), best.bound)
    return {index: Finding(choice, floor) for index, choice in target.choices.items()}
