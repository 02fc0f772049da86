"""The dashboard's inputs. The session owns them, `edits` changes them, the link mirrors them."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar
from urllib.parse import urlencode, urlsplit

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from wom_core import limits
from wom_core.business.levers import SET_BY_ADVICE
from wom_core.business.record import Business, Origins
from wom_core.errors import InputError, quoted
from wom_core.formats import links
from wom_core.formats.ledger_parts import identified
from wom_core.model.parameters import FIELDS
from wom_core.model.parameters import field as known_field
from wom_core.model.plans import compress, expand, fitted
from wom_core.model.presets import DEFAULT, OPENING
from wom_core.model.scenario import Scenario
from wom_core.model.scenario_text import format_value
from wom_core.model.seasons import Wave
from wom_ui.shell import my_business
from wom_ui.shell.routes import TITLES, asks_for_curves
from wom_ui.shell.sliders import SLIDERS, Knobs, Track, track

T = TypeVar("T")

# What a link holds besides the business. docs/formats.md describes each.
VIEWS = (
    *("tab", "present", "drag", "far"),
    *("across", "up", "colour", "zoom", "vary", "show", "by", "lever", "firm"),  # of What if
    *("part", "result", "figure", "version", "study"),  # of Results
    *("way", "lesson", "seed", "step", "uncertain"),  # of the classroom
)
_OF_SET_UP = ("door", "answers", "upload")
EXTRAS = ("game", "moves", "market", *_OF_SET_UP, *VIEWS)
USUAL_INPUT = "wom_weight"  # that the curves on Overview follow
ROOM_PAGES = ("join", "room")  # their links hold a seat or a key, and no business
_NOT_OURS = ("utm_", "fbclid", "gclid", "embed")
_OF_ROOMS = ("room", "pass", "me", "key")  # their pages read these, and they never travel on


@dataclass
class Inputs:
    values: dict[str, Any] = field(default_factory=lambda: dict(vars(OPENING)))  # maybe not valid
    about: Business = field(default_factory=lambda: Business(scenario=OPENING))  # all but `values`
    extras: dict[str, str] = field(default_factory=dict)
    notices: list[str] = field(default_factory=list)  # what could not be used of the link
    last_capacity: float | None = None  # to come back to from variable capacity
    wave: Wave | None = None  # the season as last set by its sliders
    tracks: dict[str, Track] = field(default_factory=dict)  # as last laid out, by slider
    refused: dict[str, tuple[str, str]] = field(default_factory=dict)  # typed texts, and why
    plan: str = ""  # the visitor's own, on Overview; low where it runs out

    @property
    def knobs(self) -> Knobs:
        return Knobs(self.values, self.wave)


def current() -> Inputs:
    return st.session_state["inputs"]


def scenario() -> Scenario:
    """The current scenario. The shell shows the error if the inputs do not make one."""
    try:
        return Scenario(**current().values)
    except InputError as error:
        raise InputError(
            f"{error} Correct it in the dashboard's sidebar; the other inputs are kept."
        ) from None


def business() -> Business:
    return replace(current().about, scenario=scenario())


def describe(**changes: Any) -> None:
    """Change what is known about the business besides its scenario."""
    current().about = replace(current().about, **changes)


def set_value(name: str, value: float | tuple[float, ...] | None) -> None:
    inputs = current()
    if name == "capacity" and value is None:
        inputs.last_capacity = inputs.values[name]
    if (origins := inputs.about.origins.by_name) and value != inputs.values[name]:
        describe(origins=Origins.of(origins | {name: "judged"}))
    if name in (*SET_BY_ADVICE, "ad_cost") and value != inputs.values[name]:
        describe(adopted=None)  # this is now how the business is run
    inputs.values[name] = value
    inputs.refused.pop(name, None)
    inputs.notices.clear()


def move(name: str, value: float) -> None:
    """Set a slider, which may be one of the season's."""
    values, current().wave = current().knobs.moved(name, value)
    for changed in [n for n in values if values[n] != current().values[n]]:
        set_value(changed, values[changed])


def tracks() -> dict[str, Track]:
    """Of the sliders that apply."""
    inputs, valid = current(), None
    with suppress(InputError):
        valid = Scenario(**inputs.values)
    wanted = [name for name in SLIDERS if inputs.knobs.applies(name) or not valid]
    inputs.tracks = {
        name: track(inputs.knobs, valid, name, inputs.tracks.get(name))
        for name in wanted
        if inputs.knobs.value(name) is not None
    }
    return inputs.tracks


def open_business(opened: Business) -> None:
    """In the dashboard. A pinned baseline stays to compare it with, unless it brings its own."""
    about = replace(_without_ledger(opened), baseline=opened.baseline or current().about.baseline)
    st.session_state["inputs"] = Inputs(dict(vars(opened.scenario)), about, current().extras)


def open_scenario(chosen: Scenario) -> None:
    """As `open_business`. Errors set on Stress test stay, but not those that came from a fit."""
    about = current().about
    open_business(
        Business(
            scenario=chosen, uncertainty=None if about.caveats or about.today else about.uncertainty
        )
    )


def extra(key: str) -> str:
    return current().extras.get(key, "")


def set_extra(key: str, text: str) -> None:
    if text:
        current().extras[key] = text
    else:
        current().extras.pop(key, None)


def market() -> str:
    """Of the game. Until one is chosen, it is the visitor's scenario if they have changed that."""
    is_unchanged = current().values in (vars(OPENING), vars(DEFAULT))
    return extra("market") or ("bistro" if is_unchanged else "own")


def parsed_extra(key: str, parse: Callable[[str], T]) -> T | None:
    """A part of the link. If it cannot be used, the page starts again without it and says so."""
    try:
        return parse(extra(key)) if extra(key) else None
    except InputError as error:
        current().notices.append(f"The link's {key} was left out. {error}")
        set_extra(key, "")
        st.rerun()


def read_link(page: str) -> None:
    """Take the inputs from the link on a first visit, and after the browser's Back or Forward.

    At other times the browser's copy can lag behind a quick series of changes.
    """
    query = st.query_params.to_dict()
    went_back = getattr(get_script_run_ctx(), "is_history_navigation", False)
    if "inputs" not in st.session_state:
        st.session_state["inputs"] = Inputs()
        follow_link(page, query)
        plays = page in ("play", "teach") and query.keys() & FIELDS
        if (plays or query.keys() & {"game", "moves"}) and "market" not in query:
            set_extra("market", "own")  # as in a link of format 1, when the game had no others
            set_extra("way", "codes" if page == "teach" else "")
    elif went_back and query:  # Back undoes a change of input, but not a move in a game
        game = {key: extra(key) for key in ("game", "moves", "market") if extra(key)}
        follow_link(page, query | game)
    st.session_state["page"] = page


def follow_link(page: str, query: dict[str, str]) -> None:
    """A link holds the dashboard's scenario or the visitor's business, and leaves the other."""
    linked, is_a_step = _from_query(query), page in my_business.STEPS
    is_planned = (
        page in ("decide", "track") and query.keys() & FIELDS and not asks_for_curves(query)
    )
    mine = my_business.current()
    if is_planned or my_business.is_one(linked.about):
        try:
            if is_a_step or not mine:
                my_business.open_copy(replace(linked.about, scenario=Scenario(**linked.values)))
        except InputError as error:
            linked.notices.append(f"The link's business could not be opened. {error}")
    elif is_a_step and linked.about.id not in ("", mine and mine.id):
        my_business.switch_to(None)
        my_business.held().wanted = linked.about.id
    linked.about = _without_ledger(linked.about)
    if (
        is_a_step
        and not asks_for_curves(query)
        and (linked.about.today or not query.keys() & FIELDS)
    ):
        current().extras, current().notices = linked.extras, linked.notices
    else:
        st.session_state["inputs"] = linked


def business_in(query: dict[str, str]) -> Business:
    """As a browser kept one before format 5. It opens whole, or not at all."""
    linked = _from_query(query)
    if linked.notices:
        raise InputError(" ".join(linked.notices))
    return identified(replace(linked.about, scenario=Scenario(**linked.values)))


def _without_ledger(business: Business) -> Business:
    """The dashboard has no use for it, and would put it in the address."""
    return replace(business, id="", actuals=(), promised=(), disputed=())


def _from_query(query: dict[str, str]) -> Inputs:
    # A link that says anything of a scenario was written for `DEFAULT`, whatever the app opens on.
    is_of_a_scenario = query.keys() & {*FIELDS, *links.KEYS, "game", "moves"}
    inputs = Inputs()
    if is_of_a_scenario or query.get("market") == "own":
        inputs = Inputs(dict(vars(DEFAULT)), Business(scenario=DEFAULT))
    values, errors = links.from_query(query)
    inputs.values.update(values)
    for error in errors:
        instead = format_value(inputs.values[str(error.field)]) or "None"
        inputs.notices.append(f"In the link: {error} {instead} is used instead.")
    inputs.about, notices = links.about_from_query(inputs.about, query)
    inputs.notices += notices
    for key, text in list(query.items())[:60]:
        if key in EXTRAS and len(text) <= limits.MAX_LINK_PART:
            inputs.extras[key] = text
        elif key in EXTRAS:
            inputs.notices.append(
                f"The link's {key}, {quoted(text)}, is too long and was left out."
            )
        elif key == "you":
            try:
                inputs.plan = expand(text, inputs.values["periods"])
            except InputError as error:
                inputs.notices.append(f"The link's plan for the You row was left out. {error}")
        elif key not in (*links.KEYS, *_OF_ROOMS) and not key.startswith(_NOT_OURS):
            try:
                known_field(key)
            except InputError as error:
                inputs.notices.append(f"Part of the link was left out. {error}")
    return inputs


def query(page: str | None = None) -> dict[str, str]:
    """For a page; by default, for the one that is open."""
    inputs = current()
    if (st.session_state.get("page") if page is None else page) in my_business.STEPS:
        extras = {key: extra(key) for key in ("tab", *_OF_SET_UP) if extra(key)}
        return my_business.query() | extras
    extras = {key: text for key, text in inputs.extras.items() if key not in _OF_SET_UP}
    if "H" in inputs.plan and inputs.values["periods"] in range(1, limits.MAX_PERIODS + 1):
        extras["you"] = compress(fitted(inputs.plan, int(inputs.values["periods"])))
    return links.to_query(inputs.values) | links.about_to_query(inputs.about) | extras


def link(page: str = "", values: dict[str, str] | None = None) -> str:
    """The full address of a page, by default with the current inputs."""
    # `st.context.url` would take a base path such as case-study for the Study page.
    visit = getattr(get_script_run_ctx(), "context_info", None)
    here = urlsplit((visit and visit.url) or "http://localhost:8501")
    root, base = here.path.rstrip("/"), st.get_option("server.baseUrlPath").strip("/")
    above, _, last = root.rpartition("/")
    if last in TITLES and root != f"/{base}":
        root = above
    return f"{here.scheme}://{here.netloc}{root}/{page}?{urlencode(values or query(page))}"


def address() -> str:
    """The visitor's on the network; "" for one on this computer."""
    found = st.context.ip_address
    return found if isinstance(found, str) else ""


def write_link(again: bool = False) -> None:
    """With `again`, also if it seems unchanged: an interrupted run may not have delivered it."""
    if st.session_state["page"] not in ROOM_PAGES and (
        again or st.query_params.to_dict() != query()
    ):
        st.query_params.from_dict(query())
