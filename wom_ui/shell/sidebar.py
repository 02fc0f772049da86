"""The scenario's inputs, shared by the pages. wom_ui/browser/inputs.js draws them."""

from typing import Any

import streamlit as st

from wom_core import limits
from wom_core.business.record import Business
from wom_core.model.parameters import ADDITIONS, INDEXES
from wom_core.model.presets import OPENING
from wom_core.model.scenario import review
from wom_core.model.scenario_text import format_value
from wom_core.paper.examples import PRESETS
from wom_ui.kit import browser_files
from wom_ui.kit.text import without_field_names
from wom_ui.kit.widgets import controlled
from wom_ui.shell import edits, saving, sliders, state


def draw() -> None:
    inputs = state.current()
    knobs, values = inputs.knobs, inputs.values
    errors = {str(error.field): str(error) for error in review(values)[1]}
    boxes = {name: sliders.for_the_browser(knobs, name, t) for name, t in state.tracks().items()}
    boxes |= {n: _list(n) for n in INDEXES if knobs.applies(n)}
    for name, error in errors.items():
        boxes[name]["fault"] = without_field_names(error)
    for name, (text, error) in inputs.refused.items():
        if name in boxes:
            boxes[name] |= {"text": text, "fault": without_field_names(error)}
    groups = sliders.FOLDED | {ADDITIONS: [*sliders.FOLDED[ADDITIONS], *INDEXES]}
    data = {
        "applied": edits.log().applied,
        "presets": list(PRESETS),
        "preset": next((name for name, preset in PRESETS.items() if vars(preset) == values), ""),
        "is_variable": values["capacity"] is None,
        "main": sliders.MAIN,
        "groups": groups,
        "boxes": boxes,
    }
    with st.sidebar:
        browser_files.mount("inputs", data, key="sidebar_inputs")
        with st.expander("Save and share"):
            _files(None if errors else state.business())
        st.button("Reset", on_click=state.open_scenario, args=(OPENING,), type="tertiary")


def _list(name: str) -> dict[str, Any]:
    described, entries = INDEXES[name], state.current().values[name]
    text = " ".join(map(format_value, entries))
    return {
        "name": name,
        "label": f"{described.words}, as numbers",
        "help": described.help,
        "text": text,
    }


def _files(business: Business | None) -> None:
    st.caption("The address in your browser holds the whole scenario: copy it to share.")
    name = state.current().about.name
    st.text_input(
        "Scenario name",
        name,
        max_chars=limits.MAX_NAME_LENGTH,
        **controlled("scenario_name", name, lambda text: state.describe(name=text)),
    )
    saving.save_button(business, "Save scenario")
    saving.loader("Load a saved scenario")
