"""What lies below the first screen: how to read it, and the periods in more detail."""

import streamlit as st

from wom_core.model.outcome import Result
from wom_ui.explore.plan import charts, words
from wom_ui.kit import plot, tables, widgets
from wom_ui.shell import views


def draw(result: Result, baseline: Result | None) -> None:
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
