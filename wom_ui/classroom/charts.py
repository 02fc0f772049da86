"""A player's game and a class's games, in type large enough for a projector."""

from collections.abc import Mapping
from html import escape

import numpy as np
import pandas as pd

from wom_core.classroom.debrief import Debrief, Yardstick
from wom_core.classroom.leaderboard import MISTAKES, Standings
from wom_core.classroom.stories import Story
from wom_core.wording import counted
from wom_ui.explore.overview.charts import Path
from wom_ui.kit.chart import AWARE, FOURTH, GREY, NAIVE, SHARE, THIRD, Chart, Panel
from wom_ui.kit.text import amount

YOU, BEST, MYOPIC = THIRD.called("You"), AWARE.called("Best"), NAIVE.called("Naive")
_KINDS = {"H": FOURTH, "L": THIRD, "capacity": GREY}


def rivals(stick: Yardstick) -> list[Path]:
    return [Path(BEST, stick.best_table), Path(MYOPIC, stick.naive_table)]


def costs(found: Debrief, story: Story) -> Chart:
    chart = Chart(
        f"What each of your moves cost. In all: {amount(found.gap)}.",
        story.period.capitalize(),
        Panel("Cost of the move (money)", 260),
    )
    moves = found.moves
    chart.period_axis(len(moves))
    made = len(found.game.moves)
    for style, part in ((YOU, moves[:made]), (MYOPIC.called("Played for you"), moves[made:])):
        if len(part):
            x, y = part["period"].to_numpy(), part["cost"].to_numpy()
            chart.add(0, "bar", style.name, x=x, y=y, marker=style.bar(hatched=style is not YOU))
    chart.layout["showlegend"] = not found.game.finished
    return chart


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
        if len(bars := table[table["kind"] == kind]):
            chart.add(
                0,
                "bar",
                MISTAKES[kind].capitalize(),
                x=bars["period"].tolist(),
                y=bars["cost"].tolist(),
                width=0.75,
                marker=style.bar(hatched=kind == "L"),
                hovertext=[counted(students, "student") for students in bars["students"]],
            )
    for period, total in (totals if periods <= 26 else totals.nlargest(1, "cost")).iterrows():
        chart.label(0, f"{total.students:.0f}", period, total.cost, yanchor="bottom")
    return chart


def paths(standings: Standings, names: Mapping[int, str], story: Story) -> Chart:
    tables = [found.moves for found in standings.debriefs.values()]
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
    y = np.concatenate([[*found.moves["reputation"], np.nan] for found in games.values()])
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
