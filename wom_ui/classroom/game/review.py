"""The debrief of a finished game."""

import streamlit as st

from wom_core.classroom import result_codes
from wom_core.classroom.debrief import debrief
from wom_core.classroom.game import Game
from wom_core.classroom.stories import Branch, Story
from wom_ui.classroom import charts
from wom_ui.classroom.game import words
from wom_ui.explore.overview import charts as paths
from wom_ui.kit import plot, widgets
from wom_ui.shell import jobs, views


def draw(game: Game, branch: Branch, with_code: bool, with_rule: bool = False) -> None:
    story = branch.story
    found = jobs.run("Scoring", debrief, game)
    widgets.answer(words.verdict(found, story))
    st.markdown(words.costliest(found, story))
    if with_rule:
        rule_of_thumb(story)
    if with_code:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown("Your result code, for your teacher:", width="content")
            st.code(result_codes.encode(game), language=None, wrap_lines=True, width=330)

    players = [paths.Path(charts.YOU, found.moves, bold=True), *charts.rivals(found.yardstick)]
    path, costs, profit = views.tabs("debrief_view", "Your path", "Cost of each move", "Profit")
    if path.open:
        with path:
            plot.show(paths.reputation(players, game.scenario, with_bands=False), "paths")
            st.caption(words.why_the_gap(found.yardstick))
    if costs.open:
        with costs:
            plot.show(charts.costs(found, story), "costs")
            st.caption(words.costs_explained(found))
            widgets.table(words.moves_table(found.moves, story), "Your moves and what they cost")
    if profit.open:
        with profit:
            plot.show(paths.profit(players), "profit")
            if game.noisy:
                st.caption(words.with_luck(found.yardstick))
    st.caption(words.SCORE)


def rule_of_thumb(story: Story) -> None:
    """Folded away, as it would settle the next round."""
    if story.rule:
        st.expander("A rule of thumb that comes close").markdown(story.rule)
