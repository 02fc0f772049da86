"""A class's games, in type large enough for a projector."""

from collections.abc import Mapping
from html import escape

import numpy as np
import pandas as pd

from wom_core.classroom.leaderboard import MISTAKES, Standings
from wom_core.classroom.stories import Story
from wom_core.wording import counted
from wom_ui.classroom.game.charts import YOU, rivals
from wom_ui.kit.chart import FOURTH, GREY, SHARE, THIRD, Chart, Panel

_KINDS = {"H": FOURTH, "L": THIRD, "capacity": GREY}


def mistakes(standings: Standings, story: Story) -> Chart:
    """Each move is judged from where its player stood, and not against the best plan's path."""
    table, periods = standings.mistakes_by_period, len(standings.yardstick.best_table)
    totals = table.groupby("period")[["students", "cost"]].sum()
    chart = Chart(
        f"What the mistakes of each {story.period} cost the class, by their kind.",
        f"{story.period.capitalize()} (above each bar: how many went wrong)",
        Panel("Cost a student (money)", 250, range=(0, 1.18 * max([1e-9, *totals["cost"]]))),
    )
    chart.period_axis(periods)
    chart.layout |= {"barmode": "stack", "showlegend": True}
    chart.layout["yaxis"]["separatethousands"] = True
    for kind, style in _KINDS.items():
        if len(own := table[table["kind"] == kind]):
            chart.add(
                0,
                "bar",
                MISTAKES[kind].capitalize(),
                x=own["period"].tolist(),
                y=own["cost"].tolist(),
                width=0.75,
                marker=style.bar(hatched=kind == "L"),
                hovertext=[counted(students, "student") for students in own["students"]],
            )
    for period, total in (totals if periods <= 26 else totals.nlargest(1, "cost")).iterrows():
        chart.label(0, f"{total.students:.0f}", period, total.cost, yanchor="bottom")
    return chart


def paths(standings: Standings, names: Mapping[int, str], story: Story) -> Chart:
    tables = [own.moves for own in standings.debriefs.values()]
    tables += [path.table for path in rivals(standings.yardstick)]
    lowest = min(table["reputation"].min() for table in tables)
    chart = Chart(
        f"The reputation of {len(standings.debriefs)} students, beside the best plan's.",
        story.period.capitalize(),
        Panel("Reputation (0 to 1)", 300, SHARE, (max(lowest - 0.1, 0), 1.02)),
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
    return chart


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
    return chart
