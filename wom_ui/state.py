"""A visitor's inputs. The session holds them, and the link mirrors them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar
from urllib.parse import urlencode, urlsplit

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from wom_core import limits
from wom_core.errors import InputError, quoted
from wom_core.files import links
from wom_core.parameters import field as known_field
from wom_core.presets import DEFAULT
from wom_core.scenario import Scenario
from wom_core.seasons import Wave

T = TypeVar("T")

# What a link holds besides the parameters. docs/formats.md describes each.
EXTRAS = ("name", "baseline", "unsure", "fit", "game", "moves")
_NOT_OURS = ("utm_", "fbclid", "gclid", "embed")


@dataclass
class Inputs:
    values: dict[str, Any] = field(default_factory=lambda: dict(vars(DEFAULT)))  # maybe not valid
    extras: dict[str, str] = field(default_factory=dict)
    notices: list[str] = field(default_factory=list)  # what could not be used of the link
    last_capacity: float | None = None  # to come back to from variable capacity
    wave: Wave | None = None  # the season as last set by its sliders
    slider_ranges: dict[str, tuple[float, float, float]] = field(default_factory=dict)


def current() -> Inputs:
    return st.session_state["inputs"]


def scenario() -> Scenario:
    """The current scenario. The shell shows the error if the inputs do not make one."""
    try:
        return Scenario(**current().values)
    except InputError as error:
        raise InputError(
            f"{error} Correct it in the sidebar of Plan; the other inputs are kept."
        ) from None


def set_value(name: str, value: float | tuple[float, ...] | None) -> None:
    inputs = current()
    if name == "capacity" and value is None:
        inputs.last_capacity = inputs.values[name]
    inputs.values[name] = value
    inputs.notices.clear()


def adopt(chosen: Scenario, name: str | None = None) -> None:
    """Make `chosen` the current scenario; with `name`, as a new one, not a change to this one."""
    st.session_state["inputs"] = Inputs(dict(vars(chosen)), current().extras)
    if name is not None:
        set_extra("name", name)
        if extra("fit"):  # its caveats and uncertainty belong to the scenario that is going
            set_extra("fit", "")
            set_extra("unsure", "")


def extra(key: str) -> str:
    return current().extras.get(key, "")


def set_extra(key: str, text: str) -> None:
    if text:
        current().extras[key] = text
    else:
        current().extras.pop(key, None)


def parsed_extra(key: str, parse: Callable[[str], T]) -> T | None:
    """A part of the link. If it cannot be used, the page starts again without it and says so."""
    try:
        return parse(extra(key)) if extra(key) else None
    except InputError as error:
        current().notices.append(f"The link's {key} was left out. {error}")
        set_extra(key, "")
        st.rerun()


def read_link() -> None:
    """Take the inputs from the link on a first visit, and after the browser's Back or Forward.

    At other times the browser's copy can lag behind a quick series of changes.
    """
    query = st.query_params.to_dict()
    went_back = getattr(get_script_run_ctx(), "is_history_navigation", False)
    if "inputs" not in st.session_state:
        st.session_state["inputs"] = _from_query(query)
    elif went_back and query:  # Back undoes a change of input, but not a move in a game
        game = {key: extra(key) for key in ("game", "moves") if extra(key)}
        st.session_state["inputs"] = _from_query(query | game)


def _from_query(query: dict[str, str]) -> Inputs:
    inputs = Inputs()
    values, errors = links.from_query(query)
    inputs.values.update(values)
    for error in errors:
        instead = links.format_value(inputs.values[str(error.field)]) or "None"
        inputs.notices.append(f"In the link: {error} {instead} is used instead.")
    for key, text in list(query.items())[:40]:
        longest = limits.MAX_NAME_LENGTH if key == "name" else limits.MAX_LINK_PART
        if key in EXTRAS and len(text) <= longest:
            inputs.extras[key] = text
        elif key in EXTRAS:
            inputs.notices.append(
                f"The link's {key}, {quoted(text)}, is over {longest} characters and was left out."
            )
        elif not key.startswith(_NOT_OURS):
            try:
                known_field(key)
            except InputError as error:
                inputs.notices.append(f"Part of the link was left out. {error}")
    return inputs


def query() -> dict[str, str]:
    return links.to_query(current().values) | current().extras


def link(page: str = "", values: dict[str, str] | None = None) -> str:
    """The full address of a page, by default with the current inputs."""
    here = urlsplit(st.context.url or "http://localhost:8501")
    root = here.path.rstrip("/").removesuffix(f"/{st.session_state.get('page')}")
    return f"{here.scheme}://{here.netloc}{root}/{page}?{urlencode(values or query())}"


def write_link() -> None:
    if st.query_params.to_dict() != query():
        st.query_params.from_dict(query())
