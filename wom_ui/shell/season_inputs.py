"""The sidebar's inputs for the season and the staffing schedule."""

from dataclasses import replace
from functools import partial

import streamlit as st

from wom_core import limits
from wom_core.formats.typed_numbers import pasted_numbers
from wom_core.model.parameters import INDEXES
from wom_core.model.scenario_text import format_value
from wom_core.model.seasons import Wave
from wom_ui.kit.widgets import controlled, parsed_box
from wom_ui.shell import state

_WAVE, _NUMBERS = "Peak and strength", "Numbers"


def draw() -> None:
    values, wave = state.current().values, _wave()
    usual = _WAVE if wave else _NUMBERS
    chosen = st.session_state.get("season_way", {}).get(values["market_index"], usual)

    def choose(way: str) -> None:
        st.session_state["season_way"] = {values["market_index"]: way}

    st.radio("Set the season by", (_WAVE, _NUMBERS), **controlled("season_by", chosen, choose))
    if chosen == _NUMBERS:
        _numbers("market_index")
    else:
        if not wave:
            st.caption("Moving one of these replaces the season's numbers.")
        _sliders(wave or _flat())
    if values["capacity"] is not None:
        _numbers("capacity_index")


def lengthen(periods: int) -> None:
    """Make a growing season cover a new horizon, where it would otherwise start again."""
    wave = _wave()
    if wave and wave.growth and periods <= limits.MAX_PERIODS:
        state.set_value("market_index", wave.index(periods))


def _periods() -> int:
    return int(min(max(state.current().values["periods"], 1), limits.MAX_PERIODS))


def _flat() -> Wave:
    length = max(_periods(), 2)
    return Wave(length, (length + 1) // 2, 0.0)


def _wave() -> Wave | None:
    """The wave that the market index follows; None if its numbers came from elsewhere."""
    inputs = state.current()
    index = inputs.values["market_index"]
    if inputs.wave and inputs.wave.index(len(index)) == index:
        return inputs.wave
    return Wave.behind(index) if index else _flat()


def _sliders(wave: Wave) -> None:
    def change(name: str, scale: int, value: int) -> None:
        moved = replace(wave, **{name: value if scale == 1 else value / scale})  # type: ignore[arg-type]
        state.current().wave = moved = replace(moved, peak=min(moved.peak, moved.length))
        state.set_value("market_index", moved.index(_periods()))
        st.session_state["season_way"] = {state.current().values["market_index"]: _WAVE}

    for name, label, least, most, scale in (
        ("strength", "The peak is busier than usual by", 0, 100, 100),
        ("length", "The season repeats every … periods", 2, max(52, wave.length, _periods()), 1),
        ("peak", "It peaks in period", 1, wave.length, 1),
        ("growth", "Growth from one season to the next", -50, 100, 100),
    ):
        value = round(scale * getattr(wave, name))
        st.slider(
            label,
            min(least, value),
            most,
            format="%d" if scale == 1 else "%d%%",
            **controlled(f"season_{name}", value, partial(change, name, scale)),
        )


def _numbers(name: str) -> None:
    described = INDEXES[name]

    def keep(text: str) -> None:
        state.set_value(name, index := described.checked(pasted_numbers(text)))
        if name == "market_index":
            st.session_state["season_way"] = {index: _NUMBERS}

    parsed_box(
        st.text_area,
        f"{described.words}: a multiplier for each period",
        name,
        " ".join(map(format_value, state.current().values[name])),
        keep,
        placeholder="Such as 0.8 1 1.3, or paste a column",
        help=described.help,
    )
