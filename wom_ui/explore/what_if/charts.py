"""Profit, the value of information and plans along one input, and the effect of each input."""

from typing import Any

import numpy as np
import pandas as pd

from wom_core.analysis.tornado import by_effect
from wom_core.model.arrays import Floats
from wom_core.model.parameters import PARAMETERS
from wom_core.model.plans import as_flags
from wom_ui.kit.chart import (
    AWARE,
    FAR_SIGHTED,
    FIRMS,
    FOURTH,
    GREY,
    NAIVE,
    THIRD,
    Chart,
    Panel,
    Style,
)
from wom_ui.kit.text import number

VOI = GREY._replace(name="Value of information", dash="solid")
PARTS = {
    "foresight": FAR_SIGHTED.called("Looking ahead"),
    "word_of_mouth": FOURTH._replace(name="Knowing word of mouth", dash="solid"),
}
_UNPROVEN = AWARE._replace(name="Not proven best", symbol="circle-open")


def profits(table: pd.DataFrame, name: str, label: str = "", far_sighted: bool = False) -> Chart:
    """Both firms' profit, over the value of information in its two parts, along one input.

    `table` is from `curve` or `sweep`. `label` is for an input that is not a parameter.
    """
    label = label or PARAMETERS[name].label
    chart = Chart(
        f"Profit and the value of information against {label[0].lower()}{label[1:]}.",
        label,
        Panel("Total profit", 230, range=(0, 1.05 * table["aware_profit"].max() or 1)),
        Panel("Value of information", 150, ".1f", (0, 104)),
    )
    chart.layout["yaxis2"] |= {"ticksuffix": "%", "dtick": 50}
    x, voi = table[name].to_numpy(float), table["voi_percent"].to_numpy(float)
    if far_sighted:
        chart.line(0, x, table["far_sighted_profit"], FAR_SIGHTED, width=7, opacity=0.5)
    for firm, style in FIRMS.items():
        draw_curve(chart, 0, table, name, f"{firm}_profit", style)
    if (unproven := ~table["proven_optimal"].to_numpy(bool)).any():
        chart.points(
            0, x[unproven], table["aware_profit"][unproven], _UNPROVEN, 6, hoverinfo="skip"
        )
    if "word_of_mouth_percent" in table:  # where one part is negative, the other fills it all
        part, style = table["word_of_mouth_percent"].clip(0, voi), PARTS["word_of_mouth"]
        chart.line(1, x, part, style, width=0, fill="tozeroy", fillcolor=style.colour(0.55))
        style = PARTS["foresight"]
        chart.line(
            1,
            x,
            voi,
            style,
            width=0,
            fill="tonexty",
            fillcolor=style.colour(0.35),
            hoverinfo="skip",
        )
    draw_curve(chart, 1, table, name, "voi_percent", VOI)
    return chart


def with_staying_out(chart: Chart, table: pd.DataFrame, name: str) -> Chart:
    """A chart from `profits`, shaded where a firm stays out."""
    aware, naive = (table[f"{firm}_profit"].to_numpy() > 0 for firm in FIRMS)
    sides = edges(table[name].to_numpy())
    regions = ((aware & ~naive, NAIVE, "Naive firm stays out"), (~aware, GREY, "Both stay out"))
    for out, style, meaning in regions:
        changes = np.flatnonzero(np.diff(out, prepend=False, append=False))
        for start, end in sides[changes].reshape(-1, 2):
            chart.shade(0, "x", start, end, style.colour(0.14))
        if out.any():
            chart.swatch(meaning, style.colour(0.3))
    return chart


def with_marks(chart: Chart, value: float, aware: float, naive: float, voi: float) -> Chart:
    """A chart from `profits`, with one value of the input marked, in its last four traces."""
    line, tops = VOI.called(""), (chart.layout["yaxis"]["range"][1], 104)
    colours = [AWARE.colour(), NAIVE.colour()], [VOI.colour()]
    for panel, heights in enumerate(([aware, naive], [voi])):
        chart.line(panel, [value] * 2, [0, tops[panel]], line, width=1.5)
        marker = {"color": colours[panel], "size": 11}
        dots: dict[str, Any] = {"mode": "markers", "marker": marker, "cliponaxis": False}
        chart.add(panel, "scatter", x=[value] * len(heights), y=heights, hoverinfo="skip", **dots)
    return chart


def draw_curve(
    chart: Chart, panel: int, table: pd.DataFrame, name: str, column: str, style: Style
) -> None:
    x, y = table[name].to_numpy(float), table[column].to_numpy(float)
    if style.dash != "solid":  # or a step could hide in a gap between the dashes
        chart.line(panel, x, y, style._replace(name="", dash="solid"), width=1, opacity=0.6)
    chart.line(panel, x, y, style, width=2.2, markers=name == "periods" and len(x) < 30)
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
            x=edges(table[name].to_numpy()),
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


def edges(x: Floats) -> Floats:
    """Of the cells that have these centres, but for the outer two, which are halves."""
    return np.concatenate([x[:1], (x[1:] + x[:-1]) / 2, x[-1:]])


def tornado(table: pd.DataFrame, column: str, title: str) -> Chart:
    """`table` is from `wom_core.analysis.tornado`."""
    now, order = table[column].iloc[0], by_effect(table, column).index
    chart = Chart(
        f"{title} with each input lowered and raised, the largest effect first.",
        title,
        Panel("", 30 * len(order), rows=tuple(PARAMETERS[name].words for name in order)),
    )
    chart.layout |= {"hovermode": "closest", "barmode": "group", "bargap": 0.2}
    for side, style in (("lower", FOURTH), ("higher", THIRD)):
        rows = table[table["side"] == side].set_index("parameter").loc[order]
        words = [f"at {number(v)}: {number(y)}" for v, y in rows[["value", column]].to_numpy()]
        marker = style.bar(hatched=side == "lower")
        chart.add(
            0,
            "bar",
            f"Input {side}",
            orientation="h",
            y=np.arange(len(order)),
            base=now,
            x=rows[column].to_numpy() - now,
            marker=marker,
            hovertext=words,
            hoverinfo="text",
        )
    chart.rule(0, "x", now)
    return chart
