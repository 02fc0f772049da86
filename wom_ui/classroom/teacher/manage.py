"""Names, results, the way back in, and the room itself. None of it shows the key."""

from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st

from wom_core.classroom.leaderboard import Standings, every_round
from wom_core.classroom.rooms import teacher_actions
from wom_core.classroom.rooms.database import database
from wom_core.classroom.rooms.teacher_actions import Room
from wom_core.errors import InputError
from wom_ui.classroom import hosting
from wom_ui.classroom.teacher import address, keys
from wom_ui.kit import widgets
from wom_ui.kit.text import explained
from wom_ui.shell import state


def draw(key: str, room: Room, rounds: Sequence[Standings], do: Callable[..., None]) -> None:
    # Opening it runs the page again, so the list has everyone who has joined since.
    with (more := st.expander(f"Manage room {room.code}", key="manage", on_change="rerun")):
        if not more.open:
            return
        with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
            for name, label in (
                ("names_hidden", "Hide all names"),
                ("locked", "Let nobody else in"),
            ):
                change = partial(do, teacher_actions.switch, name)
                st.toggle(label, **widgets.controlled(name, getattr(room, name), change))
        _students(room, do)
        _way_back(key, room)
        with st.container(horizontal=True):
            results_button(key, rounds, "Names and results (CSV)", "class.csv")
            st.button("Forget the room on this computer", on_click=keys.forget, args=(room.code,))
            with st.popover("Delete the room"):
                st.button(
                    "Delete its names and moves for good",
                    on_click=do,
                    args=(teacher_actions.delete,),
                )
        st.caption(hosting.lifetime(room.expires))


def results_button(key: str, rounds: Sequence[Standings], label: str, file_name: str) -> None:
    def table() -> object:
        """Students may have joined since the page was drawn."""
        students = teacher_actions.room(database(), key).students
        return every_round(rounds, {student.id: student.name for student in students})

    widgets.csv_download(label, table, file_name)


def _way_back(key: str, room: Room) -> None:
    st.markdown(
        "This browser remembers the room. To run it from another device, such as your phone, open "
        "its private link there, or choose **Back to a room** on Teach and type its code and "
        "password."
    )
    with (
        st.form("password", clear_on_submit=True, border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        label = "Another password" if room.has_password else "A password"
        password = st.text_input(label, type="password", autocomplete="new-password", width=320)
        is_sent = st.form_submit_button("Set the password")
    if is_sent:
        try:
            keys.hold(teacher_actions.set_password(database(), key, password), room.code)
            st.toast("The password is set.")
        except InputError as error:
            st.error(explained(error))
    link = address.reachable(state.link("room", {"key": key}))
    widgets.download(
        "Private link (do not open it on the projector)",
        partial(keys.private_page, room.code, link),
        f"room-{room.code}.html",
    )


def _students(room: Room, do: Callable[..., None]) -> None:
    by_id = {student.id: student for student in room.students}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = st.selectbox(
            "Student",
            by_id,
            None,
            format_func=lambda own: by_id[own].shown,
            width=260,
            key="managed",
        )
        is_hidden, nobody = chosen is not None and by_id[chosen].hidden, chosen is None
        label = "Show their name" if is_hidden else "Hide their name"
        st.button(
            label, on_click=do, args=(teacher_actions.hide, chosen, not is_hidden), disabled=nobody
        )
        st.button(
            "Remove them and their games",
            on_click=do,
            args=(teacher_actions.remove, chosen),
            disabled=nobody,
        )
