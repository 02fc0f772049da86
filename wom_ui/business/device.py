"""The browser keeps each business, and the server keeps nothing.

wom_ui/browser/device.js is the other end. It replaces its copy only by a version that came from it,
and sends any other here to be merged. Its messages are numbered, and repeated until a run confirms
them, so none is lost with a connection and none counts twice.
"""

import secrets
from dataclasses import dataclass, field
from threading import Lock
from typing import Any
from urllib.parse import parse_qsl

import streamlit as st

from wom_core.business.record import Business
from wom_core.errors import InputError
from wom_core.formats import business_file
from wom_ui.business.track import edits
from wom_ui.kit import browser_files
from wom_ui.shell import jobs, my_business, navigation, state

EXAMPLE = "Example takeaway (made up)"  # which is kept only while its tab is open
_KEY = "device"
_MISSING = (
    "This browser does not have the business that the address names. Its figures stay on the "
    "device where they were entered. Open a saved file here, or make a link to share there."
)


@dataclass
class Link:
    """To the browser."""

    visit: str = field(default_factory=lambda: secrets.token_hex(4))
    applied: int = 0  # the number of the last message
    fault: str = ""  # why the browser does not keep the business: "full" or "refused"
    forget: tuple[str, str] | None = None  # an id, and a name for this request
    seen: list[str] = field(default_factory=list)  # the keys of copies in an earlier format
    merged: list[str] = field(default_factory=list)  # those of them that can go
    refused: dict[str, str] = field(default_factory=dict)  # why typed figures were, by period
    lock: Lock = field(default_factory=Lock)  # an interrupted run may still be going


def link() -> Link:
    return st.session_state.setdefault("device_link", Link())


def receive() -> None:
    ours, sent = link(), st.session_state.get(_KEY, {}).get("sent") or {}
    with st.container(key="unseen_device"), ours.lock:  # a bar of progress would move the page
        for message in sent.get("messages", []) if sent.get("visit") == ours.visit else []:
            if message["number"] > ours.applied:
                _apply(ours, message)
                ours.applied = message["number"]
    if page := st.session_state.pop("next_page", ""):
        navigation.go_to(page)


def _apply(ours: Link, message: dict[str, Any]) -> None:
    kind, mine = message["kind"], my_business.held()
    is_of_this = mine.business is not None and message.get("id") == mine.business.id
    if kind == "chosen" or (kind == "found" and (is_of_this or message["id"] == mine.wanted)):
        try:
            _open(ours, message)
        except InputError as error:
            mine.wanted, mine.news = "", f"That copy of the business cannot be opened. {error}"
            if is_of_this and "query" not in message:
                my_business.keep_apart(f"The device's copy cannot be opened, and stays. {error}")
        if kind == "chosen" and (business := my_business.current()):
            st.session_state["next_page"] = "track" if business.actuals else "decide"
    elif kind == "fault":
        ours.fault = message["fault"]
    elif kind == "forgot" and is_of_this:
        my_business.switch_to(None)
    elif kind == "typed" and is_of_this:
        ours.refused = edits.typed(message["rows"])
    elif kind == "remove" and is_of_this:
        edits.remove(message["period"])
    elif kind == "undo":
        my_business.undo(message["version"])


def _open(ours: Link, copy: dict[str, Any]) -> None:
    """The device's own has versions, one in a shared link has none, and an old one is a query."""
    if "query" in copy:
        ours.seen.append(copy["key"])
        opened, current = state.business_in(dict(parse_qsl(copy["query"]))), my_business.current()
        if copy["kind"] == "chosen" or (current and current.id == opened.id):
            my_business.open_copy(opened)
            ours.merged.append(copy["key"])
    elif "text" not in copy:
        my_business.held().wanted, my_business.held().news = "", _MISSING
    elif versions := copy.get("versions"):
        my_business.take_in(business_file.from_text(copy["text"]), versions)
        my_business.held().filed = max(my_business.held().filed, copy.get("filed", 0))
    else:
        my_business.open_copy(business_file.from_text(copy["text"]))


def draw(most: int | None = None) -> None:
    """Keep the business. Without one, or with `most`, offer those kept, the latest first."""
    if most:
        receive()
    ours, mine, business = link(), my_business.held(), my_business.to_keep()
    is_own = business is not None and business.name != EXAMPLE
    data = {
        **{n: getattr(ours, n) for n in ("visit", "applied", "fault", "forget", "seen", "merged")},
        "wanted": mine.wanted,
        "copy": business and _copy(business, mine),
        "isLasting": is_own,
        "offers": most or (0 if is_own else None),
    }
    browser_files.mount(_KEY, data, width="content", on_sent_change=lambda: None)


def _copy(business: Business, mine: my_business.Held) -> dict[str, object]:
    done, today = len(business.actuals), business.today
    return {
        "id": business.id,
        "name": business.name or "my business",
        "note": f"{business.terms.span(done)} tracked" if done else "set up",
        "isTracked": bool(done),
        "text": as_text(business),
        "versions": list(mine.versions),
        "filed": mine.filed,
        # Its key before format 5.
        "former": today and f"{business.name}|{business.start}|{today.requests}|{today.price}",
    }


def as_text(business: Business) -> str:
    return jobs.private("as_text", (business.id, business), lambda: business_file.as_text(business))


def link_to_share(business: Business, page: str) -> str:
    """The business comes after the #, which a browser sends to no server and no proxy."""
    return f"{state.link(page, {'business': business.id})}#{as_text(business)}"


def forget() -> None:
    """Close the business, and remove it from this device."""
    if business := my_business.current():
        link().forget = business.id, secrets.token_hex(4)
    my_business.switch_to(None)
    state.set_extra("answers", "")
