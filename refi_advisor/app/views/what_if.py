"""What if: a debt decided the other way, a typed question or an eased limit, beside the base package."""

from collections.abc import Sequence

import streamlit as st

from refi_advisor.analysis.phrases import capitalised, debt_label, joined
from refi_advisor.analysis.results import Advice, Answer, ReducedCost, ShadowPrice
from refi_advisor.analysis.sensitivity.curves import easing_curve
from refi_advisor.analysis.what_if.asking import ask
from refi_advisor.analysis.what_if.changes import Change, DecideDebt, Shift, apply_changes
from refi_advisor.analysis.what_if.figures_changed import EASINGS
from refi_advisor.analysis.what_if.grammar import EXAMPLES, MAX_QUESTION
from refi_advisor.app import session
from refi_advisor.app.case_data import adopted
from refi_advisor.app.charts import staircase_chart
from refi_advisor.app.figures import payoffs, proof_badge, show_error, side_by_side
from refi_advisor.app.offers import propose_button
from refi_advisor.app.open_case import OpenCase
from refi_advisor.app.wording import bullets, plain
from refi_advisor.errors import InputError
from refi_advisor.finance.money import usd
from refi_advisor.formats.proposal import Option
from refi_advisor.schema import GoalKind, Scenario

_TRIAL = "trial"
_LIST_HEIGHT = 480


def _try(case: OpenCase, question: str | Sequence[Change]) -> None:
    case.picks[_TRIAL] = question


def _question_box(case: OpenCase) -> None:
    with st.form("question", border=False), st.container(horizontal=True, vertical_alignment="center"):
        question = st.text_input(
            "Question",
            placeholder="Ask: “pay off debt 6”, “appraisal 155k”, “rates up 0.25”",
            max_chars=MAX_QUESTION,
            autocomplete="off",
            label_visibility="collapsed",
        )
        if st.form_submit_button("Ask", type="primary") and question.strip():
            _try(case, question)


def _more_or_less(amount: float, what: str) -> str:
    return f"{usd(abs(amount))} {'more' if amount > 0 else 'less'} {what}" if round(amount, 2) else ""


def _in_brief(answer: ReducedCost | ShadowPrice, goal: GoalKind) -> str:
    """Which other debts come in or drop out is told when it is tried."""
    if (change := answer.change) is None:
        return answer.summary
    parts = [
        _more_or_less(change.objective or 0, "in total cost") if goal == "lowest_cost" else "",
        _more_or_less(change.total_monthly, "a month"),
        _more_or_less(change.cash_out, "cash"),
        _more_or_less(change.debts_paid_total, "debt paid off"),
        f"a rate {abs(change.rate_pct):g} {'higher' if change.rate_pct > 0 else 'lower'}" if change.rate_pct else "",
    ]
    told = f"{joined(list(filter(None, parts)))}." if any(parts) else answer.summary
    return told if answer.proven or not any(parts) else f"{told} Not proven."


def _row(title: str, told: str, button: str | None, key: str) -> bool:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(f"{title}  \n:small[{plain(told)}]", width="stretch")
        return button is not None and st.button(button, key=key, width=108)


def _debt_row(case: OpenCase, scenario: Scenario, number: int, paid: bool, cost: ReducedCost | None) -> None:
    debt = scenario.debts[number - 1]
    now = ":green-badge[Paid off]" if paid else ":gray-badge[Kept]"
    title = f"**{plain(capitalised(debt_label(scenario, number)))}** :gray[{plain(usd(debt.balance))}] {now}"
    if cost is None:
        _row(title, f"Settled by {'your decision' if debt.force else 'a must, or by the program'}.", None, "")
        return
    told = f"If {'kept' if paid else 'paid'}: {_in_brief(cost, scenario.goal.kind)}"
    if _row(title, told, "Try keeping" if paid else "Try paying", f"try-{number}"):
        _try(case, [DecideDebt(debt=number, action=cost.action)])


def _debts(case: OpenCase, scenario: Scenario, advice: Advice) -> None:
    st.caption("Reduced costs: what changes if one debt goes the other way.")
    if not (advice.package and scenario.debts):
        st.write("The case has no debts." if advice.package else "No package qualifies, so there is none to vary.")
        return
    costs = {cost.debt: cost for cost in advice.reduced_costs}
    with st.container(height=_LIST_HEIGHT, border=True):
        for number in range(1, len(scenario.debts) + 1):
            _debt_row(case, scenario, number, number in advice.package.debts_paid, costs.get(number))


def _staircase(case: OpenCase, scenario: Scenario, prices: list[ShadowPrice]) -> None:
    subjects = {price.constraint: capitalised(EASINGS[price.constraint].subject.split(" ", 1)[1]) for price in prices}
    limit = st.selectbox("Step by step", list(subjects), format_func=subjects.__getitem__, label_visibility="collapsed")
    curve = session.worked_out("Easing it step by step", easing_curve, scenario, limit, seed=case.seed)
    st.markdown(plain(curve.summary))
    title = f"{subjects[limit]}, {curve.unit} {'higher' if EASINGS[limit].step > 0 else 'lower'}"
    if curve.first_gain and (chart := staircase_chart(curve, scenario.goal.kind, title)):
        st.altair_chart(chart, width="stretch")


def _helps(case: OpenCase, scenario: Scenario, advice: Advice) -> None:
    st.caption("Shadow prices: what a little more room would bring.")
    helpful = [each for each in advice.shadow_prices if each.package not in (None, advice.package) and each.gain != 0]
    others = [each for each in advice.shadow_prices if each not in helpful]
    for price in helpful:
        if _row(f"**{plain(price.label)}**", _in_brief(price, scenario.goal.kind), "Try it", f"try-{price.constraint}"):
            _try(case, [Shift(figure=price.constraint, by=price.step)])
    if others:
        with st.expander("The other limits" if helpful else "No small step is known to help", type="compact"):
            st.markdown(bullets([f"{price.label}: {price.summary}" for price in others]))
    _staircase(case, scenario, helpful + others)


def _actions(case: OpenCase, scenario: Scenario, answer: Answer) -> None:
    changed = apply_changes(scenario, answer.changes)
    with st.container(horizontal=True, gap="xsmall"):
        if st.button("Adopt", type="primary", icon=":material/check:"):
            del case.picks[_TRIAL]
            session.change(case, adopted(case.data, scenario, changed), f"Adopted: {answer.understood}")
        if answer.package:
            propose_button(case, Option(answer.understood.removesuffix("."), changed, answer.package))
        if st.button("Discard"):
            del case.picks[_TRIAL]
            st.rerun()


def _result(case: OpenCase, scenario: Scenario, advice: Advice, answer: Answer) -> None:
    st.subheader(plain(answer.understood), anchor=False)
    st.markdown(plain(answer.answer))
    proof_badge(answer)
    if advice.package or answer.package:
        side_by_side({"Now": advice.package, "What if": answer.package})
    _actions(case, scenario, answer)
    known = {notice.kind for notice in advice.notices}
    if new := [each.text for each in answer.notices if each.level == "warning" and each.kind not in known]:
        st.warning(bullets(new))


def _panel(case: OpenCase, scenario: Scenario, advice: Advice) -> None:
    if question := case.picks.get(_TRIAL):
        try:
            options = {"seed": case.seed, "algorithm": case.algorithm}
            _result(case, scenario, advice, session.worked_out("Working it out", ask, scenario, question, **options))
        except InputError as error:
            show_error(error)
        return
    st.subheader("The package now", anchor=False)
    st.markdown(plain(payoffs(scenario, advice.package) if advice.package else advice.summary))
    if advice.package:
        side_by_side({"": advice.package})
    st.caption("Try a change to see it beside this. Nothing is saved until you adopt it.")
    with st.expander("Questions you can ask", type="compact"):
        st.markdown(bullets(list(EXAMPLES)))


def _show(case: OpenCase, scenario: Scenario, advice: Advice) -> None:
    questions, result = st.columns([4, 3], gap="medium")
    with questions:
        _question_box(case)
        tabs = st.tabs(["Each debt", "What would help"], key="what-if-tab", on_change="rerun")
        for tab, part in zip(tabs, (_debts, _helps), strict=True):
            if tab.open:
                with tab:
                    part(case, scenario, advice)
    with result.container(border=True, key="result", gap="xsmall"):
        _panel(case, scenario, advice)


session.solved_page("What if", _show)
