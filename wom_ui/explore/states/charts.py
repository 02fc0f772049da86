"""The reputation axis, the map from one period's reputation to the next, and switching points."""

import numpy as np

from wom_core.model.outcome import Result
from wom_core.model.period_step import Market, step
from wom_core.solver.simple_plans import switching_profits
from wom_core.theory.bands import StateBands
from wom_core.theory.thresholds import naive_high_range
from wom_ui.explore.plan.charts import STATE_COLOURS, paths_of
from wom_ui.explore.states.words import thresholds_of
from wom_ui.kit.chart import AWARE, FOURTH, GREY, NAIVE, SHARE, THIRD, Chart, Panel


def strip(result: Result, bands: StateBands) -> Chart:
    chart = Chart(
        f"The states {', '.join(bands.states)} along the reputation axis, and where each firm is.",
        "Reputation (0 to 1), with a mark for each period",
        Panel("", 110, rows=("State", "Aware", "Naive")),
    )
    _draw_states(chart, bands, panels=1)
    for row, (style, table, *_) in enumerate(paths_of(result), start=1):
        hints = [f"{style.name}, period {t}" for t in table["period"]]
        chart.points(
            0,
            table["reputation"],
            [row] * len(table),
            style.called(""),
            11,
            text=hints,
            hoverinfo="text",
        )
    return chart


def _draw_states(chart: Chart, bands: StateBands, panels: int) -> None:
    chart.layout["hovermode"] = "closest"
    chart.layout["xaxis"] |= {"range": [-0.01, 1.01], "hoverformat": SHARE}
    for state, low, high in bands.intervals:
        for panel in range(panels):
            chart.shade(panel, "x", low, high, STATE_COLOURS[state])
        if high - low > 0.015:
            chart.label(0, f"<b>{state}</b>", (low + high) / 2, 0)


def reputation_map(result: Result, bands: StateBands, period: int = 1) -> Chart:
    """The map of one period, with the dots of all periods that have the same market."""
    chart = Chart(
        f"The states {', '.join(bands.states)} along the reputation axis, where the naive firm "
        "advertises high, and next period's reputation under low and high advertising.",
        "Reputation this period (0 to 1)",
        Panel("", 62, rows=("State", "Naive H")),
        Panel("Reputation next period", 290, SHARE, (0, 1.03)),
    )
    _draw_states(chart, bands, panels=2)
    inside = sorted((x, name) for name, x in thresholds_of(bands).items() if 0 <= x <= 1)
    for order, (x, name) in enumerate(inside):
        chart.rule(1, "x", x)
        chart.label(1, name, x, "bottom", yshift=14 * (order % 2))
    if window := naive_high_range(result.scenario, period):
        chart.line(0, window, [1, 1], NAIVE._replace(name="", dash="solid"), width=12)

    alike = np.array(Market.of(result.scenario).first_alike(result.scenario.periods))
    market = Market.of(result.scenario).at(period - 1)
    chart.line(1, [0, 1], [0, 1], GREY.called("No change"), width=1)
    levels = ((FOURTH.called("Low ads"), bands.y1), (THIRD.called("High ads"), bands.y2))
    for level, (style, sales_start) in enumerate(levels):
        near = np.clip([sales_start - 1e-9, sales_start + 1e-9, *(x for x, _ in inside)], 0, 1)
        now = np.union1d(np.linspace(0, 1, 401), near)
        both = step(market, now)
        for part in (both.demand[level] == 0, both.demand[level] > 0):  # apart, as it jumps
            if part.any():
                chart.line(1, now[part], both.next_reputation[level][part], style, width=2)
    for style, whole, *_ in paths_of(result):
        table = whole[alike == alike[period - 1]]
        now, then = table["reputation"].to_numpy(), table["next_reputation"].to_numpy()
        web = np.column_stack([now, then]).ravel()
        if not alike.any():
            chart.line(1, np.repeat(now, 2), web, style.called(""), width=1, opacity=0.45)
        chart.points(1, now, then, style, text=[f"period {t}" for t in table["period"]])
    return chart


def switching(result: Result) -> Chart:
    s = result.scenario
    profits = switching_profits(Market.of(s), s.periods)[:, 0]
    best = int(profits.argmax())
    chart = Chart(
        f"Total profit by the first period of low advertising. It peaks at period {best + 1}.",
        f"First period of low advertising ({s.periods + 1} = never)",
        Panel("Total profit (money)"),
    )
    chart.period_axis(s.periods + 1)
    first_low = np.arange(1, s.periods + 2)
    chart.line(0, first_low, profits, AWARE.called("High, then low"), markers=s.periods <= 60)
    chart.line(0, first_low[[0, -1]], [result.naive.profit] * 2, NAIVE)
    chart.rule(0, "x", best + 1, "best")
    return chart
