"""The scenario's inputs, shared by the pages."""

import math
from collections.abc import Iterable
from functools import partial

import streamlit as st

from wom_core import limits
from wom_core.business.record import Business
from wom_core.formats.typed_numbers import typed_number
from wom_core.model.parameters import ADDITIONS, IN_PAPER, PARAMETERS, Parameter
from wom_core.model.presets import OPENING
from wom_core.model.scenario import review
from wom_core.model.scenario_text import format_value
from wom_core.paper.preset_menu import PRESETS
from wom_ui.kit.text import explained
from wom_ui.kit.widgets import controlled, parsed_box
from wom_ui.shell import saving, season_inputs, state

_CONSTANT, _VARIABLE = "Constant", "Variable"
_FIRST = ("wom_weight", "capacity", "price", "ad_cost")
# The other inputs fold away: each group's key, title and inputs.
_FOLDED = (
    ("more_inputs", "More inputs", [name for name in IN_PAPER if name not in _FIRST]),
    ("additions", ADDITIONS, [name for name in PARAMETERS if name not in IN_PAPER]),
)
_OF_CONSTANT_CAPACITY = ("capacity", "unevenness", "turnaway_weight")


def draw() -> None:
    errors = {error.field: str(error) for error in review(state.current().values)[1]}
    typed = st.session_state.get("typed", False)
    with st.sidebar:
        _presets()
        _inputs(_FIRST, typed, errors)
        for key, title, names in _FOLDED:
            if errors.keys() & names:
                st.session_state[key] = True
            # Closed, it is left empty: the browser draws every widget again on each rerun.
            with (group := st.expander(title, key=key, on_change="rerun")):
                if group.open and title == ADDITIONS:
                    season_inputs.draw()
                if group.open:
                    _inputs(names, typed, errors)
        with st.expander("Save and share"):
            _files(None if errors else state.business())
        with st.container(horizontal=True, vertical_alignment="center"):
            st.toggle("Type exact values", key="typed", persist_state="session")
            st.button("Reset", on_click=state.open_scenario, args=(OPENING,), type="tertiary")


def applies(name: str) -> bool:
    """False for an input that does nothing, as variable capacity turns nobody away."""
    return state.current().values["capacity"] is not None or name not in _OF_CONSTANT_CAPACITY


def _inputs(names: Iterable[str], typed: bool, errors: dict[str | None, str]) -> None:
    for name in names:
        value = state.current().values[name]
        if name == "capacity":
            _capacity_mode()
        if applies(name) or name in errors:
            (_box if typed else _slider)(PARAMETERS[name], value)
        if name in errors:
            st.error(explained(errors[name]))


def _presets() -> None:
    values = state.current().values
    matching = next((name for name, preset in PRESETS.items() if vars(preset) == values), None)
    st.selectbox(
        "Start from",
        PRESETS,
        index=None,
        placeholder="Your own scenario",
        help="The illustrations are made up. The paper's scenarios use parameters that this "
        "project recovered from the published charts.",
        **controlled("preset", matching, _choose_preset),
    )


def _choose_preset(name: str | None) -> None:
    if name:
        state.open_scenario(PRESETS[name])


def _capacity_mode() -> None:
    inputs = state.current()

    def switch(mode: str) -> None:
        size = inputs.values["market_size"]
        guess = inputs.last_capacity or float(f"{size / 5:.2g}")
        state.set_value("capacity", None if mode == _VARIABLE else min(guess, size))

    st.radio(
        "Capacity is",
        (_CONSTANT, _VARIABLE),
        horizontal=True,
        help="Constant: one capacity for all periods. Variable: you set it anew each period.",
        **controlled(
            "mode_of_capacity",
            _VARIABLE if inputs.values["capacity"] is None else _CONSTANT,
            switch,
        ),
    )


def _box(described: Parameter, value: float) -> None:
    def keep(text: str) -> None:
        number = typed_number(text)
        if not abs(number) < 1e300:
            described.checked(number)  # any other value is kept, and explained beside its box
        _set(described.name, int(number) if described.whole and number.is_integer() else number)

    shown = format_value(value)
    parsed_box(
        st.text_input, described.label, f"{described.name}_typed", shown, keep, help=described.help
    )


def _slider(described: Parameter, value: float) -> None:
    kind = int if described.whole else float
    least, most, step = map(kind, _slider_range(described, value))
    st.slider(
        described.label,
        least,
        most,
        step=step,
        format="localized",
        help=described.help,
        **controlled(
            described.name, kind(min(max(value, least), most)), partial(_set, described.name)
        ),
    )


def _set(name: str, value: float) -> None:
    state.set_value(name, value if isinstance(value, int) else float(f"{value:.14g}"))
    if name == "periods":
        season_inputs.lengthen(int(value))


def _slider_range(described: Parameter, value: float) -> tuple[float, float, float]:
    """The usual range, or one that holds a value from outside it. Dragging never changes it."""
    ranges = state.current().slider_ranges
    least, most, step = ranges.get(described.name, described.slider)
    if least <= value <= most or not 0 < value <= described.valid[1]:
        return least, most, step
    if described.whole:
        most = described.valid[1]
    else:
        step = 10.0 ** (math.floor(math.log10(max(value, limits.MIN_AMOUNT))) - 2)
        most = min(float(f"{max(2.5 * value, 100 * step):.1g}"), described.valid[1])
        least = min(step, value) if described.slider[0] else 0
    ranges[described.name] = least, most, step
    return least, most, step


def _files(business: Business | None) -> None:
    st.caption("The address in your browser holds the whole scenario: copy it to share.")
    name = state.current().about.name
    st.text_input(
        "Scenario name",
        max_chars=limits.MAX_NAME_LENGTH,
        **controlled("scenario_name", name, lambda text: state.describe(name=text)),
    )
    saving.save_button(business, "Save scenario")
    saving.loader("Load a saved scenario")
