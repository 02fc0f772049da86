"""Put the first screen on the page, and send it the frames that it asks for.

Its scripts are in wom_ui/browser/. The screen comes with the scenario's own frame. It asks for a
slider's frames once the pointer or the focus is near, and from then on a drag needs no server. In
the same way it asks for those of the next flip in the You row.
"""

from typing import Any

import streamlit as st

from wom_core.model.outcome import Result, simulate
from wom_core.model.period_step import Market
from wom_core.model.plans import as_flags, fitted
from wom_core.solver.simple_plans import flip_gains
from wom_ui.explore.overview import frames, words
from wom_ui.explore.overview.contents import contents
from wom_ui.kit import browser_files, plot
from wom_ui.shell import background, edits, jobs, state

_KEY = "screen"
_FULL_WIDTH = '<style>[data-testid="stMainBlockContainer"] {max-width: none !important}</style>'


def draw(result: Result, baseline: Result | None) -> None:
    inputs, scenario, tracks = state.current(), result.scenario, state.tracks()
    view = frames.View(inputs.plan.rstrip("L"), state.extra("far") == "1", baseline)
    shown = state.extra("drag") if state.extra("drag") in tracks else state.USUAL_INPUT
    data = contents(state.business(), result, view, inputs.knobs, tracks, shown)
    yours = simulate(scenario, fitted(inputs.plan, scenario.periods))
    data["curves"]["you"] = str(hash((result, view.far_sighted, baseline)))
    data |= {
        "hint": words.hint(yours, flip_gains(Market.of(scenario), as_flags(yours.plan)), result),
        "applied": edits.log().applied,
        "library": plot.library(),
    }
    st.html(_FULL_WIDTH)
    _mount(data, result, frames.Drag(scenario, inputs.wave, "", (), view))


@st.fragment
def _mount(data: dict[str, Any], result: Result, drag: frames.Drag) -> None:
    """A fragment, so that asking for frames does not run the page again."""
    if edits.waiting() or edits.log().applied != data["applied"]:  # they came with the request
        st.rerun()
    name = st.session_state.pop("screen_wants", None)
    with st.container(key="unseen_frames"):  # the screen itself shows that they are coming
        if name == "you":
            packed = frames.packed_flips(result, drag.view)
            data = data | {"solved": {"name": name, "packed": packed}}
        elif name in data["curves"]:
            drag = drag._replace(name=name, stops=state.current().tracks[name].stops)
            data = data | {"solved": {"name": name, "packed": _packed(drag)}}
    browser_files.mount(_KEY, data, on_wants_change=_note_wish)


def _packed(drag: frames.Drag) -> str:
    """A busy server solves the fewest frames that will do, where they hold up no page."""
    if kept := jobs.stored(frames.packed, drag):
        return kept()
    if background.is_busy(edits.log().visit):
        return background.run(frames.packed, frames.fewest(drag))
    return jobs.cached("Solving", frames.packed, drag)


def _note_wish() -> None:
    """There is none if the visitor left the page while it was on its way."""
    st.session_state["screen_wants"] = str(st.session_state.get(_KEY, {}).get("wants"))
