"""The class's debrief, for a room and for pasted codes alike."""

from collections.abc import Mapping, Sequence

import pandas as pd
import streamlit as st

from wom_core.classroom.debrief import debriefs, yardstick
from wom_core.classroom.game import Game
from wom_core.classroom.leaderboard import Standings, by_round
from wom_core.classroom.stories import Story
from wom_ui.classroom.game import words as game_words
from wom_ui.classroom.game.review import rule_of_thumb
from wom_ui.classroom.teacher import charts, words
from wom_ui.kit import plot, widgets
from wom_ui.kit.tables import for_reading
from wom_ui.kit.text import amount
from wom_ui.shell import jobs, views


def standings(games: Mapping[int, Game], blank: Game) -> Standings:
    """`blank` is the game before any move."""

    def compute() -> Standings:
        done = {key: game for key, game in games.items() if game.finished}
        periods = blank.scenario.periods
        apart = jobs.is_heavy(len({game.moves for game in done.values()}) * periods // 2, periods)
        found = jobs.run("Scoring", debriefs, tuple(done.values()), apart=apart)
        stick = found[0].yardstick if found else yardstick(blank.scenario, blank.noisy)
        return Standings(games, dict(zip(done, found, strict=True)), stick)

    return jobs.private(f"standings {hash(blank)}", dict(games), compute)


def every_game(rounds: Sequence[Standings], names: Mapping[int, str]) -> pd.DataFrame:
    tables = {number: own.table(names) for number, own in enumerate(rounds, start=1)}
    return pd.concat(tables, names=["round"]).reset_index("round")


def _leaderboard(table: pd.DataFrame) -> None:
    cells = table.astype(object).map(
        lambda c: c if isinstance(c, str) else "–" if pd.isna(c) else amount(round(c))
    )
    with st.container(key="large_board", height=400 if len(table) > 9 else "content", border=False):
        widgets.text_table(for_reading(cells))


def draw(rounds: Sequence[Standings], names: Mapping[int, str], story: Story, noisy: bool) -> None:
    """The last of the rounds in full, beside the earlier ones."""
    latest, number = rounds[-1], len(rounds)
    if not latest.debriefs:
        st.info("Nobody finished this round, so there are no scores.")
        return
    labels = ["Leaderboard", "The class's choices", "Reputations"] + ["Round against round"] * (
        number > 1
    )
    board, choices, paths, *compared = views.tabs("class_view", *labels)
    if board.open:
        with board:
            table = latest.table(names)[["rank", "name", "score", "profit", "turned_away"]]
            if number > 1:
                table = by_round(rounds, names).join(
                    table["rank"].rename(f"rank_in_round_{number}")
                )
            _leaderboard(table)
            st.caption(
                game_words.benchmarks(latest.yardstick, noisy) + " Scores leave luck out." * noisy
            )
    if choices.open:
        with choices:
            with st.container(key="large"):
                st.markdown(words.costliest(latest, story))
            plot.show(charts.share_high(latest, story), "share")
            rule_of_thumb(story)
    if paths.open:
        with paths:
            plot.show(charts.paths(latest, names, story), "class")
            st.caption(game_words.TWO_PLAYERS)
    if compared and compared[0].open:
        with compared[0]:
            with st.container(key="large"):
                st.markdown(words.progress(rounds[0], latest, number))
            plot.show(charts.two_rounds(rounds[0], latest, number, names), "rounds")
