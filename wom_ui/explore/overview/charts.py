"""Firms period by period: reputation, advertising, service and profit.

`reputation` is also each frame of a drag on the first screen. So all that an input can move is a
scatter trace, and is there even when empty: Plotly moves those without laying the chart out again.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from wom_core.model.arrays import Floats
from wom_core.model.outcome import Result
from wom_core.model.plans import runs_of
from wom_core.model.scenario import Scenario
from wom_core.model.seasons import multipliers
from wom_core.solver.simple_rule import SimpleRule
from wom_core.theory.bands import StateBands, bands_by_period
from wom_ui.explore.states.bands import STATE_COLOURS, add_key, state_labels, threshold_labels
from wom_ui.kit.chart import AWARE, GREY, NAIVE, SHARE, TURNED_AWAY, Chart, Panel, Style
from wom_ui.kit.text import amount

LABEL_GAP = 0.07  # a label's height, as a share of the reputation axis
_TIGHT_GAP = 0.105  # the same on the first screen, where that axis can be shorter
_MARKERS_UP_TO = 30  # periods; past that, markers crowd the chart and slow it
_LETTERS = 26  # that fit side by side on a phone
_GUTTER = 0.05  # for the bands' letters, as a share of the periods
_Box = tuple[float, float, float, float]
_Label = tuple[str, float, float, str]


class Path(NamedTuple):
    style: Style
    table: pd.DataFrame | Mapping[str, Any]  # with the columns of `Outcome.table`
    faint: bool = False  # drawn for reference only
    bold: bool = False  # wide enough to show from under the others

    def column(self, name: str) -> Floats:
        return np.asarray(self.table[name])


def paths_of(result: Result, baseline: Result | None = None) -> list[Path]:
    firms = [Path(AWARE, result.aware.table), Path(NAIVE, result.naive.table)]
    return firms + (faint_paths(baseline) if baseline and baseline != result else [])


def faint_paths(baseline: Result) -> list[Path]:
    return [
        Path(style.called(style.name.replace(" firm", ", baseline")), table, faint=True)
        for style, table, *_ in paths_of(baseline)
    ]


def reputation(
    paths: Sequence[Path],
    scenario: Scenario,
    with_bands: bool = True,
    with_customers: bool = False,
    rule: SimpleRule | None = None,
) -> Chart:
    """Reputation over the state bands and any rule's threshold, above each firm's advertising."""
    main = [path for path in paths if not path.faint]
    periods = max(len(path.column("period")) for path in main)
    ends = "; ".join(f"{p.style.name} ends at {p.column('reputation')[-1]:.2f}" for p in main)
    season = multipliers(scenario.market_index, scenario.periods)
    panels = [Panel("Reputation", 230, SHARE, (0, 1.03))]
    if with_customers:
        panels.append(Panel("Customers", 75, range=(0, 1)))
    elif set(season) != {1}:
        panels.append(Panel("Season", 48, ".2f", (0, 1.05 * max(*season, 1))))
    rows = tuple(path.style.name.removesuffix(" firm") for path in main)
    chart = Chart(
        f"Reputation, and high (H) or low (L) ads, in each period. {ends}.",
        "",
        *panels,
        Panel("", 27 * len(main), rows=rows),
    )
    chart.fix_margins(left=max(58, 7 * max(map(len, rows))))
    chart.period_axis(periods)
    chart.label(len(panels), "Period", "left", "bottom", xanchor="right", yanchor="top", xshift=-3)
    chart.layout["hoversubplots"] = "axis"
    if with_bands:
        _draw_bands(
            chart,
            tuple(bands_by_period(scenario)),
            periods,
            _TIGHT_GAP if with_customers else LABEL_GAP,
        )
    if with_customers:
        _draw_customers(chart, main, scenario)
    elif len(panels) > 1:
        _draw_season(chart, season)
    _draw(chart, 0, paths, "reputation", with_customers)
    if with_customers:
        _draw_rule(chart, rule, periods)
    _draw_advertising(chart, len(panels), main)
    return chart


def service(paths: Sequence[Path], scenario: Scenario) -> Chart:
    lost = "; ".join(f"{p.style.name} {amount(p.column('turned_away').sum())}" for p in paths)
    chart = Chart(
        f"Demand against capacity, and the share served. Turned away in all: {lost}.",
        "Period",
        Panel("Demand (customers)", 200),
        Panel("Fill rate", 100, ".0%", (0, 1.08)),
    )
    chart.layout["yaxis"]["rangemode"] = "tozero"
    chart.layout["yaxis2"]["tickformat"] = ".0%"
    chart.period_axis(max(len(path.column("period")) for path in paths))
    _draw(chart, 0, paths, "demand")
    _draw(chart, 1, [path._replace(table=_where_sold(path)) for path in paths], "fill_rate")
    if scenario.capacity is not None:
        x, y = _as_steps(multipliers(scenario.capacity_index, scenario.periods))
        chart.line(0, x, scenario.capacity * y, GREY.called("Capacity"), width=2, hoverinfo="skip")
    return chart


def profit(paths: Sequence[Path]) -> Chart:
    totals = "; ".join(f"{p.style.name} {amount(p.column('profit').sum())}" for p in paths)
    chart = Chart(
        f"Profit so far, period by period. Totals: {totals}.",
        "Period",
        Panel("Cumulative profit (money)", 318),
    )
    chart.period_axis(max(len(path.column("period")) for path in paths))
    chart.rule(0, "y", 0)
    _draw(chart, 0, paths, "cumulative_profit")
    return chart


def _where_sold(path: Path) -> dict[str, Floats]:
    fill = np.where(path.column("demand") > 0, path.column("fill_rate"), np.nan)
    return {"period": path.column("period"), "fill_rate": fill}


def _round_above(value: float) -> float:
    unit = 10.0 ** math.floor(math.log10(value or 1))
    return next(size * unit for size in (1, 1.5, 2, 3, 4, 6, 8, 10) if size * unit >= value)


def _draw(
    chart: Chart, panel: int, paths: Sequence[Path], column: str, with_service: bool = False
) -> None:
    few = max(len(path.column("period")) for path in paths) <= _MARKERS_UP_TO
    for path in sorted(paths, key=lambda path: not path.bold):
        hover: dict[str, Any] = {}
        if with_service and not path.faint:
            counts = np.column_stack([path.column("served"), path.column("turned_away")])
            words = "%{y:.2f}; serves %{customdata[0]:,.0f}, turns away %{customdata[1]:,.0f}"
            hover = {"customdata": counts.round(), "hovertemplate": words}
        values = path.column(column)
        chart.line(
            panel,
            path.column("period"),
            values.round(4) if column == "reputation" else values,
            path.style,
            markers=few and not (path.faint or path.bold),
            width=7 if path.bold else 2.5 if few else 1.5,
            opacity=0.35 if path.faint else 0.5 if path.bold else 1,
            **hover,
        )


def _draw_advertising(chart: Chart, panel: int, paths: Sequence[Path]) -> None:
    """A row a path, with a box for each period, or for each run where periods are too narrow.

    Where there is room, every period has an L, which an H then covers. So a drag redraws no L.
    """
    plans = ["".join(path.table["advertising"]) for path in paths]
    under = [plan if len(plan) > _LETTERS else "L" * len(plan) for plan in plans]
    lows = [cell for row, plan in enumerate(under) for cell in _cells(plan, row, "L")]
    highs = [_cells(plan, row, "H") for row, plan in enumerate(plans)]
    chart.boxes(panel, [box for box, _ in lows], GREY.colour(0.16))
    chart.labels(panel, [letter for _, letter in lows if letter])
    for path, cells in zip(paths, highs, strict=True):
        chart.boxes(panel, [box for box, _ in cells], path.style.colour())
    chart.labels(panel, [letter for cells in highs for _, letter in cells if letter])


def _cells(plan: str, row: int, wanted: str) -> list[tuple[_Box, _Label | None]]:
    """Those at one level, each with its letter if that fits."""
    cells: list[tuple[_Box, _Label | None]] = []
    start, text = 0.5, "<b>H</b>" if wanted == "H" else "L"
    for level, length in runs_of(plan) if len(plan) > _LETTERS else [(each, 1) for each in plan]:
        if level == wanted:
            box = round(start + 0.04, 2), round(start + length - 0.04, 2), row - 0.44, row + 0.44
            letter = text, start + length / 2, row, "middle center"
            cells.append((box, letter if length * _LETTERS >= len(plan) else None))
        start += length
    return cells


def _draw_customers(chart: Chart, paths: Sequence[Path], scenario: Scenario) -> None:
    """For each firm, a bar of those served, under one of those turned away.

    Heights are shares of the panel, and its scale is text, as a new range needs a new layout.
    """
    top = _round_above(max(p.column(name).max() for p in paths for name in ("demand", "capacity")))
    lost, width = [], 0.84 / len(paths)
    for place, path in enumerate(paths):
        left = path.column("period") - 0.42 + place * width
        sides = left.round(3).tolist(), (left + 0.9 * width).round(3).tolist()
        served, came = ((path.column(n) / top).round(3).tolist() for n in ("served", "demand"))
        chart.boxes(1, zip(*sides, [0] * len(left), served, strict=True), path.style.colour(0.6))
        lost += [box for box in zip(*sides, served, came, strict=True) if box[3] > box[2]]
    chart.boxes(1, lost, TURNED_AWAY.colour(), TURNED_AWAY.name)
    x, y = _as_steps(paths[0].column("capacity") if scenario.capacity_index else [])
    if scenario.capacity is None:
        x = y = np.array([])
    elif not len(x):
        x, y = np.array([0.5, scenario.periods + 0.5]), np.full(2, scenario.capacity)
    style = GREY._replace(name="Capacity", dash="solid")
    chart.line(1, x, y / top, style, width=1.2, hoverinfo="skip")
    edge = chart.layout["xaxis"]["range"][0]
    chart.labels(1, [(f"{_short(at * top)} ", edge, at, "middle left") for at in (0, 0.5, 1)])
    chart.layout["yaxis2"] |= {"tickvals": [0.5], "ticktext": ["\u2007" * 3]}  # keeps their room


def _short(value: float) -> str:
    """As on an axis: 1.5k."""
    power = min(max(math.floor(math.log10(value or 1) / 3), 0), 4)
    return f"{value / 1000**power:.3g}{' kMGT'[power].strip()}"


def _draw_rule(chart: Chart, rule: SimpleRule | None, periods: int) -> None:
    x, y, labels = [], [], list[_Label]()
    if rule and 0 < rule.below <= 1:
        x, y = [0.5, rule.until + 0.5], [rule.below] * 2
        side = "left" if rule.until == periods else "right"  # clear of the bands' labels
        labels.append((f"<b> {rule.below:.15g} </b>", x[1], y[0], f"bottom {side}"))
    style = AWARE._replace(name="The rule's threshold" if x else "", dash="longdash")
    chart.line(0, x, y, style, width=1.5, hoverinfo="skip")
    chart.labels(0, labels)


def _as_steps(values: Sequence[float] | Floats) -> tuple[Floats, Floats]:
    """The corners of a line that holds each value across its period."""
    return np.repeat(np.arange(len(values) + 1) + 0.5, 2)[1:-1], np.repeat(values, 2)


def _draw_season(chart: Chart, season: Sequence[float]) -> None:
    chart.layout["yaxis2"] |= {"tickvals": [1], "ticktext": ["×1"]}
    chart.add(
        1,
        "scatter",
        x=np.arange(len(season) + 2),
        y=np.pad(season, 1, "edge"),
        mode="lines",
        line={"color": GREY.colour(), "width": 1.2, "shape": "hvh"},
        fill="tozeroy",
        fillcolor=GREY.colour(0.25),
        hovertemplate="Market size ×%{y:.2f}<extra></extra>",
    )


def moving_letters(
    bands: Sequence[StateBands], gap: float = LABEL_GAP
) -> list[tuple[str, int, float]]:
    """Where bands move: each state's letter, with the period and height at which it is tallest.

    A letter is left to the key where its band is too thin, or another letter is too near.
    """
    tallest_first = sorted(
        (-round(high - low, 2), period, state, (low + high) / 2)
        for period, each in enumerate(bands, start=1)
        for state, low, high in each.intervals
        if high - low > gap
    )
    letters: dict[str, tuple[str, int, float]] = {}
    for _, period, state, y in tallest_first:
        if state not in letters and all(
            abs(y - other) >= gap or abs(period - t) > len(bands) / _LETTERS
            for _, t, other in letters.values()
        ):
            letters[state] = state, period, y
    return list(letters.values())


def _draw_bands(chart: Chart, bands: tuple[StateBands, ...], periods: int, gap: float) -> None:
    boxes, x, y, labels = _bands(bands, periods, gap)
    for state, colour in STATE_COLOURS.items():
        chart.boxes(0, boxes[state], colour)
    line = {"color": GREY.colour(), "width": 1, "dash": "dot"}
    chart.add(0, "scatter", x=x, y=y, mode="lines", line=line, hoverinfo="skip")
    chart.labels(0, labels)
    add_key(chart, bands)
    chart.layout["yaxis"]["showgrid"] = False
    chart.layout["xaxis"]["range"] = [0.5 - _GUTTER * periods, 0.5 + 1.02 * periods]


@lru_cache(8)  # most inputs leave the bands where they are
def _bands(
    bands: tuple[StateBands, ...], periods: int, gap: float
) -> tuple[dict[str, list[Any]], list[float | None], list[float | None], list[_Label]]:
    """Each state's boxes, the edges' x and y, and labels. Bands that move have no edges."""
    boxes, gutter, end = defaultdict(list), _GUTTER * periods, periods + 0.5
    is_steady = len(set(bands)) == 1
    for t, each in enumerate(bands[:1] if is_steady else bands, start=1):
        sides = t - 0.5 if t > 1 else 0.5 - gutter, end if is_steady else t + 0.5
        for state, low, high in each.intervals:
            boxes[state].append((*sides, round(low, 4), round(high, 4)))
    x: list[float | None] = []
    y: list[float | None] = []
    if not is_steady:
        letters = moving_letters(bands, gap)
        return boxes, x, y, [(f"<b>{s}</b>", t, at, "middle center") for s, t, at in letters]
    labels: list[_Label] = [
        (f"<b>{state}</b>", 0.5 - gutter / 2, round(at, 4), "middle center")
        for state, _, at in state_labels(bands[0], gap)
    ]
    for name, value, at in threshold_labels(bands[0], gap):
        x += 0.5, end, end + 0.02 * periods, None
        y += round(value, 4), round(value, 4), round(at, 4), None
        labels.append((f"<b>{name}</b>", end + 0.02 * periods, round(at, 4), "middle right"))
    return boxes, x, y, labels
