"""A table from `grid` as a map: by the gap between the firms, by its cause, or by the best plan."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from wom_core.model.arrays import Flags, Floats
from wom_core.model.parameters import PARAMETERS
from wom_core.model.plans import compress
from wom_core.model.scenario import Scenario
from wom_ui.explore.what_if.charts import PARTS, edges
from wom_ui.kit.chart import (
    AWARE,
    FOURTH,
    GREY,
    NAIVE,
    NOW,
    THIRD,
    TURNED_AWAY,
    Chart,
    Panel,
    Style,
)
from wom_ui.kit.text import amount, percent

COLOURS = {"cause": "Cause of the gap", "voi": "Value of information", "plan": "Kind of best plan"}
SLIGHT = 1  # point of VoI, under which the firms earn about the same
PLAN_KINDS = {
    "never": GREY.called("Never high"),
    "early only": AWARE.called("High early only"),
    "later only": THIRD.called("One later burst"),
    "pulsing": FOURTH.called("Pulsing"),
    "always": NAIVE.called("Always high"),
}
_LONGEST_PLAN = 48  # characters, in a tooltip


class Region(NamedTuple):
    """Cells in one colour, whose opacity runs from `faintest` to `deepest` with the VoI."""

    style: Style
    holds: pd.Series
    faintest: float
    deepest: float


def by_word_of_mouth(table: pd.DataFrame) -> pd.Series:
    """Where knowing word of mouth makes most of a gap that is worth the name."""
    return (table["voi_percent"] >= SLIGHT) & (table["word_of_mouth"] > table["foresight"])


def _regions(table: pd.DataFrame, colour: str) -> list[Region]:
    operates, has_gap = table["aware_profit"] > 0, table["voi_percent"] >= SLIGHT
    if colour == "plan":
        return [Region(s, table["plan_kind"] == kind, 0.65, 0.65) for kind, s in PLAN_KINDS.items()]
    if colour == "voi":
        both = table["naive_profit"] > 0
        return [
            Region(THIRD.called("Both operate"), both, 0.12, 1),
            Region(NAIVE.called("Only the aware firm operates (100%)"), operates & ~both, 0.6, 0.6),
        ]
    talk = by_word_of_mouth(table)
    return [
        Region(PARTS["word_of_mouth"], talk, 0.4, 1),
        Region(PARTS["foresight"], has_gap & ~talk, 0.35, 0.9),
        Region(AWARE.called(f"Gap under {SLIGHT}%"), operates & ~has_gap, 0.13, 0.13),
    ]


def plane(description: str, x: str, y: str, height: int = 340) -> Chart:
    """An empty chart over two parameters."""
    chart = Chart(description, PARAMETERS[x].label, Panel(PARAMETERS[y].label, height, ",.6~r"))
    chart.layout["hovermode"] = "closest"
    chart.layout["xaxis"]["hoverformat"] = ",.6~r"
    chart.layout["yaxis"]["showgrid"] = False
    return chart


def markets(
    table: pd.DataFrame, x: str, y: str, colour: str = "cause", now: Scenario | None = None
) -> Chart:
    """It is blank where both firms stay out, and where the two values are not valid together."""
    what = f"{COLOURS[colour]} over {PARAMETERS[x].noun} and {PARAMETERS[y].noun}"
    chart = plane(f"{what}. It is blank where both firms stay out.", x, y, 300)
    (across, column), (up, row) = (np.unique(table[n], return_inverse=True) for n in (x, y))

    def laid_out(values: Any, blank: Any) -> Any:
        cells = np.full((len(up), len(across)), blank)
        cells[row, column] = values
        return cells

    # One trace draws all regions: each has its own stretch of the colour scale.
    regions, depth = _regions(table, colour), table["voi_percent"] / 100
    shade = np.select([r.holds for r in regions], [2 * n + depth for n in range(len(regions))], -1)
    scale = [(-1, GREY.colour(0))]
    for n, (style, holds, faintest, deepest) in enumerate(regions):
        scale += [(2 * n, style.colour(faintest)), (2 * n + 1, style.colour(deepest))]
        if holds.any():
            chart.swatch(style.name, style.colour((faintest + deepest) / 2))
    top = scale[-1][0]
    chart.add(
        0,
        "heatmap",
        x=across,
        y=up,
        z=laid_out(shade.round(3), np.nan),
        zmin=-1,
        zmax=top,
        colorscale=[[(at + 1) / (top + 1), paint] for at, paint in scale],
        showscale=False,
        hoverongaps=False,
        text=laid_out(_hints(table), None).tolist(),
        hovertemplate=f"{PARAMETERS[x].words} %{{x}}, {PARAMETERS[y].words.lower()} %{{y}}"
        "<br>%{text}<extra></extra>",
    )
    if colour == "voi":
        _add_scale(chart, regions[0])
    _draw_edge(chart, across, up, laid_out(~table["stable"].fillna(True).to_numpy(bool), False))
    if not table["proven_optimal"].all():
        unproven, ring = table[~table["proven_optimal"]], Style("Not proven best", GREY.rgb)
        ring = ring._replace(symbol="circle-open")
        chart.points(0, unproven[x], unproven[y], ring, 5, hoverinfo="skip")
    for name, values in (("xaxis", across), ("yaxis", up)):
        if len(values) > 1:
            chart.layout[name]["range"] = [values[0], values[-1]]
    if now and across[0] <= getattr(now, x) <= across[-1] and up[0] <= getattr(now, y) <= up[-1]:
        chart.points(0, [getattr(now, x)], [getattr(now, y)], NOW, 14, hoverinfo="skip")
    return chart


def _hints(table: pd.DataFrame) -> list[str]:
    plans = {plan: compress(plan) for plan in {*table["aware_plan"], *table["naive_plan"]}}

    def told(plan: str, profit: float) -> str:
        short = (
            plans[plan] if len(plans[plan]) <= _LONGEST_PLAN else plans[plan][:_LONGEST_PLAN] + "…"
        )
        return f"{short} earns {amount(profit)}" if profit > 0 else "stays out"

    return [
        f"Aware: {told(cell.aware_plan, cell.aware_profit)}<br>"
        f"Naive: {told(cell.naive_plan, cell.naive_profit)}<br>Gap: {percent(cell.voi_percent)}"
        for cell in table.itertuples()
    ]


def _add_scale(chart: Chart, region: Region) -> None:
    paints = [[0, region.style.colour(region.faintest)], [1, region.style.colour(region.deepest)]]
    bar = {"title": {"text": "Value of information (%)", "side": "right"}, "thickness": 12}
    marker = {"color": [0], "cmin": 0, "cmax": 100, "colorscale": paints, "colorbar": bar}
    chart.add(0, "scatter", x=[None], y=[None], mode="markers", marker=marker, hoverinfo="skip")


def _draw_edge(chart: Chart, across: Floats, up: Floats, unstable: Flags) -> None:
    """Along the sides of the cells whose balance is unstable, with a label well inside them."""
    if not unstable.any():
        return
    sides, levels, points = edges(across), edges(up), list[tuple[Any, Any]]()
    for row, column in np.argwhere(unstable[:, 1:] != unstable[:, :-1]):
        points += [(sides[column + 1], levels[row + n]) for n in (0, 1)] + [(None, None)]
    for row, column in np.argwhere(unstable[1:] != unstable[:-1]):
        points += [(sides[column + n], levels[row + 1]) for n in (0, 1)] + [(None, None)]
    if points:
        x, y = zip(*points, strict=True)
        line = {"color": TURNED_AWAY.colour(), "width": 2}
        chart.add(
            0, "scatter", "Edge of stability", x=x, y=y, mode="lines", line=line, hoverinfo="skip"
        )
    inside = np.argwhere(unstable)
    row, column = inside[abs(inside - inside.mean(axis=0)).sum(axis=1).argmin()]
    chart.labels(0, [("<b>unstable</b>", across[column], up[row], "middle center")])
