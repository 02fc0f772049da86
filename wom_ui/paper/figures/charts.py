"""The paper's figures, computed now, under the published points."""

import pandas as pd

from wom_core.model.outcome import Result
from wom_ui.explore.overview import charts as paths
from wom_ui.explore.what_if import charts as sweeps
from wom_ui.kit.chart import FIRMS, Chart, Style


def _published(style: Style) -> Style:
    return style._replace(name=f"{style.name}, published", symbol=f"{style.symbol}-open")


def experiment(ours: pd.DataFrame, compared: pd.DataFrame, name: str) -> Chart:
    chart = sweeps.with_staying_out(sweeps.profits(ours, name), ours, name)
    chart.layout["hovermode"] = "closest"
    if "difference" in compared:
        for firm, style in FIRMS.items():
            chart.points(0, compared[name], compared[f"published_{firm}"], _published(style), 11)
        voi = _published(sweeps.VOI)
        chart.points(1, compared[name], compared["published_voi"], voi)
    return chart


def cycle(result: Result, compared: pd.DataFrame) -> Chart:
    chart = paths.reputation(paths.paths_of(result), result.scenario)
    for firm, style in FIRMS.items():
        chart.points(0, compared["period"], compared[f"published_{firm}"], _published(style), 14)
    return chart
