"""A player's game and a class's, in type large enough for a projector."""

from html import escape

import numpy as np
import pandas as pd

from wom_core.classroom.debrief import Debrief
from wom_core.classroom.game import Game
from wom_core.classroom.leaderboard import Entry
from wom_core.outcome import Result
from wom_ui.explore.plan import charts as paths
from wom_ui.kit.chart import GREY, SHARE, THIRD, Chart, Panel
from wom_ui.kit.text import amount

YOU = THIRD.called("You")


def so_far(game: Game) -> Chart:
    table = game.table
    chart = paths.reputation(
        [paths.Path(YOU, table)], game.scenario, game.informed, game.scenario.periods
    )
    latest = table[["reputation", "next_reputation"]].iloc[-1]
    chart.line(0, [len(table), len(table) + 1], latest, YOU, markers=True)
    return chart.enlarge()


def costs(found: Debrief) -> Chart:
    chart = Chart(
        f"What each of your moves cost. In all: {amount(found.gap)}.",
        "Period",
        Panel("Cost of the move (money)", 260),
    )
    moves = found.moves
    chart.period_axis(len(moves))
    chart.add(
        0,
        "bar",
        "Cost",
        x=moves["period"].to_numpy(),
        y=moves["cost"].to_numpy(),
        marker=YOU.bar(hatched=False),
        showlegend=False,
    )
    return chart.enlarge()


def whole_class(entries: list[Entry], leader: Entry, result: Result) -> Chart:
    chart = Chart(
        f"The reputation of {len(entries)} students, beside the aware and the naive firm's.",
        "Period",
        Panel("Reputation (0 to 1)", 360, SHARE, (0, 1.03)),
    )
    chart.layout["hovermode"] = "closest"
    periods = result.scenario.periods
    chart.period_axis(periods)
    # One trace for all, with a gap after each student. Plotly reads tags in names.
    x = np.tile([*range(1, periods + 1), np.nan], len(entries))
    y = np.concatenate([[*game.table["reputation"], np.nan] for _, game in entries])
    names = pd.Series([escape(name, quote=False) for name, _ in entries]).repeat(periods + 1)
    students = GREY._replace(name="Students", dash="solid")
    chart.line(0, x, y, students, width=1.5, opacity=0.6, text=names.tolist(), hoverinfo="text")
    best = paths.Path(YOU.called(f"First: {escape(leader.name, quote=False)}"), leader.game.table)
    for style, table, *_ in (best, *paths.paths_of(result)):
        chart.line(0, table["period"], table["reputation"], style, markers=True, width=3.5)
    return chart.enlarge()
