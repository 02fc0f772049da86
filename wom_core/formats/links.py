"""A business as the query of a link. docs/formats.md describes each key.

Every parameter of the paper is written out, so the opening scenario is free to change.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import datetime
from typing import Any, NamedTuple

from wom_core import limits
from wom_core.analysis.uncertainty import Uncertainty
from wom_core.business.record import ORIGINS, Business, Origins, Practice
from wom_core.errors import InputError, quoted
from wom_core.formats.advice_parts import PARTS
from wom_core.formats.ledger_parts import LEDGER, actuals_from_text
from wom_core.model.parameters import FIELDS, in_use
from wom_core.model.scenario_text import PACKED, VARIABLE, format_value, pack, parse_field, unpack


def to_query(values: Mapping[str, Any]) -> dict[str, str]:
    used = in_use(values)
    return {name: format_value(used[name]) for name in FIELDS if name in used}


def from_query(query: Mapping[str, str]) -> tuple[dict[str, Any], list[InputError]]:
    """The parameters that a link gives, and an error for each one that cannot be used."""
    values, errors = {}, []
    for name in FIELDS:
        if name in query:
            try:
                values[name] = parse_field(name, query[name])
            except InputError as error:
                errors.append(error)
    return values, errors


def start_text(start: datetime) -> str:
    return start.isoformat(timespec="minutes").removesuffix("T00:00")


def parse_start(text: str) -> datetime:
    try:
        return datetime.fromisoformat(text)
    except ValueError:
        raise InputError(f"{quoted(text)} is not a date such as 2025-01-06.") from None


def _practice(text: str) -> Practice:
    try:
        requests, spend, price, capacity = text.split("~")
        numbers = float(requests), float(spend), float(price)
        room = None if capacity == VARIABLE else float(capacity)
    except ValueError:
        raise InputError(f"{quoted(text)} is not a list like 420~600~32~400.") from None
    return Practice(*numbers, room)


def _origins_text(origins: Origins) -> str:
    by_name = origins.by_name
    return "".join(by_name.get(name, "-")[0] for name in PACKED).rstrip("-")


def _origins(text: str) -> Origins:
    by_letter = {origin[0]: origin for origin in ORIGINS}
    if len(text) > len(PACKED) or not set(text) <= {"-", *by_letter}:
        raise InputError(f"{quoted(text)} is not one of m, j, a or - for each input.")
    pairs = zip(PACKED, text, strict=False)
    return Origins.of({name: by_letter[letter] for name, letter in pairs if letter != "-"})


def _slots(text: str) -> tuple[int, ...]:
    try:
        return tuple(map(int, text.split("~")))
    except ValueError:
        raise InputError(f"{quoted(text)} is not a list like 5~6.") from None


class _Key(NamedTuple):
    field: str  # of `Business`
    write: Callable[[Any], str] = str
    read: Callable[[str], Any] = str


KEYS = {
    "name": _Key("name"),
    "currency": _Key("currency"),
    "per": _Key("period"),
    "start": _Key("start", start_text, parse_start),
    "today": _Key("today", lambda p: "~".join(map(format_value, vars(p).values())), _practice),
    "unsure": _Key("uncertainty", Uncertainty.as_text, Uncertainty.from_text),
    "origins": _Key("origins", _origins_text, _origins),
    "fit": _Key("caveats", "-".join, lambda text: tuple(text.split("-"))),
    "baseline": _Key("baseline", pack, unpack),
    "shut": _Key("shut", lambda slots: "~".join(map(str, slots)), _slots),
    **{
        key: _Key(key, part.as_text, part.from_text)
        for key, part in (PARTS | LEDGER).items()
        if key != "answers"
    },
    # In format 3, a link's `answers` is a form that was half filled in.
    "known": _Key("answers", PARTS["answers"].as_text, PARTS["answers"].from_text),
    "actuals": _Key("actuals", LEDGER["actuals"].as_text, actuals_from_text),
    "business": _Key("id"),
}


def about_to_query(business: Business) -> dict[str, str]:
    values = {key: getattr(business, spec.field) for key, spec in KEYS.items()}
    texts = {key: KEYS[key].write(value) for key, value in values.items() if value}
    return {key: text for key, text in texts.items() if text}


def about_from_query(business: Business, query: Mapping[str, str]) -> tuple[Business, list[str]]:
    """The business with what the link says about it, and a notice for each part left out."""
    notices = []
    for key, spec in KEYS.items():
        if text := query.get(key):
            try:
                if len(text) > limits.MAX_LINK_PART:
                    raise InputError(f"It is over {limits.MAX_LINK_PART:,} characters long.")
                business = replace(business, **{spec.field: spec.read(text)})
            except InputError as error:
                notices.append(f"The link's {key} was left out. {error}")
    return business, notices
