"""A class's games, in type large enough for a projector."""

from collections.abc import Mapping
from html import escape

import numpy as np
import pandas as pd

from wom_core.classroom.leaderboard import Standings
from wom_core.classroom.stories import Story
from wom_ui.classroom.game.charts import BEST, YOU, rivals
from wom_ui.kit.chart import GREY, SHARE, Chart, Panel


def share_high(standings: Standings, story: Story) -> Chart:
    chart = Chart(
        "The share of the class that advertised high in each period, against the best plan.",
        story.period.capitalize(),
        Panel("Advertised high", 270, ".0%", (-0.06, 1.08)),
    )
    best = standings.yardstick.best_table
    periods = best["period"].to_numpy()
    chart.period_axis(len(periods))
    chart.layout["yaxis"]["tickformat"] = ".0%"
    chart.add(
        0,
        "bar",
        "The class",
        x=periods,
        y=np.array(standings.share_high),
        marker=YOU.bar(hatched=False),
    )
    chart.points(
        0, periods, (best["advertising"] == "H").astype(int), BEST.called("The best plan"), 18
    )
    return chart.enlarge()


def paths(standings: Standings, names: Mapping[int, str], story: Story) -> Chart:
    chart = Chart(
        f"The reputation of {len(standings.debriefs)} students, beside the best plan's.",
        story.period.capitalize(),
        Panel("Reputation (0 to 1)", 300, SHARE, (0, 1.03)),
    )
    chart.layout["hovermode"] = "closest"
    periods, games = len(standings.yardstick.best_table), standings.debriefs
    chart.period_axis(periods)
    # One trace for all, with a gap after each student. Plotly reads tags in names.
    x = np.tile([*range(1, periods + 1), np.nan], len(games))
    y = np.concatenate([[*own.moves["reputation"], np.nan] for own in games.values()])
    labels = pd.Series([escape(names[key], quote=False) for key in games]).repeat(periods + 1)
    students = GREY._replace(name="Students", dash="solid")
    chart.line(0, x, y, students, width=1.5, opacity=0.6, text=labels.tolist(), hoverinfo="text")
    for style, table, *_ in rivals(standings.yardstick):
        chart.line(0, table["period"], table["reputation"], style, markers=True, width=3.5)
    return chart.enlarge()


def two_rounds(first: Standings, latest: Standings, number: int, names: Mapping[int, str]) -> Chart:
    chart = Chart(
        f"Each student's score in round {number} against their score in round 1.",
        "Score in round 1",
        Panel(f"Score in round {number}", 300, ".0f", (0, 104)),
    )
    chart.layout["hovermode"], chart.layout["xaxis"]["range"] = "closest", (0, 104)
    both = pd.concat([first.scores, latest.scores], axis=1).dropna().astype(int)
    chart.line(0, [0, 100], [0, 100], GREY.called("No change"), width=1.5, hoverinfo="skip")
    labels = [escape(names[key], quote=False) for key in both.index]
    chart.points(
        0,
        both.iloc[:, 0],
        both.iloc[:, 1],
        YOU.called("A student"),
        13,
        text=labels,
        hoverinfo="text",
    )
    return chart.enlarge()
