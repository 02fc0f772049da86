"""Put the first screen on the page, and answer what it sends back.

Its scripts are in wom_ui/browser/. The screen comes with the scenario's own frame. Once that is
drawn it asks for the frames along the chosen input, and from then on a drag needs no server.
"""

from typing import Any

import streamlit as st

from wom_core.errors import InputError
from wom_core.model.outcome import Result
from wom_core.model.parameters import PARAMETERS
from wom_core.model.scenario import Scenario, changed
from wom_ui.explore.plan import frames, words
from wom_ui.explore.states import bands
from wom_ui.kit import browser_files
from wom_ui.kit.chart import AWARE, FAR_SIGHTED, FOURTH, NAIVE
from wom_ui.shell import background, jobs, sidebar, state

USUAL_INPUT = "wom_weight"
_KEY = "screen"
_FULL_WIDTH = '<style>[data-testid="stMainBlockContainer"] {max-width: none !important}</style>'
_LEGEND = {
    "colours": {
        "aware": AWARE.colour(),
        "naive": NAIVE.colour(),
        "far_sighted": FAR_SIGHTED.colour(),
        "word_of_mouth": FOURTH.colour(),
    },
    "states": {name: (bands.STATE_COLOURS[name], text) for name, text in bands.STATE_NAMES.items()},
    "thresholds": bands.THRESHOLD_NAMES,
}


def draw(result: Result, baseline: Result | None, is_fragile: bool, note: str) -> None:
    """`note` points to the notices below the screen."""
    scenario = result.scenario
    inputs = {
        name: described.label for name, described in PARAMETERS.items() if sidebar.applies(name)
    }
    name = state.extra("drag") if state.extra("drag") in inputs else USUAL_INPUT
    start, values = _range(scenario, name)
    compared = baseline and baseline.scenario
    data = _LEGEND | {
        "title": state.current().about.name or words.example(scenario, name),
        "note": note,
        "inputs": inputs,
        "input": name,
        "far": state.extra("far") == "1",
        "baseline": frames.baseline_paths(baseline) if baseline else None,
        "frame": frames.frame_of(result, name, baseline, is_fragile),
        "sweep": str(hash((start, name, values, compared))),  # names the frames that go with it
    }
    st.html(_FULL_WIDTH)
    _mount(data, (start, name, values, baseline))


def _range(scenario: Scenario, name: str) -> tuple[Scenario, tuple[float, ...]]:
    """A scenario to vary, and the input's values. A change of that input alone keeps both."""
    value = getattr(scenario, name)
    if kept := st.session_state.get("drag_range"):
        kept_name, start, values = kept
        is_same = kept_name == name and vars(start) | {name: value} == vars(scenario)
        if is_same and values[0] <= value <= values[-1]:
            return start, values
    values = frames.values_along(scenario, name)
    if not values[0] <= value <= values[-1]:
        values = tuple(sorted((*values, value)))
    start = changed(scenario, {name: values[0]})  # so that visitors share frames
    st.session_state["drag_range"] = name, start, values
    return start, values


@st.fragment
def _mount(data: dict[str, Any], sweep: tuple[Any, ...]) -> None:
    """A fragment, so that asking for the frames does not run the page again."""
    if st.session_state.pop("screen_changed", False):
        st.rerun()
    with st.container(key="unseen_frames"):  # the screen itself shows that they are coming
        if st.session_state.pop("screen_wants", None) == data["sweep"]:
            data = data | {"frames": _frames(*sweep)}
    browser_files.mount(_KEY, data, on_wants_change=_note_wish, on_changes_change=_keep_changes)


def _frames(start: Scenario, name: str, values: tuple[float, ...], baseline: Result | None) -> str:
    """A busy server solves the fewest frames that will do, where they hold up no page."""
    if kept := jobs.stored(frames.packed_frames, start, name, values, baseline):
        return kept()
    if background.is_busy(st.session_state.setdefault("visitor", object())):
        return background.run(frames.packed_frames, start, name, frames.fewest(values), baseline)
    return jobs.cached("Solving", frames.packed_frames, start, name, values, baseline)


def _sent(name: str) -> Any:
    """None if the visitor left the page while it was on its way."""
    return st.session_state.get(_KEY, {}).get(name)


def _note_wish() -> None:
    st.session_state["screen_wants"] = _sent("wants")


def _keep_changes() -> None:
    """A released value, another input to drag, or the far-sighted firm's switch."""
    for key, value in (_sent("changes") or {}).items():
        if key in PARAMETERS:
            try:
                state.set_value(key, PARAMETERS[key].checked(value))
            except InputError as error:
                state.current().notices.append(str(error))
        elif key == "drag" and str(value) in PARAMETERS:
            state.set_extra("drag", "" if value == USUAL_INPUT else value)
        elif key == "far":
            state.set_extra("far", "1" if value else "")
    st.session_state["screen_changed"] = True
