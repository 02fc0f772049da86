"""Teach: one link for the class, and a leaderboard from their codes."""

import streamlit as st

from wom_core.classroom.game import Game
from wom_core.classroom.leaderboard import ranking, read_pasted
from wom_core.files.links import to_query
from wom_ui.classroom import words
from wom_ui.classroom.charts import whole_class
from wom_ui.classroom.session import Mode
from wom_ui.explore.plan.words import gap_left
from wom_ui.kit import plot, widgets
from wom_ui.kit.text import bullets, escaped
from wom_ui.shell import frame, jobs, state

frame.begin("How do I run the game with a class?")
scenario = Game(state.scenario()).scenario  # refuses one that is too long to play
widgets.answer("**Share one link, then paste the codes that come back.** No accounts are needed.")

st.header("1. Share this link", anchor=False)
with st.container(horizontal=True, gap="medium"):
    flags = {
        flag: st.toggle(label, key=f"class_{flag}", persist_state="session")
        for flag, label in words.MODES.items()
    }
query = to_query(vars(scenario)) | {"game": Mode(**flags, fixed=True).as_text()}
st.code(state.link("play", query), language=None, wrap_lines=True)
st.caption(
    "It fixes the mode and the scenario in the sidebar. Codes are scored against that scenario, "
    "so bookmark this page to come back to it."
)

st.header("2. Paste names and codes", anchor=False)
text = st.text_area(
    "One student a line, straight from a chat or a spreadsheet",
    placeholder="Team 1: WOM-…",
    key="pasted",
    persist_state="session",
)
st.button("Show the leaderboard")  # leaving the box is what sends it
pasted = read_pasted(text, scenario)
if pasted.problems:
    with st.container(height=200 if len(pasted.problems) > 5 else "content", border=False):
        st.warning(f"Left out:\n{bullets(map(escaped, pasted.problems[:200]))}")
if pasted.entries:
    result = jobs.solved(scenario)
    table = ranking(pasted.entries, result)
    st.header("Leaderboard", anchor=False)
    widgets.table(table, "The leaderboard")
    st.caption(f"{words.benchmarks(result)} {gap_left(result)}")
    plot.show(whole_class(pasted.entries, pasted.entries[table.index[0]], result), "class")
    widgets.csv_download("Leaderboard (CSV)", lambda: table, "leaderboard.csv")
st.caption("Scores are recomputed from the moves. Names and codes are not stored.")
