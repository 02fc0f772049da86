"""The bands of states wherever they are drawn: their colours, names, labels and key."""

from collections.abc import Sequence
from typing import NamedTuple

from wom_core.theory.bands import StateBands
from wom_ui.kit.chart import Chart

STATE_COLOURS = {
    "A": "rgba(0,158,115,0.15)",
    "B": "rgba(150,190,60,0.19)",
    "C": "rgba(86,180,233,0.15)",
    "D": "rgba(190,105,165,0.19)",
    "E": "rgba(240,200,66,0.17)",
    "F": "rgba(135,135,140,0.15)",
}
# These speak of demand. Where it is uneven, some are turned away even within capacity.
STATE_NAMES = {
    "A": "over capacity either way",
    "B": "over capacity only with high ads",
    "C": "sales either way, within capacity",
    "D": "no sales with low ads, over capacity with high",
    "E": "sales only with high ads",
    "F": "no sales either way",
}
THRESHOLD_NAMES = {
    "X1": "low ads fill the capacity",
    "X2": "high ads fill the capacity",
    "Y1": "low ads start to sell",
    "Y2": "high ads start to sell",
}


class Label(NamedTuple):
    text: str
    value: float  # the reputation that it names
    at: float  # where to centre it


def thresholds_of(bands: StateBands) -> dict[str, float]:
    """Those that exist, also outside [0, 1]."""
    values = {name: getattr(bands, name.lower()) for name in THRESHOLD_NAMES}
    return {name: value for name, value in values.items() if value is not None}


def threshold_labels(bands: StateBands, gap: float) -> list[Label]:
    """X1 to Y2 where they lie in [0, 1]. `gap` is a label's size, as a share of the axis."""
    inside = [(value, name) for name, value in thresholds_of(bands).items() if 0 <= value <= 1]
    return _apart(sorted(inside), gap)


def state_labels(bands: StateBands, gap: float) -> list[Label]:
    """The letter of each band. That of a thin one may have to stand beside it."""
    return _apart([((a + b) / 2, state) for state, a, b in bands.intervals], gap)


def _apart(named: list[tuple[float, str]], gap: float) -> list[Label]:
    """Labels in rising order, moved as little as will keep them `gap` apart and on the axis."""
    # With its own offset taken from each, they only have to rise. Those that do not are pooled.
    pools: list[list[float]] = []
    for order, (value, _) in enumerate(named):
        pool = [value - order * gap]
        while pools and sum(pools[-1]) / len(pools[-1]) > sum(pool) / len(pool):
            pool += pools.pop()
        pools.append(pool)
    most = 1 - (len(named) - 1) * gap
    starts = [max(min(sum(pool) / len(pool), most), 0) for pool in pools for _ in pool]
    return [
        Label(text, value, start + order * gap)
        for order, ((value, text), start) in enumerate(zip(named, starts, strict=True))
    ]


def key_items(bands: Sequence[StateBands]) -> list[tuple[str, str, str]]:
    """Each band and line that is drawn: its sign, its meaning, and a band's colour."""
    states = sorted({state for each in set(bands) for state, *_ in each.intervals})
    lines = threshold_labels(bands[0], 0) if len(set(bands)) == 1 else []
    return [
        *((state, STATE_NAMES[state], STATE_COLOURS[state]) for state in states),
        *((name, THRESHOLD_NAMES[name], "") for name in sorted(line.text for line in lines)),
    ]


def key(bands: Sequence[StateBands]) -> str:
    """`key_items` as HTML."""
    swatch = ' style="background:{};padding:0 .4em;border-radius:.2em;border:1px solid #8886"'
    items = "".join(
        f"<span><b{swatch.format(colour) if colour else ''}>{sign}</b> {meaning}</span>"
        for sign, meaning, colour in key_items(bands)
    )
    return f'<div class="wom-key">{items}</div>'


def add_key(chart: Chart, bands: Sequence[StateBands]) -> None:
    for sign, meaning, colour in key_items(bands):
        chart.key(f"<b>{sign}</b> {meaning}", colour)
