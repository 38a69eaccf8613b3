"""Program and rates: the open case's program, edited as grids and saved for reuse."""

import streamlit as st

from refi_advisor.app import session
from refi_advisor.app.case_data import read, write
from refi_advisor.app.field_specs import spec_at, specs
from refi_advisor.app.form import field, fields, has_faults, show_faults
from refi_advisor.app.grids import grid, rate_brackets
from refi_advisor.app.open_case import OpenCase
from refi_advisor.app.program_choice import program_picker
from refi_advisor.app.wording import plain
from refi_advisor.schema.rules import DebtRules

_NEW_BRACKETS = {"ltv_up_to_pct": [None], "loan_up_to": [None], "rate_pct": [[None]]}


def _fields(case: OpenCase, *names: str, across: int = 4) -> None:
    fields(case, *(f"program.{name}" for name in names), across=across)


def _grid(case: OpenCase, *names: str) -> None:
    spec = spec_at(("program", *names))
    st.subheader(spec.label, anchor=False, help=spec.help and plain(spec.help))
    grid(case, "program", *names)


def _rates(case: OpenCase) -> None:
    by_brackets = bool(read(case.data, ("program", "rates")))
    with st.container(horizontal=True, vertical_alignment="center"):
        field(case, "program", "sample_pricing")
        session.link("importing", "Paste or import a lender's sheet", "content_paste")
        if st.button(f"Price by {'a ladder' if by_brackets else 'brackets'} instead", type="tertiary"):
            data = write(case.data, ("program", "ladder"), None) if not by_brackets else case.data
            data = write(data, ("program", "rates"), None if by_brackets else _NEW_BRACKETS)
            session.change(case, data, "Changed the kind of rate sheet")
    if by_brackets:
        rate_brackets(case)
        return
    ladder, hint = st.columns(2, gap="medium")
    with ladder:
        grid(case, "program", "ladder", least_rows=5)
    with hint:
        st.caption("One row for each rate, with its points. Negative points are a lender credit.")
        st.caption("To follow the market, leave these rows alone and set “Today's rate” on the Case page.")
        if has_faults(case, "program.rates"):
            st.markdown(":orange[:small[Enter at least one rate with its points.]]")
        show_faults(case, ("quote",))


def _terms(case: OpenCase) -> None:
    _fields(case, "name", "payment", "term_months", "lien", "fees", "points_amount", "points_pct")
    _fields(case, "whole_dollars")
    _grid(case, "itemized_fees")


def _limits(case: OpenCase) -> None:
    _fields(case, "min_loan", "max_loan", "min_credit_score", "occupancies")
    _fields(case, "requires_mortgage_payoff", "requires_va_eligibility")
    for column, name in zip(st.columns(2), ("ltv_limits", "dti_limits"), strict=True):
        with column:
            _grid(case, name)
    st.caption("A blank “Loan up to” is open: it covers every larger loan.")
    _grid(case, "ltv_caps")
    _grid(case, "loan_limits")
    _fields(case, "loan_limit_kind")


def _adjustments(case: OpenCase) -> None:
    for name in ("point_adjustments", "upfront_premiums", "mortgage_insurance"):
        _grid(case, name)
    _fields(case, "premium_in_ltv", across=2)


def _rules(case: OpenCase) -> None:
    path = ("program", "debt_rules")
    ruled = read(case.data, path) is not None
    st.subheader("How debts count in DTI", anchor=False)
    if ruled:
        _fields(case, *(f"debt_rules.{name}" for name in specs(DebtRules)), across=3)
    if st.button("Count every debt at its payment instead" if ruled else "Count debts by their kind instead"):
        session.change(case, write(case.data, path, None if ruled else DebtRules().model_dump()), "Changed the rules")
    _grid(case, "dti_warnings")
    st.subheader("Caps on points and fees", anchor=False, help="Leave these blank to use the federal caps.")
    _fields(case, "fee_caps.year", "fee_caps.high_cost_pct", "fee_caps.source", across=3)
    _grid(case, "fee_caps", "qualified_mortgage")
    _fields(case, "not_checked", across=1)
    _grid(case, "sources")


def _save_for_reuse(case: OpenCase) -> None:
    saved = case.store.documents("program")
    name = st.text_input("Save as", str(read(case.data, ("program", "name")) or ""), max_chars=200).strip()
    label = "Replace the saved program" if name in saved else "Save program"
    if st.button(label, type="primary", disabled=not name or has_faults(case, "program")):
        data = write(case.data, ("program", "name"), name)
        program = {"based_on": data["program"]} if isinstance(data["program"], str) else data["program"]
        case.store.put_document("program", name, program)
        case.news = f"Saved. Choose {plain(name)} as the program of any case."
        case.save(data | {"program": program})
        st.rerun()
    for each in saved:
        if st.button(f"Delete {plain(each)}", icon=":material/delete:", type="tertiary", help="Cases keep their copy."):
            case.store.delete_document("program", each)
            st.rerun()


def _show(case: OpenCase) -> None:
    picker, hint, saving = st.columns([4, 4, 2], vertical_alignment="center")
    with picker:
        program_picker(case)
    hint.caption("Changes here apply to this case alone, until you save the program for reuse.")
    with saving.popover("Save for reuse", icon=":material/bookmark_add:", width="stretch"):
        _save_for_reuse(case)
    with st.container():
        if has_faults(case, "program"):
            session.list_faults(case)
    parts = {"Rates": _rates, "Terms and fees": _terms, "Limits": _limits, "Adjustments": _adjustments, "Rules": _rules}
    for tab, part in zip(st.tabs(list(parts), key="program-tab", on_change="rerun"), parts.values(), strict=True):
        if tab.open:
            with tab:
                part(case)


st.title("Program and rates", anchor=False)
if opened := session.require_case():
    _show(opened)
