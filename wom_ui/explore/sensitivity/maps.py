"""Charts over two parameters, and the tornado."""

import numpy as np
import pandas as pd

from wom_core.analysis.maps import by_effect
from wom_core.model.parameters import PARAMETERS
from wom_core.model.scenario import Scenario
from wom_ui.kit.chart import FOURTH, GREY, NAIVE, THIRD, Chart, Panel, Style
from wom_ui.kit.text import number

NOW = Style("Now", (215, 50, 50), symbol="x")


def surface(
    description: str,
    table: pd.DataFrame,
    x: str,
    y: str,
    values: pd.Series,
    unit: str,
    style: Style,
) -> Chart:
    """`values` over the parameters `x` and `y`, in shades of one colour; blank where missing."""
    chart = Chart(description, PARAMETERS[x].label, Panel(PARAMETERS[y].label, 340, ",.4~r"))
    chart.layout["hovermode"] = "closest"
    chart.layout["xaxis"]["hoverformat"] = ",.4~r"
    chart.layout["yaxis"]["showgrid"] = False
    cells = table.assign(shown=values).pivot_table("shown", y, x, dropna=False)
    chart.add(
        0,
        "heatmap",
        x=cells.columns.to_numpy(),
        y=cells.index.to_numpy(),
        z=cells.to_numpy(),
        zmin=0,
        zmax=max(values.fillna(0).max(), 1e-9),
        hoverongaps=False,
        colorscale=[[0, style.colour(0.14)], [1, style.colour()]],
        colorbar={"title": {"text": unit, "side": "right"}, "thickness": 12},
        hovertemplate=f"%{{x}}, %{{y}}<br>{unit}: %{{z:,.0f}}<extra></extra>",
    )
    return chart


def voi_map(table: pd.DataFrame, x: str, y: str, scenario: Scenario) -> Chart:
    chart = surface(
        f"The value of information over {PARAMETERS[x].noun} and {PARAMETERS[y].noun}.",
        table,
        x,
        y,
        table["voi_percent"].where(table["operates"] == "both"),
        "Value of info (%) if both operate",
        THIRD,
    )
    for region, style in (
        ("aware", NAIVE.called("Only the aware firm operates (100%)")),
        ("neither", GREY.called("Neither operates")),
    ):
        inside = (table["operates"] == region).astype(float).where(lambda flag: flag > 0)
        if inside.notna().any():
            cells = table.assign(inside=inside).pivot_table("inside", y, x, dropna=False)
            chart.add(
                0,
                "heatmap",
                style.name,
                x=cells.columns.to_numpy(),
                y=cells.index.to_numpy(),
                z=cells.to_numpy(),
                colorscale=[[end, style.colour(0.45)] for end in (0, 1)],
                showscale=False,
                hoverongaps=False,
                hovertemplate=f"%{{x}}, %{{y}}<br>{style.name}<extra></extra>",
            )
    chart.points(0, [getattr(scenario, x)], [getattr(scenario, y)], NOW, 13)
    return chart


def tornado(table: pd.DataFrame, column: str, title: str) -> Chart:
    """`table` is from `wom_core.analysis.maps.tornado`."""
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
