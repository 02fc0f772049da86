"""The study's findings."""

import numpy as np
import pandas as pd

from wom_core.model.parameters import PARAMETERS
from wom_core.paper.design import Mode
from wom_core.paper.findings import Findings
from wom_core.paper.split import GROUPS, Split
from wom_ui.explore.states.words import as_a_set
from wom_ui.explore.what_if.charts import PARTS
from wom_ui.kit.chart import FOURTH, THIRD, Chart, Panel, Style

MODES = {
    "variable": THIRD.called("Variable capacity"),
    "constant": FOURTH.called("Constant capacity"),
}
ByMode = dict[Mode, Findings]


def swings(found: ByMode) -> Chart:
    order = pd.concat([f.swings["value"] for f in found.values()], axis=1).max(axis=1)
    names = list(order.sort_values(ascending=False).index)
    return _estimates(
        f"How much each input moves the value of information. {PARAMETERS[names[0]].words} leads.",
        "Swing (points of VoI)",
        {name: PARAMETERS[name].words for name in names},
        {MODES[mode]: f.swings for mode, f in found.items()},
    )


def by_states(found: ByMode) -> Chart:
    sets = sorted({s for f in found.values() for s in f.by_states.index}, key=lambda s: (len(s), s))
    return _estimates(
        "Mean value of information for each set of states.",
        "Mean value of information (%)",
        {letters: as_a_set(letters) for letters in sets},
        {MODES[mode]: f.by_states for mode, f in found.items()},
    )


def parts(splits: dict[str, Split]) -> Chart:
    return _estimates(
        "The mean value of information, split into looking ahead and knowing word of mouth.",
        "Mean part of VoI (points)",
        {group: words.replace(", and ", ", and<br>") for group, words in GROUPS.items()},
        {
            style: pd.DataFrame([getattr(split, part) for split in splits.values()], list(splits))
            for part, style in PARTS.items()
        },
        row_height=56,
    )


def _estimates(
    description: str,
    title: str,
    rows: dict[str, str],
    tables: dict[Style, pd.DataFrame],
    row_height: int = 28,
) -> Chart:
    panel = Panel("", row_height * max(len(rows), 2), rows=tuple(rows.values()))
    chart = Chart(description, title, panel)
    chart.layout["hovermode"] = "closest"
    chart.layout["xaxis"] |= {"showgrid": True, "rangemode": "tozero"}
    for offset, (style, table) in zip((-0.17, 0.17), tables.items(), strict=True):
        value, low, high = table.reindex(list(rows))[["value", "low", "high"]].to_numpy(float).T
        bars = {"array": high - value, "arrayminus": value - low, "width": 0}
        words = [f"{v:.1f} ({a:.1f} to {b:.1f})" for v, a, b in zip(value, low, high, strict=True)]
        chart.points(
            0,
            value,
            np.arange(len(rows)) + offset,
            style,
            hovertext=words,
            hoverinfo="text",
            error_x=bars | {"color": style.colour()},
        )
    return chart


def effect(found: ByMode, name: str) -> Chart:
    chart = Chart(
        f"Mean value of information against {PARAMETERS[name].noun}, in each capacity mode.",
        PARAMETERS[name].label,
        Panel("Mean value of information (%)", format=".1f"),
    )
    for mode, findings in found.items():
        if name in findings.swings.index:
            table = findings.effects[name]
            chart.ribbon(0, table.index, table["low"], table["high"], MODES[mode])
            chart.line(0, table.index, table["value"], MODES[mode], markers=True)
    return chart


def distribution(found: ByMode) -> Chart:
    chart = Chart(
        "How often each value of information occurs where the aware firm profits.",
        "Value of information (%)",
        Panel("Share of instances (%)", format=".1f"),
    )
    chart.layout["barmode"] = "group"
    chart.layout["xaxis"]["type"] = "category"
    for mode, findings in found.items():
        shares, style = findings.distribution, MODES[mode]
        marker = style.bar(hatched=mode == "constant")
        chart.add(0, "bar", style.name, x=list(shares.index), y=shares.to_numpy(), marker=marker)
    return chart
