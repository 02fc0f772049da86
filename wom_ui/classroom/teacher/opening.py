"""The Teach page: choose a business, then open a room or play by result code."""

from functools import partial

import streamlit as st

from wom_core import limits
from wom_core.classroom.game import Game
from wom_core.classroom.rooms import teacher_actions
from wom_core.classroom.rooms.database import UnavailableError, database
from wom_core.classroom.stories import Stage
from wom_core.errors import InputError
from wom_core.model.scenario import nobody_buys
from wom_ui.classroom import hosting
from wom_ui.classroom.game import pictures, session, words
from wom_ui.classroom.teacher import by_code, keys
from wom_ui.explore.overview import caveats
from wom_ui.kit import widgets
from wom_ui.kit.text import explained
from wom_ui.shell import navigation, state, views

_WAYS = {"room": "In a live room", "codes": "By result code"}


def draw() -> None:
    stage, is_by_code = session.stage(), state.extra("way") == "codes"
    widgets.answer(
        "**Share one link, and paste the codes that come back.** This needs no room."
        if is_by_code
        else "**Open a room, and project its QR code.** Students need a phone, and no account."
    )
    picture, form = st.columns([2, 3], gap="large")
    with form:
        session.story_box("What should it teach?", for_a_teacher=True)
        noisy = stage.scenario.capacity is None and session.mode().noisy
        if stage.scenario.capacity is None:
            change = partial(session.set_mode, "noisy")
            st.toggle(words.MODES["noisy"], **widgets.controlled("class_noisy", noisy, change))
        sample = _sample(stage)  # refuses a scenario that is too long to play
        caveats.offer_set_up(stage.scenario, nobody_buys(stage.scenario))
        views.choice(st.radio, "Play", "way", _WAYS, "room", horizontal=True)
        (by_code.invite if is_by_code else _room_form)(stage, noisy)
    with picture:
        st.html(pictures.venue(sample, stage) + pictures.so_far(sample, stage.story))
        st.caption(
            f"On a student's phone: each {stage.story.period} they advertise low or high, and "
            "see who comes."
        )
    if is_by_code:
        by_code.collect(stage)


def _sample(stage: Stage) -> Game:
    """The start of a game that always advertises high, stopped where it turns people away."""
    game = Game(stage.scenario)
    while len(game.moves) < 7 and not game.finished:
        game = game.after(True, 0.85 * game.outlook.demand[1])
        if len(game.moves) > 4 and game.latest.served < game.latest.demand:
            break
    return game


def _room_form(stage: Stage, noisy: bool) -> None:
    st.markdown(
        "You start each round, watch the class race, close it and reveal the answer. Each round is "
        "a new market, and takes about five minutes."
    )
    with st.form("open", border=False, width=520):
        label = "A password, to run the room from another device too (optional)"
        password = st.text_input(label, type="password", autocomplete="new-password")
        with st.container(horizontal=True, vertical_alignment="center"):
            is_sent = st.form_submit_button("Open a room", type="primary")
            st.page_link(
                navigation.page_file("room"), label="Back to a room", icon=":material/key:"
            )
    if is_sent:
        try:
            keys.go_to_the_room(_opened(stage, noisy, password))
        except InputError as error:
            way_out = " The class can still play **by result code**." * isinstance(
                error, UnavailableError
            )
            st.error(explained(error) + way_out)
    st.caption(
        f"A room takes {limits.MAX_STUDENTS} students and {limits.MAX_ROUNDS} rounds. "
        f"{hosting.lifetime()}"
    )


def _opened(stage: Stage, noisy: bool, password: str) -> str:
    if password:
        teacher_actions.check_password(password)
    key = teacher_actions.open_room(database(), stage, noisy, hosting.visitor_address())
    return teacher_actions.set_password(database(), key, password) if password else key
