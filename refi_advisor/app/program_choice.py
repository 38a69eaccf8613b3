"""Choosing the case's program among the named ones and the officer's own."""

from typing import Any

import streamlit as st

from refi_advisor.app.case_data import with_program, written_out
from refi_advisor.app.form import note_first_state, show_faults
from refi_advisor.app.open_case import OpenCase
from refi_advisor.app.todays_rates import todays_rates
from refi_advisor.store.cases import CaseStore


def programs_on_offer(store: CaseStore) -> dict[str, Any]:
    """By title, each as a case would hold it. A saved program is copied into the case, which then stands alone."""
    offered: dict[str, Any] = {f"{name} (saved)": program for name, program in store.documents("program").items()}
    for name in todays_rates().offered():
        title = str(written_out(name).get("name") or name)
        offered[f"{title} ({name})" if title in offered else title] = name
    return offered


def program_picker(case: OpenCase) -> None:
    offered, own = programs_on_offer(case.store), case.data.get("program")
    if own not in offered.values():
        title = f"{written_out(own).get('name') or 'Program'} (this case's own)" if own else "Choose a program"
        offered = {title: own, **offered}
    titles = tuple(offered)
    binding = case.bind(("program",), lambda data, _, title: with_program(data, offered[title]), titles)
    with st.container(gap="xxsmall"):
        index = list(offered.values()).index(own)
        st.selectbox("Program", titles, index, key=binding.key)
        note_first_state(case, binding, titles[index])
        show_faults(case, ("program",), exactly=True)
        if written_out(own).get("sample_pricing"):
            st.markdown(":orange[:small[Sample rates and fees. Enter the lender's own before quoting.]]")
