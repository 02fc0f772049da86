"""A file's first rows as they are, under what each column is taken for, and its status words."""

from functools import partial

import streamlit as st

from wom_core.business.history.read import Reading
from wom_core.business.history.read_options import ADVERTISING, MEANINGS, ROLES, SERVICE, SEVERAL
from wom_ui.business.history.controls import select
from wom_ui.business.history.source import Source
from wom_ui.kit.text import escaped

_WIDTH = 176
_IN_SIGHT = 4  # columns, past which some may have to be scrolled to
_MOST_CHARACTERS = 22  # that fit on a line of that width
_TAKEN_FOR = {"": "Not used", **ROLES}


def draw(source: Source, reading: Reading) -> None:
    for number, (file, columns) in enumerate(reading.first_rows.items()):
        if file:
            st.text(file)
        roles = reading.roles.get(file, {})
        with st.container(horizontal=True, wrap=False, gap="xsmall", border=True):
            for heading, cells in columns.items():
                with st.container(width=_WIDTH, gap="xxsmall"):
                    select(
                        f"{escaped(heading)} is taken for",
                        f"column_{number}_{heading}",
                        _TAKEN_FOR,
                        roles.get(heading, ""),
                        partial(_assign, source, reading, file, heading),
                        label_visibility="collapsed",
                    )
                    colour = "blue" if heading in roles else "gray"
                    st.markdown(f":{colour}[**{escaped(_cut(heading))}**]")
                    st.text("\n".join(_cut(cell) or "\u00a0" for cell in cells))
        if len(columns) > _IN_SIGHT:
            used = [f"“{heading}” ({ROLES[role].lower()})" for heading, role in roles.items()]
            st.caption(escaped(f"Of {len(columns)} columns, it uses {', '.join(used) or 'none'}."))
    with st.container(horizontal=True):
        for status, fate in reading.statuses.items():
            select(
                f"“{escaped(status)}” means" if status else "No status means",
                f"status_{status}",
                MEANINGS,
                None if fate is None else [*MEANINGS, "served"][fate],
                partial(_explain, source, status),
            )


def _cut(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= _MOST_CHARACTERS else f"{text[: _MOST_CHARACTERS - 1]}…"


def _explain(source: Source, status: str, meaning: str) -> None:
    source.answer({"status_means": {status: meaning}})


def _assign(source: Source, reading: Reading, file: str, heading: str, role: str) -> None:
    """The column leaves its old role, and takes the place of any in its file with the new one."""
    choices, in_file = source.choices, reading.first_rows[file]
    rivals = {role}
    if role in ADVERTISING:
        rivals = set(ADVERTISING)
    elif role in SERVICE and role != "capacity":
        add_up_to_demand = {role} <= {"served", "lost"} and "demand" not in reading.columns
        rivals = (
            {*SERVICE} - {"capacity"} - ({"served", "lost"} - {role} if add_up_to_demand else set())
        )
    kept = dict(choices.columns)
    for other in (role, *(SERVICE if role == "capacity" else ())):  # these stay as they are shown
        kept |= {other: reading.columns[other]} if other in reading.columns else {}
    columns = {}
    for other, names in kept.items():
        gives_way = other in rivals and not (other == role and role in SEVERAL)
        left = tuple(n for n in names if n != heading and not (gives_way and n in in_file))
        if left or not (names or other in rivals):
            columns[other] = left
    unused = tuple(name for name in choices.unused if name != heading)
    source.choose(
        columns=columns | ({role: (*columns.get(role, ()), heading)} if role else {}),
        unused=unused if role else (*unused, heading),
        all_served=choices.all_served and role not in (*SERVICE, "cancelled"),
    )
