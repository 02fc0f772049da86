"""Plotly figures of a result, a sweep and a grid, as the dashboard draws them. This is public."""

import json

import pandas as pd
import plotly.graph_objects as go

from wom_core.errors import InputError, quoted
from wom_core.model.outcome import Result
from wom_core.model.parameters import PARAMETERS
from wom_core.solver.simple_rule import simple_rule
from wom_core.wording import counted
from wom_ui.explore.overview.charts import paths_of, reputation
from wom_ui.explore.overview.words import is_worth_giving
from wom_ui.explore.what_if import charts, map_chart
from wom_ui.kit.chart import Chart

__all__ = ["grid", "result", "sweep"]


def result(solved: Result) -> go.Figure:
    """Both firms' reputation, customers and advertising in each period, from `solve`."""
    if not isinstance(solved, Result):
        raise InputError("plots.result takes a result, as in plots.result(solve(s)).")
    rule = simple_rule(solved.scenario)
    given = rule if is_worth_giving(rule, solved) else None
    return _figure(reputation(paths_of(solved), solved.scenario, with_customers=True, rule=given))


def sweep(table: pd.DataFrame) -> go.Figure:
    """Profit and the value of information along the input of a table from `sweep`."""
    (name,) = _inputs(table, 1, "sweep")
    table = table.dropna(subset=name).sort_values(name)
    return _figure(charts.with_staying_out(charts.profits(table, name), table, name))


def grid(table: pd.DataFrame, colour: str = "cause") -> go.Figure:
    """A map of a table from `grid` with two inputs. `colour` is "cause", "voi" or "plan"."""
    if colour not in map_chart.COLOURS:
        raise InputError(f"colour must be cause, voi or plan, not {quoted(colour)}.", "colour")
    x, y = _inputs(table, 2, "grid")
    return _figure(map_chart.markets(table.dropna(subset=[x, y]), x, y, colour))


def _inputs(table: pd.DataFrame, count: int, source: str) -> list[str]:
    """Those that the table varies. Variable capacity is no number, and has no place on an axis."""
    is_ours = "voi_percent" in getattr(table, "columns", ())
    names = [n for n in table if n in PARAMETERS and table[n].notna().any()] if is_ours else []
    if len(names) > count:
        names = [name for name in names if table[name].nunique() > 1]
    if len(names) != count:
        raise InputError(
            f"plots.{source} takes a table from {source} in which {counted(count, 'input')} "
            f"{'varies' if count == 1 else 'vary'}, and this has {len(names)}. Of a larger grid, "
            "choose the rows with one value of each other input."
        )
    return names


def _figure(chart: Chart) -> go.Figure:
    """With a title and all of its key, which a page has beside the chart."""
    for name, colour in chart.layout["meta"]["key"]:
        chart.swatch(name, colour or "#fff")
    figure = go.Figure(json.loads(chart.as_json()))
    figure.update_xaxes(fixedrange=False)
    figure.update_yaxes(fixedrange=False)
    return figure.update_layout(
        title={"text": chart.layout["meta"]["title"], "font": {"size": 15}},
        legend={"orientation": "v", "x": 1.12, "yanchor": "top"},
        height=max(chart.layout["height"], 480) + 30,
        margin={"t": 60},
        paper_bgcolor="#fff",
        template="none",
        dragmode="zoom",
    )
