"""The browser keeps the choices made for a file, for the next one with the same headings."""

import hashlib
import json
from importlib.resources import files
from typing import Any

import streamlit as st

from wom_core.business.history.dates.period_grid import DATE_ORDERS
from wom_core.business.history.read_options import LOSSES, PER, ROLES, Choices
from wom_ui.business.history.source import Source

_SCRIPT = (files("wom_ui.business.history") / "remembered.js").read_text(encoding="utf-8")
# What holds for the next export too. Which periods to keep, and which sites have closed, does not.
_TEXTS = ("sheet", "site", "country", "time_zone")
_OPTIONS: dict[str, tuple[Any, ...]] = {
    **dict.fromkeys(("all_served", "sum_sites", "keep_zeros", "running_totals"), (True, False)),
    "paid_search": (True, False),
    **dict.fromkeys(("per", "unit"), PER),
    "losses": tuple(LOSSES),
    "decimal": (".", ","),
    "dates": tuple(DATE_ORDERS),
    "year_starts": tuple(range(1, 13)),
}


def as_text(choices: Choices) -> str:
    names = ("columns", "unused", "status_means", *_TEXTS, *_OPTIONS)
    return json.dumps({name: getattr(choices, name) for name in names})


def from_text(text: str) -> Choices:
    """Whatever is not as `as_text` writes it is passed over."""
    try:
        kept = json.loads(text)
        return Choices(
            columns={r: tuple(map(str, h)) for r, h in kept["columns"].items() if r in ROLES},
            unused=tuple(map(str, kept["unused"])),
            status_means=dict(kept["status_means"].items()),
        ).changed(
            {name: kept[name] for name in _TEXTS if isinstance(kept.get(name), str)}
            | {
                n: known[known.index(kept[n])]
                for n, known in _OPTIONS.items()
                if kept.get(n) in known
            }
        )
    except (ValueError, LookupError, TypeError, AttributeError):
        return Choices()


def draw(source: Source) -> None:
    """Recall choices until the visitor makes one, and keep those that they confirm."""
    key = hashlib.sha256(json.dumps(sorted(source.known_by)).encode()).hexdigest()[:24]
    is_untouched = source.choices == Choices() and source.may_recall and not source.is_confirmed
    keep = as_text(source.choices) if source.is_confirmed else ""

    def recall() -> None:
        text = st.session_state["remembered"].get("recalled")
        if isinstance(text, str) and source.may_recall and source.choices == Choices():
            source.choices, source.may_recall = from_text(text), False
            source.is_recalled = source.choices != Choices()

    st.components.v2.component("wom_remembered", js=_SCRIPT, isolate_styles=False)(
        key="remembered",
        data={"key": key, "recall": is_untouched, "keep": keep},
        height=0,
        on_recalled_change=recall,
    )
