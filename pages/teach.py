"""Teach: open a room, or run the game by result code."""

from functools import partial

import streamlit as st

from wom_core import limits
from wom_core.classroom.game import Game
from wom_core.classroom.rooms.database import UnavailableError, database
from wom_core.classroom.rooms.teacher_actions import open_room
from wom_core.model.scenario import nobody_buys
from wom_ui.classroom.game import session, words
from wom_ui.classroom.teacher import by_code
from wom_ui.explore.plan import caveats
from wom_ui.kit import widgets
from wom_ui.kit.text import explained
from wom_ui.shell import frame, navigation, state, views

frame.begin("How do I run the game with a class?")
stage = session.stage()
widgets.answer(
    "**Share one link, and paste the codes that come back.** This needs no room."
    if state.extra("way") == "codes"
    else "**Open a room, and project its QR code.** Students need a phone, and no account."
)
with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
    session.story_box("What should it teach?", for_a_teacher=True)
    noisy = stage.scenario.capacity is None and session.mode().noisy
    if stage.scenario.capacity is None:
        change = partial(session.set_mode, "noisy")
        st.toggle(words.MODES["noisy"], **widgets.controlled("class_noisy", noisy, change))
Game(stage.scenario)  # refuses one that is too long to play
caveats.offer_set_up(stage.scenario, nobody_buys(stage.scenario))

WAYS = {"room": "In a live room", "codes": "By result code"}
if views.choice(st.radio, "Play", "way", WAYS, "room", horizontal=True) == "codes":
    by_code.draw(stage, noisy)
    st.stop()

st.markdown(
    "You start each round, watch the class play, close it and reveal the answer. Each round is a "
    "new market, and takes about five minutes."
)
if st.button("Open a room", type="primary"):
    try:
        navigation.to_the_room(open_room(database(), stage, noisy, state.address()))
    except UnavailableError as error:
        st.error(f"{explained(error)} The class can still play **by result code**.")
if mine := st.session_state.get("my_room"):
    label, query = f"Back to room {mine[1].code}", {"key": mine[0]}
    st.page_link(navigation.page_file("room"), label=label, query_params=query)
st.caption(
    f"A room takes {limits.MAX_STUDENTS} students and {limits.MAX_ROUNDS} rounds. Their names and "
    f"moves are kept on this server for {limits.ROOM_DAYS} days."
)
