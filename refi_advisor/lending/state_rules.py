"""States' rules that no figure can settle, so that the officer can be told of them."""

from functools import cache
from pathlib import Path
from typing import Literal

from pydantic import TypeAdapter

from refi_advisor.lending.conditions import Situation
from refi_advisor.lending.seasoning import payments_made
from refi_advisor.schema.rules import Source, Unchecked


class StateRule(Unchecked):
    kind: Literal["benefit_test", "homestead"]
    within_payments: int | None = None
    """It covers only an old loan with fewer payments made."""
    or_debts_paid: bool = False
    """It also covers any loan that pays other debts."""
    source: Source


@cache
def state_rules() -> list[StateRule]:
    return TypeAdapter(list[StateRule]).validate_json((Path(__file__).parent / "state_rules.json").read_bytes())


def _covers(rule: StateRule, situation: Situation, pays_debts: bool) -> bool:
    if rule.kind == "homestead" or (rule.or_debts_paid and pays_debts):
        return True
    if not any(situation.mortgages_paid):
        return False
    pays_only_the_first = situation.mortgages_paid[0] and not any(situation.mortgages_paid[1:])
    made = payments_made(situation.scenario) if pays_only_the_first else None
    return rule.within_payments is None or made is None or made < rule.within_payments


def state_rules_for(situation: Situation, state: str, pays_debts: bool) -> list[StateRule]:
    """Those that cover this loan, or may: the old loan's age need not be known."""
    of_the_state = [rule for rule in state_rules() if state in rule.state]
    return [rule for rule in situation.applying(of_the_state) if _covers(rule, situation, pays_debts)]
