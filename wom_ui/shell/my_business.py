"""The visitor's own business. It is kept apart from the scenario that the dashboard shows."""

import time
from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from wom_core.business.record import Business
from wom_core.formats import links
from wom_ui.shell.routes import MENU

STEPS = {route: title for route, title, _ in MENU["My business"]}


@dataclass
class Held:
    business: Business | None = None
    changed_at: float = 0  # if it was, since it was opened; that lets it replace the device's copy
    saved_as: str = ""  # the name of that copy


def held() -> Held:
    return st.session_state.setdefault("my_business", Held())


def current() -> Business | None:
    return held().business


def switch_to(business: Business | None) -> None:
    st.session_state["my_business"] = Held(business)


def update(business: Business) -> None:
    held().business, held().changed_at = business, time.time()


def change(**changes: Any) -> None:
    if business := current():
        update(replace(business, **changes))


def is_one(opened: Business) -> bool:
    """Whether a link or a file holds more than the dashboard can show."""
    own = (opened.today, opened.answers, opened.adopted)
    return any((*own, opened.brief, opened.options, opened.actuals))


def query_of(business: Business | None) -> dict[str, str]:
    if business is None:
        return {}
    return links.to_query(vars(business.scenario)) | links.about_to_query(business)
