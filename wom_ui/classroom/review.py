"""The debrief of a finished game."""

import streamlit as st

from wom_core.classroom import codes
from wom_core.classroom.debrief import debrief
from wom_core.classroom.game import Game
from wom_ui.classroom import board, charts, words
from wom_ui.explore.plan import charts as paths
from wom_ui.explore.plan.words import TWO_FIRMS
from wom_ui.explore.states.words import chart_key
from wom_ui.kit import plot, widgets
from wom_ui.shell import jobs, views


def draw(game: Game) -> None:
    found = jobs.private("debrief", game, lambda: jobs.run("Scoring", debrief, game))
    widgets.answer(words.verdict(found))
    st.markdown(words.costliest(found, game))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("Your result code, for your teacher:", width="content")
        st.code(codes.encode(game), language=None, wrap_lines=True, width=330)

    players = [paths.Path(charts.YOU, game.table, bold=True), *paths.paths_of(found.result)]
    path, costs, profit = views.tabs("debrief_view", "Your path", "Cost of each move", "Profit")
    if path.open:
        with path:
            plot.show(paths.reputation(players, game.scenario).enlarge(), "paths")
            st.caption(f"{TWO_FIRMS} {chart_key(game.scenario)}")
    if costs.open:
        with costs:
            plot.show(charts.costs(found), "costs")
            st.caption(words.costs_explained(found))
            columns = [*words.TABLE_COLUMNS, "best_advertising", "cost"]
            widgets.table(found.moves, "Your moves and what they cost", columns)
    if profit.open:
        with profit:
            plot.show(paths.profit(players).enlarge(), "profit")
    st.caption(words.score_explained(found))
    board.controls(game)
