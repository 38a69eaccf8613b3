"""Options: the alternatives, the programs, the rate ladder, and the years ahead against doing nothing."""

import streamlit as st

from refi_advisor.analysis.differences import difference
from refi_advisor.analysis.notices import notices
from refi_advisor.analysis.phrases import duration
from refi_advisor.analysis.results import Advice
from refi_advisor.analysis.sensitivity.traces import frontier
from refi_advisor.analysis.today.comparison import against_today
from refi_advisor.analysis.today.timeline import loan_schedule, timeline
from refi_advisor.app import session
from refi_advisor.app.charts import PICK, over_time_chart, packages_chart
from refi_advisor.app.figures import payoffs, side_by_side, table
from refi_advisor.app.offers import Offer, offers, propose_button
from refi_advisor.app.open_case import OpenCase
from refi_advisor.app.option_tabs import ladder_tab, programs_tab
from refi_advisor.app.wording import bullets, plain, rate_of
from refi_advisor.formats.proposal import Option
from refi_advisor.model.package import Package
from refi_advisor.presentation.today import HEADINGS, break_even, today_rows
from refi_advisor.schema import Scenario

_NO_PACKAGE = "There is no package yet. The Recommendation page says what would give one."


def _selected(case: OpenCase, advice: Advice) -> Offer:
    """At first, the nearest rival of the recommended package."""
    offer: Offer | None = case.picks.get("selected")
    return offer or offers(advice)[:2][-1]


def _select(case: OpenCase, offer: Offer) -> None:
    case.picks["selected"] = offer
    st.rerun()


def _chart(case: OpenCase, scenario: Scenario, advice: Advice) -> None:
    shown, selected = offers(advice), _selected(case, advice)
    seen = session.worked_out("Looking for other packages", frontier, scenario, seed=case.seed)
    named = [offer.package for offer in shown]
    shown += [Offer("", "Another package", each.package) for each in seen if each.package not in named]
    across = "Debt paid off" if len({offer.package.debts_paid_total for offer in shown}) > 1 else "Cash"
    chosen = shown.index(selected) if selected in shown else 0
    chart = packages_chart(shown, chosen, across)
    event = st.altair_chart(
        chart, width="stretch", on_select="rerun", key=f"packages-{case.id}-{case.revision}-{chosen}"
    )
    clicked = [shown[point["option"]] for point in event["selection"].get(PICK, []) if "option" in point]
    if clicked and clicked[0] != selected:
        _select(case, clicked[0])


def _list(case: OpenCase, advice: Advice) -> None:
    """The same choice as on the chart, for the keyboard."""
    listed, selected = offers(advice), _selected(case, advice)
    titles = [plain(offer.title) for offer in listed]
    title = st.radio(
        "Package", titles, listed.index(selected) if selected in listed else None, label_visibility="collapsed"
    )
    if title and listed[titles.index(title)] != selected:
        _select(case, listed[titles.index(title)])


def _detail(case: OpenCase, scenario: Scenario, advice: Advice, best: Package) -> None:
    offer = _selected(case, advice)
    st.subheader(plain(offer.title), anchor=False)
    if offer.package == best:
        st.markdown(plain(f"This is the recommended package. {payoffs(scenario, best)}"))
        side_by_side({"": best})
    else:
        st.markdown(plain(difference(scenario, best, offer.package, None).summary))
        side_by_side({"Recommended": best, "This one": offer.package})
    known = {notice.kind for notice in advice.notices}
    if new := [each.text for each in notices(scenario, offer.package) if each.kind not in known]:
        st.warning(bullets(new))
    propose_button(case, Option(offer.label, scenario, offer.package))


def _alternatives(case: OpenCase, scenario: Scenario, advice: Advice) -> None:
    if advice.package is None:
        st.write(_NO_PACKAGE)
        return
    chart, detail = st.columns([4, 3], gap="medium")
    with chart:
        _chart(case, scenario, advice)
        _list(case, advice)
    with detail.container(border=True, key="result", gap="xsmall"):
        _detail(case, scenario, advice, advice.package)


def _schedule(scenario: Scenario, package: Package) -> None:
    with st.expander("The new loan, month by month", key="schedule", on_change="rerun") as expander:
        if expander.open:
            rows = [row.model_dump() for row in loan_schedule(scenario, package)]
            money = {name: st.column_config.NumberColumn(name.title(), format="dollar") for name in rows[0]}
            st.dataframe(rows, column_config=money | {"month": st.column_config.NumberColumn("Month")})


def _over_time(case: OpenCase, scenario: Scenario, advice: Advice) -> None:
    if advice.package is None:
        st.write(_NO_PACKAGE)
        return
    titles = {offer.title: offer.package for offer in offers(advice)}
    words, figures = st.columns(2, gap="medium")
    package = titles[words.selectbox("Package", list(titles), label_visibility="collapsed")]
    today, months = against_today(scenario, package), timeline(scenario, package)
    words.markdown(f"{plain(today.summary)}\n\n{plain(break_even(today))}")
    assumed = [notice.text for notice in advice.notices if notice.kind == "assumed_rate"]
    span = duration(today.horizon_months)
    words.caption(plain(" ".join([f"At {rate_of(package)}. The dashed line marks {span}.", *assumed])))
    with figures:
        table(HEADINGS, today_rows(today), "<>>")
    charts = {"cost": "Interest and costs so far", "owed": "Still owed"}
    for column, (figure, title) in zip(st.columns(2, gap="medium"), charts.items(), strict=True):
        column.altair_chart(over_time_chart(months, figure, title, today.horizon_months), width="stretch")
    _schedule(scenario, package)


def _show(case: OpenCase, scenario: Scenario, advice: Advice) -> None:
    parts = {
        "Alternatives": _alternatives,
        "Programs": programs_tab,
        "Rate ladder": ladder_tab,
        "Over time": _over_time,
    }
    for tab, part in zip(st.tabs(list(parts), key="options-tab", on_change="rerun"), parts.values(), strict=True):
        if tab.open:
            with tab:
                part(case, scenario, advice)


session.solved_page("Options", _show)
