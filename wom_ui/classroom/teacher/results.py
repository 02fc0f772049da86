"""The class's debrief, for a room and for pasted codes alike."""

from collections.abc import Mapping, Sequence

import pandas as pd
import streamlit as st

from wom_core.classroom.debrief import debriefs, yardstick
from wom_core.classroom.game import Game
from wom_core.classroom.leaderboard import Standings, by_round
from wom_core.classroom.stories import Branch
from wom_ui.classroom import charts, guide
from wom_ui.classroom.game.review import rule_of_thumb
from wom_ui.classroom.game.words import why_the_gap
from wom_ui.classroom.teacher import words
from wom_ui.kit import plot, widgets
from wom_ui.kit.tables import for_reading
from wom_ui.kit.text import amount
from wom_ui.shell import jobs, state, views


def standings(games: Mapping[int, Game], blank: Game) -> Standings:
    """`blank` is the game before any move."""

    def compute() -> Standings:
        periods = blank.scenario.periods
        apart = jobs.is_heavy(len({game.moves for game in games.values()}) * periods // 2, periods)
        found = jobs.run("Scoring", debriefs, tuple(games.values()), apart=apart)
        stick = found[0].yardstick if found else yardstick(blank.scenario, blank.noisy)
        scored = Standings(dict(zip(games, found, strict=True)), stick)
        scored.table(dict.fromkeys(games, ""))  # finds each costliest move now, before the reveal
        return scored

    return jobs.private(f"standings {hash(blank)}", dict(games), compute)


def dashboard_link(branch: Branch, noisy: bool) -> None:
    """In a tab of its own, so that the class's page stays as it is."""
    query = guide.query_of_market(branch.scenario, noisy)
    st.link_button(
        "Open this market on the dashboard", state.link("", query), icon=":material/open_in_new:"
    )


def draw(rounds: Sequence[Standings], names: Mapping[int, str], branch: Branch) -> None:
    """The last of the rounds in full, beside the earlier ones."""
    latest, number, story = rounds[-1], len(rounds), branch.story
    if not latest.debriefs:
        st.info("Nobody made a move in this round, so there are no scores.")
        return
    labels = ["Leaderboard", "The class's choices", "Reputations"]
    if number > 1:
        labels += ["Round against round", "All rounds"]
    board, choices, paths, *compared = views.tabs("class_view", *labels)
    if board.open:
        left, right = board.columns([3, 2], gap="large")
        with left:
            _leaderboard(latest, names, branch)
        right.html(words.comparison(latest))
    if choices.open:
        with choices:
            st.markdown(words.costliest(latest, branch))
            if len(latest.mistakes):
                plot.show(charts.mistakes(latest, story), "mistakes")
            rule_of_thumb(story)
    if paths.open:
        with paths:
            st.markdown(why_the_gap(latest.yardstick))
            plot.show(charts.paths(latest, names, story), "class")
    if compared and compared[0].open:
        with compared[0]:
            st.markdown(words.progress(rounds[0], latest, number))
            plot.show(charts.two_rounds(rounds[0], latest, number, names), "rounds")
    if compared and compared[1].open:
        with compared[1]:
            _table(by_round(rounds, names))
            st.caption("Only finished games count here.")


def _leaderboard(latest: Standings, names: Mapping[int, str], branch: Branch) -> None:
    table = latest.table({key: names[key] for key in latest.debriefs})
    shown, periods = (
        table[["rank", "name", "score", "profit", "turned_away"]],
        branch.scenario.periods,
    )
    if (table["periods_played"] < periods).any():
        played = [
            f"{made}/{periods}" if made < periods else "all" for made in table["periods_played"]
        ]
        shown = shown.assign(played=played)
    if table["mode"].nunique() > 1:
        shown = shown.assign(mode=table["mode"])
    _table(shown)


def _table(table: pd.DataFrame) -> None:
    cells = table.astype(object).map(
        lambda c: c if isinstance(c, str) else "–" if pd.isna(c) else amount(c)
    )
    with st.container(key="board"):
        widgets.text_table(for_reading(cells))
