"""Show what was read from the files, or what stands in the way."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import streamlit as st

from wom_core.business.history.question import Answer
from wom_core.business.history.read import Reading
from wom_core.business.history.read_options import ROLES
from wom_core.business.history.record import History
from wom_core.business.history.sheets.data_rows import named
from wom_ui.business.history import charts, controls
from wom_ui.business.history.source import Source
from wom_ui.kit import plot
from wom_ui.kit.text import bullets, escaped


def draw(source: Source, reading: Reading) -> None:
    st.header("What was read", anchor=False)
    st.text(f"{source.name}{': not a real firm' if source.simulated else ''}")
    with st.container():
        if reading.history:
            _history(source, reading.history, reading)
        else:
            _problems(source, reading)
    if reading.problems:
        st.session_state["data_controls"] = True  # it stays open until the visitor closes it
    with st.expander("Change how it is read", key="data_controls", on_change="rerun"):
        controls.draw(source, reading)


def _history(source: Source, history: History, reading: Reading) -> None:
    first, dot, rest = history.summary.partition(". ")
    st.markdown(f"**{escaped(first + dot.strip())}** {escaped(rest)}")
    for number, doubt in enumerate(reading.doubts):
        st.info(escaped(str(doubt)), icon=":material/help:")
        _buttons(source, doubt.answers, f"doubt_{number}", is_needed=False)
    table, chart = st.columns(2, gap="medium")
    table.dataframe(
        _ends_of(history),
        hide_index=True,
        placeholder="–",
        row_height=27,
        alt="The first and last periods",
    )
    with chart:
        plot.show(charts.as_read(history), "read")
    st.caption(bullets(map(escaped, [_columns_in_words(reading), *history.notes])))
    if history.starts is not None and history.unit in ("hour", "day", "week"):
        controls.country(source)


def _problems(source: Source, reading: Reading) -> None:
    first, *others = reading.problems
    st.error(escaped(str(first)), icon=":material/help:")
    _buttons(source, first.answers, "problem", is_needed=True)
    if others:
        st.caption(f"After that:\n{bullets(escaped(str(problem)) for problem in others)}")


def _buttons(source: Source, answers: Sequence[Answer], key: str, is_needed: bool) -> None:
    with st.container(horizontal=True):
        for number, (label, changes) in enumerate(answers):
            st.button(
                escaped(label),
                key=f"data_{key}_{number}",
                on_click=source.answer,
                args=(changes,),
                type="primary" if is_needed and not number else "secondary",
            )


def _columns_in_words(reading: Reading) -> str:
    roles = [
        f"{ROLES[role].split(' (')[0].lower()} from {' + '.join(f'“{h}”' for h in own)}"
        for role, own in reading.columns.items()
    ]
    unused = named([f"“{heading}”" for heading in reading.unused], 8)
    return f"Columns: {', '.join(roles)}.{f' Not used: {unused}.' if unused else ''}"


def _ends_of(history: History) -> pd.DataFrame:
    """The first and the last three periods."""
    columns = {"Demand": history.demand, "Price": history.price}
    columns["Turned away"] = history.demand - history.served
    if history.ad_level is not None:
        heading = "Ad spend" if history.full_spend else "Ad level"
        columns[heading] = history.ad_level * (history.full_spend or 1)
    ends = [0, 1, 2, -3, -2, -1]
    shown = {name: np.round(own[ends], 2) for name, own in columns.items() if own is not None}
    return pd.DataFrame({"Period": [history.labels[end] for end in ends], **shown})
