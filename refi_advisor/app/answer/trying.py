"""Changes to the open case: tried beside it, or adopted into it."""

from collections.abc import Sequence
from typing import NamedTuple, NoReturn

import streamlit as st

from refi_advisor.analysis.differences import difference
from refi_advisor.analysis.results import Advice
from refi_advisor.analysis.what_if.asking import ask
from refi_advisor.analysis.what_if.changes import Change, apply_changes
from refi_advisor.app import session
from refi_advisor.app.case_changes import adopted, at_lenders_rates
from refi_advisor.app.open_case import OpenCase
from refi_advisor.schema import Scenario

TRIAL = "trial"


class Trial(NamedTuple):
    understood: str
    answer: str
    changes: list[Change]
    scenario: Scenario
    advice: Advice


def try_out(case: OpenCase, question: str | Sequence[Change]) -> NoReturn:
    case.picks[TRIAL] = question
    st.rerun()


def adopt(case: OpenCase, scenario: Scenario, changes: Sequence[Change], what: str) -> NoReturn:
    """Raises InputError if the changes do not fit the case."""
    changed = at_lenders_rates(scenario, apply_changes(scenario, changes))
    case.picks.pop(TRIAL, None)
    session.change(case, adopted(case.data, scenario, changed), what)


def tried(case: OpenCase, scenario: Scenario, before: Advice, question: str | Sequence[Change]) -> Trial:
    """Raises InputError unless all of the question is understood."""
    answer = session.worked_out("Working it out", ask, scenario, question, seed=case.seed, algorithm=case.algorithm)
    asked = apply_changes(scenario, answer.changes)
    changed = at_lenders_rates(scenario, asked)
    if changed is asked:
        return Trial(answer.understood, answer.answer, answer.changes, changed, answer)
    after = session.advice_for(case, changed)
    told = after.summary
    if before.package and after.package:
        told = difference(scenario, before.package, after.package, None).summary
    return Trial(answer.understood, told, answer.changes, changed, after)
