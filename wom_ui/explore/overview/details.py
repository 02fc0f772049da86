"""What lies below the first screen: how to read it, and the periods in more detail."""

import streamlit as st

from wom_core.model.outcome import Result
from wom_ui.explore.overview import charts, words
from wom_ui.kit import plot, tables, widgets
from wom_ui.shell import state, views

_LINKED_TABS = ("demand-and-service", "profit", "period-table")


def draw(result: Result, baseline: Result | None) -> None:
    """Closed, it is left empty: the browser would draw the tabs again after each change."""
    st.session_state.setdefault("details", state.extra("tab") in _LINKED_TABS)
    title = "How to read this screen, and each period in detail"
    with (details := st.expander(title, key="details", on_change="rerun")):
        if details.open:
            _tabs(result, baseline)
        else:
            state.set_extra("tab", "")


def _tabs(result: Result, baseline: Result | None) -> None:
    guide, service, profit, periods = views.tabs(
        "plan_view", "How to read it", "Demand and service", "Profit", "Period table"
    )
    if guide.open:
        guide.markdown(words.GUIDE)
    if service.open:
        with service:
            plot.show(charts.service(charts.paths_of(result, baseline), result.scenario), "service")
            st.caption("The fill rate is the share of demand served.")
    if profit.open:
        with profit:
            plot.show(charts.profit(charts.paths_of(result, baseline)), "profit")
    if periods.open:
        with periods:
            widgets.table(tables.both_firms(result), "Both firms, period by period")
