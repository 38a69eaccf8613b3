"""Gain against easing for one limit. In this model it is a staircase."""

from refi_advisor.analysis.best_package import DEFAULT_TIME_LIMIT, Budget, Solved, solve_case, solve_variant
from refi_advisor.analysis.differences import Difference, difference
from refi_advisor.analysis.phrases import sentence
from refi_advisor.analysis.sensitivity.thresholds import Threshold, smallest_change
from refi_advisor.analysis.sensitivity.tradeoffs import eased_model
from refi_advisor.errors import InputError
from refi_advisor.model.compiled import Model
from refi_advisor.model.easing import EASINGS, Easing, LimitName
from refi_advisor.model.package import Package, Record
from refi_advisor.schema import Scenario
from refi_advisor.solve.ranking import Choice, Ranking, pool_of

_STEPS, _POINTS_A_STEP = 5, 5


class CurvePoint(Record):
    easing: float
    objective: float | None
    gain: float | None
    proven: bool
    package: Package | None
    change: Difference | None


class Curve(Record):
    constraint: LimitName
    unit: str
    points: list[CurvePoint]
    first_gain: CurvePoint | None
    """The smallest easing that improves on the answer, if only by a little cash."""
    first_new_debts: CurvePoint | None
    """The smallest easing at which other debts should be paid."""
    summary: str


def _point(base: Solved, solved: Solved, easing: float, proven: bool = True) -> CurvePoint:
    old, new = base.deal, solved.deal
    change = old and new and difference(base.model.scenario, old.package, new.package, new.objective - old.objective)
    return CurvePoint(
        easing=easing,
        objective=new.objective if new else None,
        gain=round(old.objective - new.objective, 8) if old and new else None,
        proven=proven and solved.finding.proven,
        package=new.package if new else None,
        change=change,
    )


def _summary(easing: Easing, points: list[CurvePoint], gain: CurvePoint | None, debts: CurvePoint | None) -> str:
    if gain is None:
        finding = "changes nothing" if all(point.proven for point in points) else "was not seen to help"
        return sentence(f"even {easing.describe(easing.step * _STEPS)} {finding}")
    if gain.change is None:
        return sentence(f"{easing.describe(gain.easing)} makes a package possible")
    if debts is None or debts.easing == gain.easing:
        return sentence(f"{easing.describe(gain.easing)} is the least that changes the answer")
    return sentence(
        f"{easing.describe(gain.easing)} starts to help, and {easing.describe(debts.easing)} changes the debts paid"
    )


def easing_curve(
    scenario: Scenario, limit: LimitName, *, seed: int = 0, time_limit: float = DEFAULT_TIME_LIMIT
) -> Curve:
    """The best package as `limit` is eased by up to five steps, and the smallest easings that matter.

    Those are found to a dollar, or to a hundredth of a point.
    """
    if limit not in EASINGS:
        raise InputError(f"limit: choose one of {', '.join(EASINGS)}")
    easing, budget = EASINGS[limit], Budget(time_limit)
    base = solve_case(scenario, seed, Budget(time_limit / 3))
    unit = (0.01 if easing.in_points else 1) * (1 if easing.step > 0 else -1)
    most, best, deadline = round(_STEPS * easing.step / unit), base.finding.choice, budget.until(0.9)

    def changed(units: int) -> Model:
        return eased_model(base.model, easing, round(units * unit, 2))

    def gains(model: Model, choice: Choice) -> bool:
        return best is None or choice.score < best.score

    def pays_other_debts(model: Model, choice: Choice) -> bool:
        same = Ranking(model, pool_of(model, best)).best()
        return gains(model, choice) and (same is None or choice.score < same.score)

    def found(threshold: Threshold | None) -> CurvePoint | None:
        return threshold and _point(base, threshold.solved, round(threshold.units * unit, 2), threshold.proven)

    gain = found(smallest_change(changed, gains, most, base.pool, deadline))
    debts = gain and found(smallest_change(changed, pays_other_debts, most, base.pool, deadline))
    points, solved = {0.0: _point(base, base, 0.0)}, base
    for index in range(1, _STEPS * _POINTS_A_STEP + 1):
        units = most * index // (_STEPS * _POINTS_A_STEP)
        solved = solve_variant(changed(units), solved.pool, deadline)
        points[round(units * unit, 2)] = _point(base, solved, round(units * unit, 2))
    points.update({point.easing: point for point in (gain, debts) if point})
    ordered = [points[amount] for amount in sorted(points, key=abs)]
    return Curve(
        constraint=limit,
        unit="points" if easing.in_points else "dollars",
        points=ordered,
        first_gain=gain,
        first_new_debts=debts,
        summary=_summary(easing, ordered, gain, debts),
    )
