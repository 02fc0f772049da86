"""The visitor's own business. It is kept apart from the scenario that the dashboard shows.

Each change makes a new version, under a random name. Two copies that share a version are merged
from it, and `wom_ui/business/device.py` does so with the one that the browser keeps.
"""

import secrets
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import streamlit as st

from wom_core.business.planner import copies, ledger
from wom_core.business.record import Business, new_id
from wom_core.formats import links
from wom_core.formats.ledger_parts import identified
from wom_ui.shell.routes import MENU

STEPS = {route: title for route, title, _ in MENU["My business"]}
_REMEMBERED = 30  # versions, and changes that can be undone


class Change(NamedTuple):
    words: str
    before: Business
    after: Business
    version: str


@dataclass
class Held:
    business: Business | None = None
    # Its own and those that it came from, the latest last. Of some, only the name is known.
    versions: dict[str, Business | None] = field(default_factory=dict)
    wanted: str = ""  # the id in the address, until the browser has answered
    filed: int = 0  # the periods in the last file that was saved or opened
    changes: list[Change] = field(default_factory=list)
    done: str = ""  # what happened to the table last
    news: str = ""  # of other copies
    passed_over: Business | None = None  # a copy with other answers, until the manager has chosen
    earlier_costs: dict[str, float] = field(default_factory=dict)  # until they say why they changed

    @property
    def version(self) -> str:
        return next(reversed(self.versions), "")

    def take(self, business: Business, version: str = "") -> None:
        self.business, version = business, version or secrets.token_hex(4)
        earlier = [pair for pair in self.versions.items() if pair[0] != version]
        self.versions = dict([*earlier[-_REMEMBERED:], (version, business)])


def held() -> Held:
    return st.session_state.setdefault("my_business", Held())


def current() -> Business | None:
    return held().business


def switch_to(business: Business | None, version: str = "") -> None:
    st.session_state["my_business"] = Held()
    if business:
        held().take(ledger.settled(replace(business, id=business.id or new_id())), version)


def update(business: Business, words: str = "") -> None:
    """With `words` that say what was done to its periods, it can be undone."""
    mine, before = held(), current()
    if before is None or before.id != business.id:
        switch_to(business)
    elif (business := ledger.settled(business)) != before:
        mine.take(business)
        mine.done = words
        if words:
            change = Change(words, before, business, mine.version)
            mine.changes, mine.news = [*mine.changes[-_REMEMBERED:], change], ""
        if business.actuals and ledger.costs_of(business) != (costs := ledger.costs_of(before)):
            mine.earlier_costs = mine.earlier_costs or costs


def change(**changes: Any) -> None:
    if business := current():
        update(replace(business, **changes))


def undo(version: str) -> None:
    """The last change, if it is still the one that was meant. Whatever came since stays."""
    mine = held()
    if mine.business and mine.changes and mine.changes[-1].version == version:
        words, before, after, _ = mine.changes.pop()
        mine.take(copies.merged(mine.business, before, after).business)
        mine.done = f"Undone: {words[0].lower()}{words[1:]}"


def open_copy(opened: Business) -> None:
    """From a link or a file. It joins the business that is open, if it is a copy of that."""
    opened, mine = identified(opened), held()
    if mine.business and copies.can_merge(mine.business, opened):
        _merge(mine.business, opened, None)
    else:
        switch_to(opened)


def take_in(kept: Business, versions: list[str]) -> None:
    """The device's copy, whose figures stand where the two differ."""
    mine = held()
    if not mine.business or mine.business.id != kept.id:
        switch_to(kept, versions[-1])
        held().versions = dict.fromkeys(versions[:-1]) | held().versions
    elif copies.can_merge(kept, mine.business):
        shared = (mine.versions[name] for name in reversed(mine.versions) if name in versions)
        base = next(shared, None)
        mine.versions |= {versions[-1]: kept}
        _merge(kept, mine.business, base)
        if mine.business == kept:
            mine.take(kept, versions[-1])
    else:
        keep_apart("This device has a copy with other dates, so both are kept.")


def keep_apart(why: str) -> None:
    if business := current():
        switch_to(replace(business, id=""))
        held().news = why


def _merge(kept: Business, other: Business, base: Business | None) -> None:
    mine, (business, passed_over) = held(), copies.merged(kept, other, base)
    mine.take(business)
    mine.passed_over, mine.done = passed_over or mine.passed_over, ""
    if base is None and len(kept.actuals) != len(other.actuals):
        fewer, span = min(len(kept.actuals), len(other.actuals)), business.terms.span
        mine.news = (
            f"One copy of this business had {span(fewer)}, and another had "
            f"{len(business.actuals)}. They were merged, and all are kept."
        )


def is_one(opened: Business) -> bool:
    """Whether a link or a file holds more than the dashboard can show."""
    own = (opened.today, opened.answers, opened.adopted)
    return any((*own, opened.brief, opened.options, opened.actuals))


def to_keep() -> Business | None:
    """For the device. A plain scenario stays in the address, until it has been tracked."""
    business = current()
    return business if business and (business.today or business.actuals or held().changes) else None


def query() -> dict[str, str]:
    if (business := current()) and not to_keep():
        return links.to_query(vars(business.scenario)) | links.about_to_query(business)
    name = business.id if business else held().wanted
    return {"business": name} if name else {}
