"""Firms period by period: reputation, advertising, service and profit."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from wom_core.model.arrays import Floats
from wom_core.model.outcome import Result
from wom_core.model.plans import runs_of
from wom_core.model.scenario import Scenario
from wom_core.model.seasons import multipliers
from wom_core.theory.bands import StateBands, bands_by_period
from wom_ui.explore.states.bands import STATE_COLOURS, state_labels, threshold_labels
from wom_ui.kit.chart import AWARE, GREY, INK, NAIVE, SHARE, Chart, Panel, Style
from wom_ui.kit.text import amount, span

LABEL_GAP = 0.07  # a label's height, as a share of the shortest reputation axis
_MARKERS_UP_TO = 30  # periods; past that, markers crowd the chart and slow it
_LETTERS = 26  # that fit side by side on a phone


class Path(NamedTuple):
    style: Style
    table: pd.DataFrame
    faint: bool = False  # drawn for reference only
    bold: bool = False  # wide enough to show from under the others


def paths_of(result: Result, baseline: Result | None = None) -> list[Path]:
    paths = [Path(AWARE, result.aware.table), Path(NAIVE, result.naive.table)]
    if baseline and baseline.scenario != result.scenario:
        paths += [
            Path(style.called(style.name.replace(" firm", ", baseline")), table, faint=True)
            for style, table, *_ in paths_of(baseline)
        ]
    return paths


def reputation(
    paths: Sequence[Path], scenario: Scenario, with_bands: bool = True, periods: int = 0
) -> Chart:
    """Reputation over the state bands, above each firm's advertising and any season."""
    main = [path for path in paths if not path.faint]
    ends = "; ".join(f"{p.style.name} ends at {p.table['reputation'].iloc[-1]:.2f}" for p in main)
    rows = tuple(path.style.name.removesuffix(" firm") for path in main)
    season = multipliers(scenario.market_index, scenario.periods)
    strip = [Panel("Season", 48, ".2f", (0, 1.05 * max(*season, 1)))] if set(season) != {1} else []
    chart = Chart(
        f"Reputation and advertising in each period. {ends}.",
        "Period",
        Panel("Reputation (0 to 1)", 200 if strip else 250, SHARE, (0, 1.03)),
        Panel("", 25 * len(main), rows=rows),
        *strip,
    )
    chart.fix_margins(left=58)
    periods = max(periods, *(len(path.table) for path in paths))
    if strip:
        _draw_season(chart, season)
    if with_bands:
        bands = bands_by_period(scenario)
        chart.layout["yaxis"]["showgrid"] = False
        if len(set(bands)) == 1:
            _draw_bands(chart, bands[0], periods)
        else:
            _draw_moving_bands(chart, bands)
    _draw(chart, 0, paths, "reputation", periods)
    _draw_advertising(chart, main)
    return chart


def service(paths: Sequence[Path], scenario: Scenario) -> Chart:
    lost = "; ".join(f"{p.style.name} {amount(p.table['turned_away'].sum())}" for p in paths)
    chart = Chart(
        f"Demand against capacity, and the share served. Turned away in all: {lost}.",
        "Period",
        Panel("Demand (customers)", 200),
        Panel("Fill rate", 100, ".0%", (0, 1.08)),
    )
    chart.layout["yaxis"]["rangemode"] = "tozero"
    chart.layout["yaxis2"]["tickformat"] = ".0%"
    with_demand = [p._replace(table=p.table.assign(fill_rate=_fill_where_sold(p))) for p in paths]
    _draw(chart, 0, paths, "demand")
    _draw(chart, 1, with_demand, "fill_rate")
    if scenario.capacity is not None:
        staffed = multipliers(scenario.capacity_index, scenario.periods)
        x, y = _as_steps(staffed)
        chart.line(0, x, scenario.capacity * y, GREY.called("Capacity"), width=2, hoverinfo="skip")
    return chart


def profit(paths: Sequence[Path]) -> Chart:
    totals = "; ".join(f"{p.style.name} {amount(p.table['profit'].sum())}" for p in paths)
    chart = Chart(
        f"Profit so far, period by period. Totals: {totals}.",
        "Period",
        Panel("Cumulative profit (money)", 318),
    )
    chart.rule(0, "y", 0)
    _draw(chart, 0, paths, "cumulative_profit")
    return chart


def _fill_where_sold(path: Path) -> pd.Series:
    return path.table["fill_rate"].where(path.table["demand"] > 0)


def _draw(chart: Chart, panel: int, paths: Sequence[Path], column: str, periods: int = 0) -> None:
    periods = max(periods, *(len(path.table) for path in paths))
    chart.period_axis(periods)
    for style, table, faint, bold in paths:
        few = periods <= _MARKERS_UP_TO
        chart.line(
            panel,
            table["period"],
            table[column],
            style,
            markers=few and not faint,
            width=5 if bold else 2.5 if few else 1.3,
            opacity=0.35 if faint else 1,
        )


def _draw_advertising(chart: Chart, paths: Sequence[Path]) -> None:
    """A bar for each run of one level, and a row for each path; all as one trace, for speed."""
    bars = []
    for row, (style, table, *_) in enumerate(paths):
        start = 1
        for level, length in runs_of("".join(table["advertising"].tolist())):
            high, end = level == "H", start + length - 1
            words = f"{style.name}: {'high' if high else 'low'} in {span(start, end)}"
            letter = f"<b>{level}</b>" if length * _LETTERS >= len(table) else ""
            colour = style.colour(1 if high else 0.16)
            bars.append(((start + end) / 2, length - 0.06, row - 0.43, colour, letter, words))
            start = end + 1
    if not bars:
        return
    x, widths, bases, colours, letters, hints = map(list, zip(*bars, strict=True))
    chart.add(
        1,
        "bar",
        x=x,
        y=[0.86] * len(x),
        base=bases,
        width=widths,
        marker={"color": colours, "line": {"width": 0}},
        hovertext=hints,
        hoverinfo="text",
        text=letters,
        textangle=0,
        textposition="inside",
        insidetextanchor="middle",
        constraintext="none",
        textfont={"color": INK, "size": 13},
    )


def _as_steps(values: Sequence[float]) -> tuple[Floats, Floats]:
    """The corners of a line that holds each value across its period."""
    return np.repeat(np.arange(len(values) + 1) + 0.5, 2)[1:-1], np.repeat(values, 2)


def _draw_season(chart: Chart, season: Sequence[float]) -> None:
    chart.layout["yaxis3"] |= {"tickvals": [1], "ticktext": ["×1"]}
    chart.add(
        2,
        "scatter",
        x=np.arange(len(season) + 2),
        y=np.pad(season, 1, "edge"),
        mode="lines",
        line={"color": GREY.colour(), "width": 1.2, "shape": "hvh"},
        fill="tozeroy",
        fillcolor=GREY.colour(0.25),
        hovertemplate="Market size ×%{y:.2f}<extra></extra>",
    )


def moving_letters(bands: Sequence[StateBands]) -> list[tuple[str, int, float]]:
    """Where bands move: each state's letter, with the period and height at which it is tallest.

    A letter is left to the key where its band is too thin, or another letter is too near.
    """
    tallest_first = sorted(
        (-round(high - low, 2), period, state, (low + high) / 2)
        for period, each in enumerate(bands, start=1)
        for state, low, high in each.intervals
        if high - low > LABEL_GAP
    )
    letters: dict[str, tuple[str, int, float]] = {}
    for _, period, state, y in tallest_first:
        if state not in letters and all(
            abs(y - other) >= LABEL_GAP or abs(period - t) > len(bands) / _LETTERS
            for _, t, other in letters.values()
        ):
            letters[state] = state, period, y
    return list(letters.values())


def _draw_moving_bands(chart: Chart, bands: Sequence[StateBands]) -> None:
    """Each state as one shape, of a box a period."""
    boxes = defaultdict(list)
    for period, each in enumerate(bands, start=1):
        for state, low, high in each.intervals:
            boxes[state].append((period - 0.5, period + 0.5, low, high))
    for state, own in boxes.items():
        chart.boxes(0, own, STATE_COLOURS[state])
    chart.labels(0, [(f"<b>{state}</b>", t, y, "center") for state, t, y in moving_letters(bands)])


def _draw_bands(chart: Chart, bands: StateBands, periods: int) -> None:
    for state, low, high in bands.intervals:
        chart.shade(0, "y", low, high, STATE_COLOURS[state])
    letters = state_labels(bands, LABEL_GAP)
    labels = [(f" <b>{state}</b>", 0.5, at, "right") for state, _, at in letters]
    for name, value, at in threshold_labels(bands, LABEL_GAP):
        chart.rule(0, "y", value)
        labels.append((f" {name}", periods + 0.5, at, "right"))
    chart.labels(0, labels)
