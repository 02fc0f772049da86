"""Names, results and the room itself. Closed, it shows the class nothing."""

from collections.abc import Callable, Sequence
from datetime import UTC, datetime
from functools import partial

import streamlit as st

from wom_core.classroom.leaderboard import Standings
from wom_core.classroom.rooms import teacher_actions
from wom_core.classroom.rooms.teacher_actions import Room
from wom_ui.classroom.teacher import results
from wom_ui.kit import widgets


def draw(room: Room, rounds: Sequence[Standings], do: Callable[..., None]) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        for name, label in (("names_hidden", "Hide all names"), ("locked", "Let nobody else in")):
            change = partial(do, teacher_actions.switch, name)
            st.toggle(label, **widgets.controlled(name, getattr(room, name), change))
        if rounds:
            names = {student.id: student.name for student in room.students}
            widgets.csv_download(
                "Results (CSV)", lambda: results.every_game(rounds, names), "results.csv"
            )
    # Opening it runs the page again, so the list has everyone who has joined since.
    with (
        more := st.expander(
            "Hide or remove a student, or delete the room", key="manage", on_change="rerun"
        )
    ):
        if more.open:
            _students(room, do)
            with st.popover("Delete the room"):
                st.button(
                    "Delete its names and moves for good",
                    on_click=do,
                    args=(teacher_actions.delete,),
                )
    until = datetime.fromtimestamp(room.expires, UTC)
    st.caption(
        "This page's address is the key to the room: bookmark it, and project in full screen so "
        f"that nobody reads it. The room is deleted on {until.day} {until:%B at %H:%M} UTC."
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
