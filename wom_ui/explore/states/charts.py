"""The picture that defines the states, the map of reputation, and switching points."""

import numpy as np

from wom_core.model.arrays import Flags, Floats
from wom_core.model.outcome import Result
from wom_core.model.period_step import Market, step
from wom_core.model.seasons import size_and_capacity
from wom_core.solver.simple_plans import switching_profits
from wom_core.theory.balance import balance
from wom_core.theory.bands import StateBands
from wom_core.theory.thresholds import naive_high_range
from wom_ui.explore.states.bands import STATE_COLOURS, add_key, state_labels, threshold_labels
from wom_ui.kit.chart import (
    AWARE,
    FIRMS,
    FOURTH,
    GREY,
    NAIVE,
    SHARE,
    THIRD,
    TURNED_AWAY,
    Chart,
    Panel,
)

LEVELS = (FOURTH.called("Low ads"), THIRD.called("High ads"))
_BALANCE = {
    True: TURNED_AWAY._replace(name="Stable balance", symbol="star"),
    False: TURNED_AWAY._replace(name="Unstable balance", symbol="star"),
}
_LETTER, _NAME = 0.05, 0.08  # the width of "A" and of "X1", as shares of the axis on a phone


def crossings(result: Result, bands: StateBands, period: int = 1) -> Chart:
    """Demand against reputation at each ad level. Its crossings are X1 to Y2."""
    capacity = size_and_capacity(result.scenario, period)[1]
    reputations = _reputations(bands)
    demand = step(Market.of(result.scenario).at(period - 1), reputations).demand
    # Demand far above the capacity is cut off, or the crossings would crowd at the bottom.
    top = np.clip(demand.max(), capacity, 2 * capacity) if capacity else demand.max() or 1
    chart = Chart(
        "Demand against reputation under low and high ads. Sales start at Y1 and Y2, and reach any "
        f"capacity at X1 and X2. Below are the states {', '.join(bands.states)}, and both firms.",
        "Reputation before ads (0 to 1)",
        Panel("Customers who come", 210, ",.4~r", (-0.16 * top, 1.16 * top)),
        Panel("", 72, rows=("State", "Aware", "Naive")),
    )
    chart.layout["yaxis"]["dtick"] = float(f"{top / 3:.1g}")  # too far apart for one below 0
    _draw_states(chart, bands, strip=1)
    for style, row in zip(LEVELS[::-1], demand[::-1], strict=True):
        chart.line(0, reputations, row, style, width=3)
    if capacity is not None:
        chart.line(0, [0, 1], [capacity] * 2, GREY._replace(name="Capacity", dash="solid"), width=2)
    for name, value, _ in threshold_labels(bands, 0):
        if name.startswith("Y") or capacity:
            _mark_crossing(chart, name, value, capacity if capacity and name[0] == "X" else 0)
    for row, (firm, style) in enumerate(FIRMS.items(), start=1):
        path = getattr(result, firm).table["reputation"][_same_market(result, period)]
        hints = [f"{style.name}, period {t + 1}" for t in path.index]
        chart.points(1, path, [row] * len(path), style.called(""), text=hints, hoverinfo="text")
    return chart


def _mark_crossing(chart: Chart, name: str, reputation: float, demand: float) -> None:
    """Both curves rise, with high ads on the left. So the outer corners are always free."""
    high = name.endswith("2")
    style = LEVELS[high]._replace(name="", symbol="circle")
    chart.line(0, [reputation] * 2, [0, demand], GREY, width=1.2)
    chart.points(
        0, [reputation], [demand], style, 12, hovertemplate=f"{name} = %{{x}}<extra></extra>"
    )
    corner = ("right", "bottom") if high else ("left", "top")
    shift = {"xanchor": corner[0], "yanchor": corner[1], "xshift": -2 if high else 2}
    chart.label(0, f"<b>{name}</b>", reputation, demand, font={"size": 15}, **shift)


def _reputations(bands: StateBands) -> Floats:
    """A grid with a point on either side of each threshold."""
    near = [label.value + side for label in threshold_labels(bands, 0) for side in (-1e-9, 1e-9)]
    return np.union1d(np.linspace(0, 1, 401), np.clip(near, 0, 1))


def _same_market(result: Result, period: int) -> Flags:
    """The periods that have the same market and capacity as this one."""
    alike = np.array(Market.of(result.scenario).first_alike(result.scenario.periods))
    return alike == alike[period - 1]


def _draw_states(chart: Chart, bands: StateBands, strip: int) -> None:
    """Across two panels, with the letters in the first row of the panel `strip`."""
    chart.layout["hovermode"] = "closest"
    chart.layout["xaxis"] |= {"range": [-0.04, 1.02], "hoverformat": SHARE}
    add_key(chart, [bands])
    for state, low, high in bands.intervals:
        for panel in (0, 1):
            chart.shade(panel, "x", low, high, STATE_COLOURS[state])
    for state, _, at in state_labels(bands, _LETTER):
        chart.label(strip, f"<b>{state}</b>", at, 0)


def reputation_map(result: Result, bands: StateBands, period: int = 1) -> Chart:
    """The map of one period, with the dots of all periods that have the same market."""
    chart = Chart(
        f"The states {', '.join(bands.states)} along the reputation axis, where the naive firm "
        "advertises high, and next period's reputation under low and high advertising.",
        "Reputation this period (0 to 1)",
        Panel("", 72, rows=("State", "Naive H", "")),
        Panel("Reputation next period", 290, SHARE, (0, 1.03)),
    )
    _draw_states(chart, bands, strip=0)
    for name, value, at in threshold_labels(bands, _NAME):
        chart.rule(1, "x", value)
        chart.label(0, name, at, 2)
    if window := naive_high_range(result.scenario, period):
        chart.line(0, window, [1, 1], NAIVE._replace(name="", dash="solid"), width=12)

    now, alike = _reputations(bands), _same_market(result, period)
    both = step(Market.of(result.scenario).at(period - 1), now)
    chart.line(1, [0, 1], [0, 1], GREY.called("No change"), width=1)
    for style, demand, then in zip(LEVELS, both.demand, both.next_reputation, strict=True):
        for part in (demand == 0, demand > 0):  # apart, as it jumps
            if part.any():
                chart.line(1, now[part], then[part], style, width=2)
    for firm, style in FIRMS.items():
        table = getattr(result, firm).table[alike]
        now, then = table["reputation"].to_numpy(), table["next_reputation"].to_numpy()
        if alike.all():
            web = np.column_stack([now, then]).ravel()
            chart.line(1, np.repeat(now, 2), web, style.called(""), width=1, opacity=0.45)
        chart.points(1, now, then, style, text=[f"period {t}" for t in table["period"]])
    if found := balance(result.scenario):
        star = [found.reputation]
        hint = f"Balance at %{{x}}, slope {found.slope:.2f}<extra></extra>"
        chart.points(1, star, star, _BALANCE[found.stable], 17, hovertemplate=hint)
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
