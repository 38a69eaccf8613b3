"""Case: everything about the client, in the order of a phone call."""

import streamlit as st

from refi_advisor.analysis.phrases import counted
from refi_advisor.app import session
from refi_advisor.app.case_data import read
from refi_advisor.app.form import field, fields, has_faults, show_faults, todays_rate
from refi_advisor.app.grids import grid
from refi_advisor.app.open_case import OpenCase
from refi_advisor.app.program_choice import program_picker
from refi_advisor.app.wording import plain
from refi_advisor.finance.money import usd

_DEBT_COLUMNS = ("name", "balance", "monthly_payment", "apr_pct", "months_left", "kind", "preference")
_RARE_DEBT_COLUMNS = ("income_driven", "dti_payment", "force")
_MORTGAGE_COLUMNS = ("name", "balance", "monthly_payment", "rate_pct", "months_left", "pay_off")
_BLANK_DEBT_ROWS = 15


def _tucked_away(case: OpenCase, title: str, *paths: str) -> None:
    key = f"more-{paths[0]}"
    if has_faults(case, *paths):
        st.session_state[key] = True
    with st.expander(title, type="compact", key=key, on_change="rerun"):
        fields(case, *paths)


def _total(figures: list[float | str]) -> str:
    """A figure that could not be read is still text."""
    read_so_far = [each for each in figures if not isinstance(each, str)]
    return "at least " * (len(read_so_far) < len(figures)) + usd(sum(read_so_far))


def _totals(case: OpenCase, thing: str) -> str:
    owed = case.data.get(f"{thing}s") or []
    balance, payment = (_total([each.get(name) or 0 for each in owed]) for name in ("balance", "monthly_payment"))
    return plain(f"{counted(len(owed), thing)} · {balance} owed · {payment} a month")


def _heading(title: str, totals: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader(title, anchor=False, width="content")
        st.markdown(f":primary-badge[{totals}]")


def _client(case: OpenCase) -> None:
    st.subheader("Borrower and property", anchor=False)
    needed = ("borrower.monthly_income", "borrower.credit_score", "property.appraised_value")
    fields(case, "name", *needed, "property.monthly_taxes_insurance", across=5)
    home = ("occupancy", "units", "property_type", "county_loan_limit", "county_fha_limit")
    rare = ("borrower.other_monthly_obligations", "borrower.va_status", *(f"property.{name}" for name in home), "as_of")
    _tucked_away(case, "Other obligations, VA status, occupancy and county limits", *rare)


def _mortgages(case: OpenCase) -> None:
    _heading("Mortgages on this property", _totals(case, "mortgage"))
    grid(case, "mortgages", columns=_MORTGAGE_COLUMNS, least_rows=1)


def _debts(case: OpenCase) -> None:
    _heading("Debts", _totals(case, "debt"))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption("Type, or paste rows in this order. The first three columns are enough.", width="content")
        session.link("importing", "Import a file", "upload_file")
        rare = st.toggle("More columns")
    grid(case, "debts", columns=_DEBT_COLUMNS + _RARE_DEBT_COLUMNS * rare, least_rows=_BLANK_DEBT_ROWS)


def _wishes(case: OpenCase) -> None:
    st.subheader("Cash and goal", anchor=False)
    fields(case, "cash_requested", "cash_minimum", "goal.kind", across=3)
    rare = ("cash_to_close", "goal.horizon_months", "goal.cash_divisor")
    _tucked_away(case, "Money brought to closing, and how long the loan is kept", *rare)


def _program(case: OpenCase) -> None:
    st.subheader("Program", anchor=False)
    program, today, by_rate, by_points = st.columns([2, 1, 1, 1])
    with program:
        program_picker(case)
    if read(case.data, ("program", "ladder")) or has_faults(case, "quote"):
        with today:
            todays_rate(case)
        with by_rate:
            field(case, "quote", "rate_pct", placeholder="Optional")
        with by_points:
            field(case, "quote", "target_points_pct", placeholder="Optional")
    show_faults(case, ("quote",), exactly=True)
    if has_faults(case, "program"):
        st.markdown(":red[:small[The program has something to correct.]]")
    session.link("program", "Edit its rates, fees and limits", "percent")


def _show(case: OpenCase) -> None:
    for section in (_client, _mortgages, _debts, _wishes, _program):
        with st.container(border=True, gap="xsmall"):
            section(case)
    if st.button("See the recommendation", type="primary", icon=":material/arrow_forward:", icon_position="right"):
        session.go("recommendation")


st.title("Case", anchor=False)
if opened := session.require_case():
    _show(opened)
