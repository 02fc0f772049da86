"""Profit against capacity or price, and against both."""

import pandas as pd

from wom_core.analysis.profit_curves import Decision
from wom_core.model.parameters import PARAMETERS
from wom_core.model.scenario import Scenario
from wom_ui.explore.what_if.charts import draw_curve
from wom_ui.explore.what_if.map_chart import plane
from wom_ui.kit.chart import FIRMS, NOW, THIRD, Chart, Panel

_BEST = THIRD._replace(name="Peak", symbol="star")


def curve(decision: Decision, now: Scenario) -> Chart:
    (name,) = decision.levers
    chart = Chart(
        f"Each firm's profit against {name}, with the peak marked.",
        PARAMETERS[name].label,
        Panel("Total profit (money)", 280),
    )
    for firm, style in FIRMS.items():
        draw_curve(chart, 0, decision.tried, name, f"{firm}_profit", style)
        best = decision.best[firm]
        if best.profit > 0:
            chart.shade(0, "x", *best.near[name], style.colour(0.18))
            chart.points(0, [getattr(best.scenario, name)], [best.profit], _BEST, 15)
    if getattr(now, name) is not None:
        chart.rule(0, "x", getattr(now, name), "now")
    return chart


def surface(decision: Decision, table: pd.DataFrame, now: Scenario, firm: str) -> Chart:
    profit, best = table[f"{firm}_profit"], decision.best[firm]
    description = f"The {firm} firm's profit over price and capacity, with the peak marked."
    chart, style = plane(description, "price", "capacity"), FIRMS[firm]
    cells = table.assign(shown=profit.where(profit > 0))
    cells = cells.pivot_table("shown", "capacity", "price", dropna=False)
    chart.add(
        0,
        "heatmap",
        x=cells.columns.to_numpy(),
        y=cells.index.to_numpy(),
        z=cells.to_numpy(),
        zmin=0,
        zmax=max(profit.max(), 1e-9),
        hoverongaps=False,
        colorscale=[[0, style.colour(0.14)], [1, style.colour()]],
        colorbar={"title": {"text": "Total profit", "side": "right"}, "thickness": 12},
        hovertemplate="%{x}, %{y}<br>Total profit: %{z:,.0f}<extra></extra>",
    )
    if best.profit > 0:
        chart.points(0, [best.scenario.price], [best.scenario.capacity or 0], _BEST, 17)
    if now.capacity is not None:
        chart.points(0, [now.price], [now.capacity], NOW, 13)
    return chart
