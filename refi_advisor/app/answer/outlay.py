"""The outlay that the client can live with, and a chart of what each outlay costs."""

from typing import Any

import altair as alt
import pandas as pd
import streamlit as st

from refi_advisor.analysis.sensitivity.outlay_curve import OutlayCurve, outlay_curve
from refi_advisor.app import session
from refi_advisor.app.case_data import write
from refi_advisor.app.charts import AMBER, DOLLARS, GREY, PICK, TEAL
from refi_advisor.app.goal_fields import cap_buttons, cap_field
from refi_advisor.app.open_case import OpenCase
from refi_advisor.app.outlay_cap import CAP
from refi_advisor.finance.money import usd
from refi_advisor.presentation.menu import Plan, cost_label
from refi_advisor.presentation.package_figures import rate_of
from refi_advisor.presentation.today import DOING_NOTHING
from refi_advisor.schema import Scenario
from refi_advisor.schema.section import edited

_HEIGHT = 190
_SECONDS = 4
_COLORS = [TEAL, "#5b7fd6", "#b569c9", "#d6607a", "#7da33c", "#a9794f", "#3fb1d6", "#c2a62e"]
_HELP = (
    "The chart gives the lowest cost at each outlay, and the kind of loan. Click a dot to cap the outlay there. "
    "The upright line is the cap, and the ring is the plan shown."
)
_DRAWN = "outlay chart drawn for"


def _points(curve: OutlayCurve) -> pd.DataFrame:
    """Each point holds until the next higher cap. The cheapest loan of all holds at any."""
    caps = [point.max_monthly for point in curve.points]
    return pd.DataFrame(
        {
            "cap": point.max_monthly,
            "until": until,
            "Cost": point.cost,
            "Loan": point.loan,
            "Rate": rate_of(point.package),
            "Proven": "yes" if point.proven else "no, the best found",
        }
        for point, until in zip(curve.points, [max(caps[0], curve.monthly_today), *caps], strict=False)
    )


def _mark(monthly: float, cost: float, name: str) -> alt.Chart:
    return alt.Chart(pd.DataFrame({"cap": [monthly], "Cost": [cost], "Loan": [name]}))


def outlay_chart(curve: OutlayCurve, scenario: Scenario, shown: Plan) -> Any:
    points = _points(curve)
    loans = list(dict.fromkeys(points["Loan"]))
    cash = f", with all {usd(scenario.cash_requested)} of cash" if scenario.cash_requested else ""
    scale = alt.Scale(zero=False, padding=12, nice=False)
    close: dict[str, Any] = {"labelPadding": 3, "titlePadding": 5, "tickCount": 4}
    x = alt.X("cap:Q", title=f"Monthly outlay{cash}", scale=scale, axis=alt.Axis(format=DOLLARS, **close))
    y = alt.Y("Cost:Q", title=cost_label(shown.horizon_months), scale=scale, axis=alt.Axis(format="$~s", **close))
    colors = [_COLORS[index % len(_COLORS)] for index in range(len(loans))]
    color = alt.Color(
        "Loan:N",
        scale=alt.Scale(domain=[DOING_NOTHING, *loans], range=[AMBER, *colors]),
        legend=alt.Legend(title=None, orient="right", labelLimit=200, labelFontSize=11, rowPadding=2, symbolSize=50),
    )
    tips = [alt.Tooltip("cap:Q", title="Click to cap at", format=DOLLARS), alt.Tooltip("Cost:Q", format=DOLLARS)]
    loan = alt.Chart(points).encode(x=x, y=y, color=color)
    dots = loan.mark_circle(size=48, opacity=1, cursor="pointer").encode(tooltip=[*tips, "Loan", "Rate", "Proven"])
    nothing = _mark(curve.monthly_today, curve.cost_today, DOING_NOTHING).encode(y=y, color=color)
    ring = _mark(shown.monthly, shown.cost, shown.label).encode(x=x, y=y)
    layers = [
        nothing.mark_rule(strokeDash=[2, 3]),
        nothing.mark_point(shape="diamond", size=110, filled=True, opacity=1).encode(x=x),
        loan.mark_rule(strokeWidth=2).encode(x2="until:Q"),
        ring.mark_point(size=220, color=GREY, opacity=1),
        dots.add_params(alt.selection_point(PICK, fields=["cap"])),
    ]
    if (cap := scenario.goal.max_monthly) is not None:
        layers.insert(0, _mark(cap, 0, "").mark_rule(color=GREY, strokeDash=[4, 4]).encode(x=x))
    return alt.layer(*layers).properties(height=_HEIGHT, padding={"top": 4, "bottom": 0, "left": 0, "right": 0})


def _draw(case: OpenCase, scenario: Scenario, uncapped: Scenario, shown: Plan) -> None:
    curve = session.worked_out("Charting cost against outlay", outlay_curve, uncapped, time_limit=_SECONDS)
    st.session_state[_DRAWN] = uncapped
    if not curve.points:
        st.caption("No loan qualifies at any outlay." if curve.complete else "No loan was found at any outlay.")
        return
    chart = outlay_chart(curve, scenario, shown)
    event = st.altair_chart(chart, width="stretch", on_select="rerun", key=f"outlay-{case.id}-{case.revision}")
    if not curve.complete:
        st.caption("The chart stops early: lower outlays may be possible.")
    caps = [point["cap"] for point in event["selection"].get(PICK, []) if "cap" in point]
    if caps and caps[0] != scenario.goal.max_monthly:
        session.change(case, write(case.data, CAP, caps[0]), f"Capped the outlay at {usd(caps[0])}")


def outlay_panel(case: OpenCase, scenario: Scenario, shown: Plan) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown("**Most to pay each month**", width="content", help=_HELP)
        with st.container(width=130, key="cap"):
            cap_field(case, labelled=False)
        cap_buttons(case)
    uncapped = edited(scenario, goal=edited(scenario.goal, max_monthly=None))  # So a new cap needs no new curve.
    place = st.container(key="outlay-chart")
    if st.session_state.get(_DRAWN) != uncapped:
        place = place.empty()
        place.space(_HEIGHT)  # The old curve goes at once: it never stands beside another answer.
    session.afterwards(place, lambda: _draw(case, scenario, uncapped, shown))
