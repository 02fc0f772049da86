"""The game on Teach: choose a business, then open a room or play by result code."""

import streamlit as st

from wom_core import limits
from wom_core.classroom.game import Game
from wom_core.classroom.rooms import teacher_actions
from wom_core.classroom.rooms.database import UnavailableError, database
from wom_core.classroom.stories import Branch
from wom_core.errors import InputError
from wom_core.model.scenario import nobody_buys
from wom_ui.classroom import hosting
from wom_ui.classroom.game import pictures, session
from wom_ui.classroom.teacher import by_code, keys
from wom_ui.explore.overview import caveats
from wom_ui.kit import widgets
from wom_ui.kit.text import explained
from wom_ui.shell import navigation, state, views

_PLAN = """\
| Minutes | Do | Ask |
|---|---|---|
| 0–4 | Students scan the code. Say only that the highest total profit wins. | |
| 4–10 | Press **Start round 1**. The race shows profits, and nobody's moves. | |
| 10–12 | Press **Close in 30 seconds**. | Who read the reviews? What did you make of them? |
| 12–22 | Press **Reveal the answer**, and go through the tabs. | What was your costliest move? \
Why did it look right at the time? |
| 22–29 | Switch on **Informed**, and start round 2. | What rule will you follow? |
| 29–35 | Reveal, open **Round against round**, and unfold the rule of thumb under **The class's \
choices**. | Did knowing how word of mouth works help? |
| 35–45 | Vote on **Lessons**, with **Present** on. | Would you hand a manager the best plan? |
"""
_WAYS = {"room": "In a live room", "codes": "By result code"}


def draw() -> None:
    branch, is_by_code = session.branch(), state.extra("way") == "codes"
    widgets.answer(
        "**Share one link, and paste the codes that come back.** This needs no room."
        if is_by_code
        else "**Open a room for 45 minutes of play.** Students need a phone, and no account."
    )
    views.choice(
        st.radio, "Play", "way", _WAYS, "room", horizontal=True, label_visibility="collapsed"
    )
    caveats.offer_set_up(branch.scenario, nobody_buys(branch.scenario))
    if is_by_code:
        by_code.draw(branch)
        return
    form, picture = st.columns([3, 2], gap="large")
    with form:
        noisy = session.teachers_choice(branch)
        sample = _sample(branch)  # refuses a scenario that is too long to play
        _room_form(branch, noisy)
    with picture:
        st.html(pictures.venue(sample, branch) + pictures.so_far(sample, branch.story))
        st.caption(
            f"On a student's phone: each {branch.story.period} they advertise low or high, and "
            "see who comes."
        )
    with st.expander("The 45 minutes, and what to ask"):
        st.markdown(_PLAN)


def _sample(branch: Branch) -> Game:
    """The start of a game that always advertises high, stopped where it turns people away."""
    game = Game(branch.scenario)
    while len(game.moves) < 7 and not game.finished:
        game = game.after(True, 0.85 * game.outlook.demand[1])
        if len(game.moves) > 4 and game.latest.served < game.latest.demand:
            break
    return game


def _room_form(branch: Branch, noisy: bool) -> None:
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
    if not is_sent:  # a second click comes with no run in between, and so opens the same room
        st.session_state.pop("new_key", None)
    else:
        try:
            keys.go_to_the_room(_opened(branch, noisy, password))
        except UnavailableError as error:
            st.error(f"{explained(error)} The class can still play **by result code**.")
        except InputError as error:
            st.error(explained(error))
    st.caption(
        f"A room takes {limits.MAX_STUDENTS} students and {limits.MAX_ROUNDS} rounds. "
        f"{hosting.lifetime()}"
    )


def _opened(branch: Branch, noisy: bool, password: str) -> str:
    if password:
        teacher_actions.check_password(password)
    key = st.session_state.setdefault("new_key", teacher_actions.new_key())
    teacher_actions.open_room(database(), branch, noisy, hosting.visitor_address(), key)
    return teacher_actions.set_password(database(), key, password) if password else key
