"""The one way by which a browser changes the dashboard's inputs: a numbered list of edits.

The session owns the inputs. A browser reports what its visitor did, and never what it shows. Each
of its messages repeats the edits that no run has confirmed, and each run sends all inputs and the
link again. So a run may be interrupted anywhere: no edit is lost, none counts twice, and the next
run puts the page right. wom_ui/browser/edits.js is the other end.
"""

import secrets
from dataclasses import dataclass, field
from threading import Lock
from typing import Any

import streamlit as st

from wom_core.errors import InputError
from wom_core.formats.typed_numbers import pasted_numbers, typed_number
from wom_core.model.parameters import INDEXES
from wom_core.model.plans import expand
from wom_core.paper.examples import PRESETS
from wom_ui.kit import browser_files
from wom_ui.shell import state
from wom_ui.shell.sliders import SEASON, SLIDERS

_KEY = "edits"


@dataclass
class Log:
    visit: str = field(default_factory=lambda: secrets.token_hex(4))  # named by its edits
    applied: int = 0  # the number of the last edit
    lock: Lock = field(default_factory=Lock)  # an interrupted run may still be going


def log() -> Log:
    return st.session_state.setdefault("edit_log", Log())


def waiting() -> list[list[Any]]:
    """Each is a number, a key and a value."""
    sent = st.session_state.get(_KEY, {}).get("sent") or {}
    ours = sent.get("edits", []) if sent.get("visit") == log().visit else []
    return [edit for edit in ours if edit[0] > log().applied]


def apply() -> None:
    kept = log()
    with kept.lock:
        for number, key, value in waiting():
            refused = state.current().refused
            refused.pop(key, None)
            try:
                _apply(key, value)
            except InputError as error:
                refused[key] = str(value), str(error)
            kept.applied = number


def confirm(page: str) -> None:
    """Tell the browser how far its edits have been applied, and which page it is on."""
    with st.container(key="unseen_edits"):
        data = {"visit": log().visit, "applied": log().applied, "page": page}
        browser_files.mount(_KEY, data, on_sent_change=lambda: None)


def _apply(key: str, value: Any) -> None:
    inputs = state.current()
    if key in SLIDERS:
        state.move(key, _number(key, value))
    elif key in INDEXES:
        state.set_value(key, INDEXES[key].checked(pasted_numbers(str(value))))
    elif key == "preset" and str(value) in PRESETS:
        state.open_scenario(PRESETS[value])
    elif key == "is_variable" and bool(value) != (inputs.values["capacity"] is None):
        size = inputs.values["market_size"]
        guess = inputs.last_capacity or float(f"{size / 5:.2g}")
        state.set_value("capacity", None if value else min(guess, size))
    elif key == "you":
        inputs.plan = expand(value, len(str(value))) + inputs.plan[len(value) :]
    elif key == "drag" and str(value) in SLIDERS:
        state.set_extra("drag", "" if value == state.USUAL_INPUT else value)
    elif key == "far":
        state.set_extra("far", "1" if value else "")


def _number(name: str, value: object) -> float:
    """A parameter keeps a value outside its range, which is then explained beside its box."""
    number = typed_number(value) if isinstance(value, str) else value
    if name in SEASON or not isinstance(number, int | float) or not abs(number) < 1e300:
        return SLIDERS[name].checked(number)
    return int(number) if SLIDERS[name].whole and number % 1 == 0 else float(number)
