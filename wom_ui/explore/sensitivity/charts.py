"""Profit, the value of information and plans along a parameter."""

import numpy as np
import pandas as pd

from wom_core.model.arrays import Floats
from wom_core.model.parameters import PARAMETERS
from wom_core.model.plans import as_flags
from wom_ui.kit.chart import AWARE, FAR_SIGHTED, FIRMS, GREY, NAIVE, THIRD, Chart, Panel, Style

VOI = THIRD.called("Value of information")
PARTS = {
    "foresight": FAR_SIGHTED.called("Looking ahead"),
    "word_of_mouth": AWARE.called("Knowing word of mouth"),
}
PROFIT_PANEL = Panel("Total profit (money)", 230)
VOI_PANEL = Panel("Value of info (%)", 125, ".1f", (-4, 106))


def profits(table: pd.DataFrame, name: str, current: float | None = None) -> Chart:
    """`table` is from `curve`."""
    chart = Chart(
        f"Both firms' profit and the value of information against {PARAMETERS[name].noun}.",
        PARAMETERS[name].label,
        PROFIT_PANEL,
        VOI_PANEL,
    )
    for firm, style in FIRMS.items():
        draw_curve(chart, 0, table, name, f"{firm}_profit", style)
    draw_curve(chart, 1, table, name, "voi_percent", VOI)
    aware, naive = (table[f"{firm}_profit"].to_numpy() > 0 for firm in FIRMS)
    edges = _edges(table[name].to_numpy())
    regions = ((aware & ~naive, NAIVE, "Naive firm stays out"), (~aware, GREY, "Both stay out"))
    for out, style, meaning in regions:
        changes = np.flatnonzero(np.diff(out, prepend=False, append=False))
        for start, end in edges[changes].reshape(-1, 2):
            for panel in (0, 1):
                chart.shade(panel, "x", start, end, style.colour(0.14))
        if out.any():
            swatch = {"color": style.colour(0.3), "symbol": "square", "size": 14}
            chart.add(0, "scatter", meaning, x=[None], y=[None], mode="markers", marker=swatch)
    if current is not None:
        chart.rule(0, "x", current, "now")
        chart.rule(1, "x", current)
    return chart


def with_parts(chart: Chart, table: pd.DataFrame, name: str) -> Chart:
    """A chart from `profits`, with the part of the value of information that is word of mouth."""
    style = PARTS["word_of_mouth"]._replace(name="Word of mouth's part", dash="solid")
    x, y = table[name], table["word_of_mouth_percent"]
    chart.line(1, x, y, style, width=1, fill="tozeroy", fillcolor=style.colour(0.35))
    return chart


def draw_curve(
    chart: Chart, panel: int, table: pd.DataFrame, name: str, column: str, style: Style
) -> None:
    x, y = table[name].to_numpy(float), table[column].to_numpy(float)
    if style.dash != "solid":  # or a step could hide in a gap between the dashes
        chart.line(panel, x, y, style._replace(name="", dash="solid"), width=1.2, opacity=0.7)
    chart.line(panel, x, y, style, markers=PARAMETERS[name].whole)
    chart.layout["xaxis"]["hoverformat"] = ",.5~r"


def plans(table: pd.DataFrame, name: str, current: float | None) -> Chart:
    periods = int(table["aware_plan"].str.len().max())
    chart = Chart(
        f"The periods in which each firm advertises high, against {PARAMETERS[name].noun}.",
        PARAMETERS[name].label,
        *(
            Panel(f"{style.name}: period", 170, "d", (0.5, periods + 0.5))
            for style in FIRMS.values()
        ),
    )
    chart.layout["hovermode"] = "closest"
    for panel, (firm, style) in enumerate(FIRMS.items()):
        high = np.full((periods, len(table)), np.nan, dtype=np.float32)
        for column in np.flatnonzero(table[f"{firm}_profit"] > 0):
            plan = table[f"{firm}_plan"].iloc[column]
            high[: len(plan), column] = as_flags(plan)
        chart.add(
            panel,
            "heatmap",
            x=_edges(table[name].to_numpy()),
            y=np.arange(1, periods + 1),
            z=high,
            zmin=0,
            zmax=1,
            colorscale=[[0, style.colour(0.16)], [1, style.colour()]],
            showscale=False,
            hoverongaps=False,
            hovertemplate="%{x:,.4~r}, period %{y}<extra></extra>",
        )
        if current is not None:
            chart.rule(panel, "x", current)
    return chart


def _edges(x: Floats) -> Floats:
    return np.concatenate([x[:1], (x[1:] + x[:-1]) / 2, x[-1:]])
