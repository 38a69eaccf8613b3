"""Recommendation: what to offer, or what would make an offer possible."""

import streamlit as st

from refi_advisor.analysis.notices import DISCLAIMER
from refi_advisor.analysis.phrases import GOAL_NAMES, apr_of, counted, duration
from refi_advisor.analysis.results import Advice, Limit, WayForward
from refi_advisor.analysis.today.comparison import AgainstToday
from refi_advisor.analysis.what_if.changes import apply_changes
from refi_advisor.app import session
from refi_advisor.app.case_data import adopted
from refi_advisor.app.figures import Markdown, proof_badge, strong, table
from refi_advisor.app.open_case import OpenCase
from refi_advisor.app.wording import badge_text, bullets, plain, rate_of, signed_usd
from refi_advisor.finance.money import exact_usd, pct, usd
from refi_advisor.model.package import Package
from refi_advisor.schema import Debt, Mortgage, Scenario

_FLOORS = {"min_loan", "cash_minimum"}
_PAY, _KEEP = Markdown(":green-badge[Pay off]"), Markdown(":gray-badge[Keep]")


def _headline(advice: Advice) -> None:
    st.header(plain(advice.summary), anchor=False)
    with st.container(horizontal=True, gap="xsmall"):
        proof_badge(advice)
        st.badge(f"Goal: {GOAL_NAMES[advice.goal]}", color="gray")
        if advice.program:
            st.badge(badge_text(advice.program), color="gray")
        if advice.package and advice.package.sample_pricing:
            st.badge("Sample pricing", icon=":material/science:", color="orange")
        if warnings := [notice.text for notice in advice.notices if notice.level == "warning"]:
            told = f"{counted(len(warnings), 'warning')} below"
            st.badge(told, icon=":material/warning:", color="yellow", help=bullets(warnings))


def _metric(label: str, value: str, note: str) -> None:
    st.metric(label, plain(value), plain(note), delta_color="off", delta_arrow="off", border=True)


def _key_numbers(scenario: Scenario, package: Package, today: AgainstToday) -> None:
    loan, rate, cash, outlay = st.columns([1, 1, 1, 1.2])
    with loan:
        repaid = "interest only, for" if scenario.program.payment == "interest_only" else "over"
        _metric("New loan", usd(package.loan_amount), f"{repaid} {duration(package.term_months)}")
    with rate:
        _metric("Sample rate" if package.sample_pricing else "Rate", pct(package.rate_pct), f"APR {apr_of(package)}")
    with cash:
        wanted = scenario.cash_requested
        _metric("Cash to the client", usd(package.cash_out), f"of {usd(wanted)} wanted" if wanted else "none wanted")
    outlay.metric(
        "Monthly outlay",
        plain(usd(today.monthly_after)),
        plain(signed_usd(-today.monthly_saving)),
        delta_color="green" if today.monthly_saving > 0 else "red" if today.monthly_saving else "gray",
        delta_arrow="off",
        delta_description=plain(f"from {usd(today.monthly_today)}"),
        help="The new loan, the debts and mortgages kept, taxes, insurance and other obligations.",
        border=True,
    )


def _verdict(advice: Advice, today: AgainstToday) -> None:
    if today.verdict == "do_not_refinance":
        st.error(plain(today.summary), icon=":material/front_hand:")
    else:
        st.info(plain(today.summary), icon=":material/balance:")
    for offer in advice.alternatives:
        if offer.merit == "near_tie":
            saving = (
                f"Another package comes nearly as close, and costs {usd(-offer.change.total_monthly)} less a month."
            )
            session.link("options", f"{plain(saving)} **See it**", "savings")


def _owed_row(number: str, name: str, owed: Debt | Mortgage, paid: bool) -> tuple[str, ...]:
    return number, owed.name or name, exact_usd(owed.balance), exact_usd(owed.monthly_payment), _PAY if paid else _KEEP


def _debts(scenario: Scenario, package: Package) -> None:
    st.subheader("Paid off and kept", anchor=False)
    mortgages, debts = enumerate(scenario.mortgages, 1), enumerate(scenario.debts, 1)
    rows = [_owed_row("", f"Mortgage {n}", each, n in package.mortgages_paid) for n, each in mortgages]
    rows += [_owed_row(str(n), f"Debt {n}", each, n in package.debts_paid) for n, each in debts]
    if rows:
        table(["#", "Creditor", "Balance", "Payment", ""], sorted(rows, key=lambda row: row[-1] != _PAY), "<<>><")
    else:
        st.caption("The case has no mortgage and no debts.")


def _limit(limit: Limit) -> None:
    value, edge = (pct(each, 2) if limit.unit == "pct" else usd(each) for each in (limit.value, limit.limit))
    flag = " :orange-badge[At the limit]" if not limit.slack else " :orange-badge[Holds it back]" * limit.binding
    if limit.name not in _FLOORS:
        share = min(max(limit.value / limit.limit, 0.0), 1.0)
        st.progress(share, f"**{limit.label}** {plain(f'{value} of {edge}')}{flag}")
    else:
        spare = f"{edge}, met with {usd(limit.slack)} to spare" if limit.slack else edge
        st.markdown(f":small[**{limit.label}** {plain(spare)}]{flag}")


def _money(package: Package, today: AgainstToday) -> None:
    st.subheader("Where the money goes", anchor=False)
    sources = [(strong(line.label), strong(exact_usd(line.amount))) for line in today.sources]
    table(["", ""], [*sources, *((line.label, exact_usd(line.amount)) for line in today.uses)], "<>")
    if package.point_adjustments:
        parts = "; ".join(f"{pct(each.points_pct)} for “{each.name}”" for each in package.point_adjustments)
        st.caption(plain(f"Points are {pct(package.points_pct)} of the loan. That includes {parts}."))
    insurance = f", plus {usd(package.monthly_insurance)} of mortgage insurance" * bool(package.monthly_insurance)
    st.caption(plain(f"The new loan's payment is {usd(package.monthly_payment)}{insurance}."))
    if package.qualifying_monthly != package.total_monthly:
        st.caption(plain(f"DTI counts {usd(package.qualifying_monthly)} a month, by the program's rules."))


def _way_forward(case: OpenCase, scenario: Scenario, way: WayForward) -> None:
    if way.reasons:
        st.error(plain(" ".join(way.reasons)), icon=":material/block:")
    st.subheader("Any one of these would work" if way.fixes else "No single change was found that works", anchor=False)
    for index, fix in enumerate(way.fixes):
        package = fix.package
        gives = f"A loan of {usd(package.loan_amount)} at {rate_of(package)}, and {usd(package.total_monthly)} a month."
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            doubt = "" if fix.smallest else " Less might do."
            st.markdown(f"**{plain(fix.summary)}**  \n{plain(gives)}{doubt}", width="stretch")
            if st.button("Apply", key=f"fix-{index}", type="primary"):
                changed = apply_changes(scenario, fix.changes)
                session.change(case, adopted(case.data, scenario, changed), f"Applied: {fix.summary}")
    session.link("options", "See whether another program qualifies", "compare_arrows")


def _notices(advice: Advice) -> None:
    texts = {
        level: [notice.text for notice in advice.notices if notice.level == level]
        for level in ("warning", "assumption", "not_checked")
    }
    if texts["warning"]:
        st.subheader("Warnings", anchor=False)
        st.warning(bullets(texts["warning"]))
    with st.expander("Assumptions, and what is not checked"):
        st.markdown(f"{bullets(texts['assumption'])}\n\n**Not checked**\n\n{bullets(texts['not_checked'])}")
    st.caption(DISCLAIMER)


def _show(case: OpenCase, scenario: Scenario, advice: Advice) -> None:
    _headline(advice)
    if advice.package and advice.today:
        _key_numbers(scenario, advice.package, advice.today)
        _verdict(advice, advice.today)
        debts, rest = st.columns([3, 2], gap="large")
        with debts:
            _debts(scenario, advice.package)
        with rest:
            st.subheader("How close each limit is", anchor=False)
            with st.container(gap="xsmall"):
                for limit in advice.limits:
                    _limit(limit)
            _money(advice.package, advice.today)
    elif advice.way_forward:
        _way_forward(case, scenario, advice.way_forward)
    _notices(advice)


session.solved_page("Recommendation", _show)
