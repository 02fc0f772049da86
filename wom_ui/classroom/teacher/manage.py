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
from wom_ui.classroom.teacher import keys
from wom_ui.kit import widgets
from wom_ui.kit.text import escaped, explained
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
                is_on, change = getattr(room, name), partial(do, teacher_actions.switch, name)
                st.toggle(label, is_on, **widgets.controlled(name, is_on, change))
        _students(room, do)
        _way_back(key, room)
        with st.container(horizontal=True):
            results_button(key, rounds, "Names and results (CSV)", "class.csv")
            with st.popover("Forget my rooms on this computer"):
                st.markdown("Each room will then need its password or its private link.")
                st.button("Forget them all", on_click=keys.forget_all)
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
    # A new form follows each password. One that emptied itself would send nothing on a second tap.
    times_set = st.session_state.get("passwords_set", 0)
    with (
        st.form(f"password_{times_set}", border=False),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        label = "Another password" if room.has_password else "A password"
        password = st.text_input(
            label, type="password", autocomplete="new-password", width=320, key=f"typed_{times_set}"
        )
        is_sent = st.form_submit_button("Set the password")
    if is_sent:
        try:
            keys.hold(teacher_actions.set_password(database(), key, password), room.code)
        except InputError as error:
            st.error(explained(error))
        else:
            st.session_state["passwords_set"] = times_set + 1
            st.rerun()
    elif times_set and room.has_password:
        st.caption("The password is set.")
    link = hosting.reachable(state.link("room", {"key": key}))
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
            format_func=lambda student: by_id[student].shown,
            width=260,
            key=f"managed_{room.revision}",  # or it would go on showing a name that was hidden
        )
        is_hidden, nobody = chosen is not None and by_id[chosen].hidden, chosen is None
        label = "Show their name" if is_hidden else "Hide their name"
        st.button(
            label, on_click=do, args=(teacher_actions.hide, chosen, not is_hidden), disabled=nobody
        )
        with st.popover("Remove them", disabled=nobody, key=f"remove_{chosen}"):
            if chosen is not None:
                label = f"Remove {escaped(by_id[chosen].shown)} and their games for good"
                st.button(label, on_click=do, args=(teacher_actions.remove, chosen))
