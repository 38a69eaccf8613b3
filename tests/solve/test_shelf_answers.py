"""Every value in tests/shelf/answers.jsonl, proven."""

import json
from pathlib import Path

import pytest

from refi_advisor import Scenario, advise
from tests.solve.agreement import NO_HURRY

SHELF = Path(__file__).parents[1] / "shelf"


def by_name(file):
    return {row["name"]: row for row in map(json.loads, (SHELF / file).read_text().splitlines())}


CASES = by_name("cases.jsonl")
ANSWERS = by_name("answers.jsonl")


def to_two_dollars(cost):
    return None if cost is None else pytest.approx(cost, abs=2)


@pytest.mark.parametrize("name", ANSWERS)
def test_the_lowest_cost_and_each_debt_either_way(name):
    case = Scenario.model_validate(CASES[name])
    answer = ANSWERS[name]
    advice = advise(case, time_limit=NO_HURRY)
    assert advice.status == ("infeasible" if answer["objective"] is None else "optimal")
    assert advice.objective == to_two_dollars(answer["objective"])
    assert advice.program == answer["program"]
    assert all(cost.proven for cost in advice.reduced_costs)
    reversed_costs = {(cost.debt, cost.action): cost.objective for cost in advice.reduced_costs}
    for action, expected in (("pay", answer["if_paid"]), ("keep", answer["if_kept"])):
        found = [reversed_costs.get((number, action), advice.objective) for number in range(1, len(case.debts) + 1)]
        assert found == [to_two_dollars(cost) for cost in expected]
