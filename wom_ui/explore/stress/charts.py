"""Profit distributions, reputation fans and the feedback rule's map."""

import numpy as np

from wom_core.analysis.feedback_rule import FeedbackRule
from wom_core.analysis.stress_test import StressTest
from wom_ui.explore.stress.words import STRATEGIES
from wom_ui.kit.chart import AWARE, NAIVE, NOW, SHARE, THIRD, Chart, Panel
from wom_ui.kit.text import amount

STYLES = {
    key: style.called(STRATEGIES[key])
    for key, style in (("fixed", AWARE), ("rule", THIRD), ("naive", NAIVE))
}


def profits(test: StressTest) -> Chart:
    means = "; ".join(f"{STRATEGIES[s]} {amount(m)}" for s, m in test.table["mean"].items())
    chart = Chart(
        f"How total profit is spread under each strategy. Means: {means}.",
        "Total profit (money)",
        *(Panel("% of runs", 85, ".1f") for _ in STYLES),
    )
    chart.layout["xaxis"]["hoverformat"] = ",.0f"
    every = np.concatenate([runs.profit for runs in test.runs.values()])
    pad = max(np.abs(every).max() * 0.01, 1e-6)
    edges = np.linspace(every.min() - pad, every.max() + pad, 61)
    for panel, (key, runs) in enumerate(test.runs.items()):
        shares = 100 * np.histogram(runs.profit, edges)[0] / len(runs.profit)
        chart.add(
            panel,
            "bar",
            STYLES[key].name,
            x=(edges[1:] + edges[:-1]) / 2,
            y=shares,
            marker=STYLES[key].bar(hatched=key == "naive"),
        )
        axis = chart.layout[f"yaxis{panel + 1}" if panel else "yaxis"]
        axis["range"] = (0, 1.4 * shares.max())  # room for the label above the bars
        chart.rule(panel, "x", float(runs.profit.mean()), "mean")
    return chart


def fans(test: StressTest) -> Chart:
    chart = Chart(
        "Reputation under each strategy: the median, and the band that holds nine runs in ten.",
        "Period",
        *(Panel("Reputation", 110, SHARE, (0, 1.05)) for _ in STYLES),
    )
    periods = np.arange(1, len(test.plan.plan) + 1)
    chart.period_axis(len(periods))
    for panel, (key, runs) in enumerate(test.runs.items()):
        low, middle, high = runs.fan
        chart.ribbon(panel, periods, low, high, STYLES[key])
        chart.line(panel, periods, middle, STYLES[key], markers=len(periods) <= 40, width=2)
    return chart


def rule_map(rule: FeedbackRule, you: tuple[int, float] | None = None) -> Chart:
    chart = Chart(
        "The reputations at which the feedback rule advertises high, in each period.",
        "Period",
        Panel("Reputation (0 to 1)", 280, SHARE, (0, 1)),
    )
    periods = len(rule.high)
    chart.period_axis(periods)
    chart.layout["hovermode"] = "closest"
    bars = [(t, *ends) for t in range(1, periods + 1) for ends in rule.high_ranges(t)]
    period, low, high = np.reshape(bars, (-1, 3)).T
    chart.add(
        0,
        "bar",
        "Advertise high (low elsewhere)",
        x=period,
        base=low,
        y=high - low,
        width=1,
        marker={"color": THIRD.colour(0.8), "line": {"width": 0}},
        customdata=high,
        hovertemplate="Period %{x}: high from %{base:.3f} to %{customdata:.3f}<extra></extra>",
    )
    if you:
        chart.points(0, [you[0]], [you[1]], NOW, 13)
    return chart
