"""Tables and cards that several pages show."""

from collections.abc import Mapping, Sequence

import pandas as pd
import streamlit as st

from refi_advisor.analysis.phrases import apr_of, capitalised, debt_list
from refi_advisor.analysis.results import Advice
from refi_advisor.app.labels import in_form_words
from refi_advisor.app.wording import bullets, plain, rate_of
from refi_advisor.errors import InputError
from refi_advisor.finance.money import exact_usd, pct
from refi_advisor.model.package import Package
from refi_advisor.schema import Scenario


class Markdown(str):
    """A table cell that is already safe."""


def table(headers: Sequence[str], rows: Sequence[Sequence[object]], align: str) -> None:
    """`align` has < or > for each column."""
    # A trailing joiner keeps repeated headers apart.
    titles = [plain(header) + "\N{WORD JOINER}" * headers[:index].count(header) for index, header in enumerate(headers)]
    cells = [[str(cell) if isinstance(cell, Markdown) else plain(cell) for cell in row] for row in rows]
    right = [
        {"selector": f".col{i}", "props": "text-align: right !important"} for i, to in enumerate(align) if to == ">"
    ]
    styled = pd.DataFrame(cells, columns=titles).style.set_table_styles(right)  # type: ignore[arg-type]
    st.table(styled, border="horizontal", hide_index=True, hide_header=not any(headers))


def strong(text: object) -> Markdown:
    return Markdown(f"**{plain(text)}**")


def show_error(error: InputError) -> None:
    faults = [capitalised(in_form_words(line)) for fault in error.faults for line in fault.splitlines() if line.strip()]
    st.error(bullets(faults[:20]) if len(faults) > 1 else plain(faults[0]))


def proof_badge(advice: Advice) -> None:
    if advice.status in {"optimal", "infeasible"}:
        told = "Proven best" if advice.package else "Proven: no choice of debts works"
        st.badge(told, icon=":material/verified:", color="green", help="Every choice of debts is accounted for.")
    else:
        told = "Best found, not proven" if advice.package else "Not proven"
        st.badge(told, icon=":material/hourglass_top:", color="orange", help="Time ran out before the proof ended.")


def _figures(package: Package) -> dict[str, str]:
    return {
        "Monthly outlay": exact_usd(package.total_monthly),
        "Cash to the client": exact_usd(package.cash_out),
        "Debt paid off": exact_usd(package.debts_paid_total),
        "Loan": exact_usd(package.loan_amount),
        "Rate": rate_of(package),
        "APR": apr_of(package),
        "Closing costs": exact_usd(package.closing_costs),
        "LTV and DTI": f"{pct(package.ltv_pct, 2)}, {pct(package.dti_pct, 2)}",
    }


def side_by_side(packages: Mapping[str, Package | None]) -> None:
    """What differs from the first package is in bold."""
    columns = [_figures(package) if package else {} for package in packages.values()]
    rows = [
        [name, *(strong(cell) if cell != cells[0] else cell for cell in cells)]
        for name in max(columns, key=len)
        for cells in [[column.get(name, "none") for column in columns]]
    ]
    table(["", *packages], rows, "<" + ">" * len(packages))


def payoffs(scenario: Scenario, package: Package) -> str:
    return f"Pays off {debt_list(scenario, package.debts_paid) if package.debts_paid else 'none of the debts'}."
