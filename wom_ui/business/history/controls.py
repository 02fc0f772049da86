"""The controls for how a file is read. Each shows what the reader did, until it is set."""

import calendar
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import streamlit as st
from wom_core.business.history.countries import countries

from wom_core.business.history.dates.period_grid import DATE_ORDERS
from wom_core.business.history.events.outcomes import Fate
from wom_core.business.history.read import Reading
from wom_core.business.history.read_options import ADVERTISING, LOSSES, PER, ROLES, SERVICE
from wom_core.business.history.record import TOP_LEVEL
from wom_core.business.history.sheets.encoding import CODE_PAGES
from wom_core.errors import InputError
from wom_core.formats.typed_numbers import typed_number
from wom_ui.business.history.source import Source
from wom_ui.kit.widgets import controlled, parsed_box

_WIDTH = 190
_NONE, _ALL_SERVED, _ADD_UP = "(none)", "(all were served)", "(add them all up)"
_UNITS: dict[Any, str] = {unit: unit.capitalize() for unit in PER}
# Choice → its label, and its options by value.
_SPELLING: dict[str, tuple[str, dict[Any, str]]] = {
    "decimal": ("Decimal mark", {"": "Detect", ".": "Point: 1,234.5", ",": "Comma: 1.234,5"}),
    "dates": ("Dates have the", {"": "Detect", **DATE_ORDERS}),
    "year_starts": (
        "The fiscal year begins in",
        {0: "Detect", **{n: calendar.month_name[n] for n in range(1, 13)}},
    ),
    "unit": ("A row without a date is one", {None: "Not known", **_UNITS}),
    "running_totals": (
        "The counts are",
        {None: "Detect", False: "Each period's own", True: "Running totals"},
    ),
    "keep_zeros": ("A period with no demand", {False: "Detect", True: "Was open"}),
    "encoding": ("Text encoding", {"": "Detect", "utf-8": "UTF-8", **CODE_PAGES}),
}


def draw(source: Source, reading: Reading) -> None:
    """The tab that can put a problem right comes first."""
    about = reading.problem.field if reading.problem else None
    first = "Spelling" if about in (*_SPELLING, "full_spend") else "Columns"
    first = "Periods" if about in ("per", "last", "ignore", "leave_out") else first
    tabs = {"Columns": _columns, "Periods": _periods, "Spelling": _spelling}
    for tab, contents in zip(st.tabs(list(tabs), default=first), tabs.values(), strict=True):
        with tab, st.container(horizontal=True):
            contents(source, reading)


def _select(
    label: str, key: str, options: Mapping[Any, str], value: Any, change: Callable[[Any], object]
) -> None:
    by_words = {words: option for option, words in options.items()}
    st.selectbox(
        label,
        list(by_words),
        index=0 if value in options else None,
        placeholder="Choose",
        width=_WIDTH,
        **controlled(
            f"data_{key}", options.get(value), lambda words: words and change(by_words[words])
        ),
    )


def _choice(source: Source, name: str, label: str, options: Mapping[Any, str]) -> None:
    _select(
        label,
        name,
        options,
        getattr(source.choices, name),
        lambda value: source.choose(**{name: value}),
    )


def _assign(source: Source, group: tuple[str, ...], role: str, headings: tuple[str, ...]) -> None:
    """Give a role its columns. They leave any other role, and its alternatives get none."""
    kept = {
        other: own
        for other, own in source.choices.columns.items()
        if other not in group and not set(own) & set(headings)
    }
    emptied = {} if headings else dict.fromkeys(group, ())
    source.choose(columns=kept | emptied | {role: headings})


def _columns(source: Source, reading: Reading) -> None:
    if len(reading.sheets) > 1:

        def open_sheet(title: str) -> None:
            source.choose(sheet=title, columns={}, site="", leave_out=(), ignore=())

        _select(
            "Sheet", "sheet", {title: title for title in reading.sheets}, reading.sheet, open_sheet
        )
    if not reading.headings:
        return
    columns = {**source.choices.columns, **reading.columns}
    options: dict[tuple[str, ...], str] = {(): _NONE}
    options |= {(heading,): heading for heading in reading.headings}
    for role in ("period", "demand"):
        own = options | ({(): "(count the rows)"} if role == "demand" else {})
        now = columns.get(role, () if role == "period" or reading.is_events else None)
        _select(ROLES[role], role, own, now and now[:1], partial(_assign, source, (role,), role))
    _service(source, reading, options)
    _advertising(source, reading)
    for role in (
        ("event_id", "amount", "site_column") if reading.is_events else ("price", "site_column")
    ):
        label = "Column of sites" if role == "site_column" else ROLES[role]
        _select(
            label, role, options, columns.get(role, ()), partial(_assign, source, (role,), role)
        )
    _site(source, reading)


def _service(source: Source, reading: Reading, options: Mapping[tuple[str, ...], str]) -> None:
    columns = {
        role: own for role, own in {**source.choices.columns, **reading.columns}.items() if own
    }
    role = next(
        (role for role in SERVICE if role in columns), "status" if reading.is_events else "served"
    )

    def assign(role: str, headings: tuple[str, ...]) -> None:
        _assign(source, SERVICE, role, headings)
        source.choose(all_served=not headings, served_status=(), turned_away_status=())

    now = () if source.choices.all_served else columns.get(role, () if reading.history else None)
    _select("Service", "service", {**options, (): _ALL_SERVED}, now, partial(assign, role))
    if now:
        kinds = {kind: ROLES[kind] for kind in SERVICE}
        _select("Service is given as", "service_kind", kinds, role, lambda kind: assign(kind, now))
    st.multiselect(
        ROLES["cancelled"],
        reading.headings,
        placeholder=_NONE,
        width=2 * _WIDTH,
        **controlled(
            "data_cancelled",
            list(columns.get("cancelled", ())),
            lambda own: _assign(source, ("cancelled",), "cancelled", tuple(own)),
        ),
    )
    if reading.statuses:
        _statuses(source, reading, "served_status", "Counts as served", Fate.SERVED)
        _statuses(source, reading, "turned_away_status", "Means there was no room", Fate.NO_ROOM)
    if now or "cancelled" in columns:
        _choice(source, "losses", "Customers were lost for", {"": "Detect", **LOSSES})


def _statuses(source: Source, reading: Reading, name: str, label: str, outcome: Fate) -> None:
    chosen = {*source.choices.served_status, *source.choices.turned_away_status}
    guessed = [s for s, own in reading.statuses.items() if own == outcome and s not in chosen]
    now = [s for s in getattr(source.choices, name) if s in reading.statuses] or guessed

    def keep(statuses: list[str]) -> None:
        source.choose(**{name: tuple(statuses)})
        if outcome == Fate.NO_ROOM:
            source.choose(losses="" if statuses else "other")

    is_overruled = outcome == Fate.NO_ROOM and source.choices.losses == "other"
    st.multiselect(
        label,
        list(reading.statuses),
        placeholder=_NONE,
        width=2 * _WIDTH,
        **controlled(f"data_{name}", [] if is_overruled else now, keep),
    )


def country(source: Source) -> None:
    _choice(source, "country", "Public holidays of", {"": "No country", **countries()})


def _advertising(source: Source, reading: Reading) -> None:
    columns = {
        role: own for role, own in {**source.choices.columns, **reading.columns}.items() if own
    }
    role = "ad_level" if "ad_level" in columns else "ad_spend"
    now = columns.get(role, ())

    def assign(headings: list[str]) -> None:
        _assign(source, ADVERTISING, role if len(headings) == 1 else "ad_spend", tuple(headings))

    st.multiselect(
        "Advertising (several add up)",
        reading.headings,
        placeholder=_NONE,
        width=2 * _WIDTH,
        **controlled("data_advertising", list(now), assign),
    )
    if len(now) == 1:
        kinds = {kind: ROLES[kind] for kind in ADVERTISING}
        _select(
            "Advertising is given as",
            "ad_kind",
            kinds,
            role,
            lambda kind: _assign(source, ADVERTISING, kind, now),
        )


def _site(source: Source, reading: Reading) -> None:
    if len(reading.sites) > 1:
        together = source.choices.sum_sites or reading.is_events
        _select(
            "Site",
            "site",
            {"": _ADD_UP} | {site: site for site in reading.sites if site},
            source.choices.site or ("" if together else None),
            lambda site: source.choose(site=site, sum_sites=not site),
        )


def _optional_number(source: Source, name: str, label: str, hint: str, help: str) -> None:
    def keep(text: str) -> None:
        number = typed_number(text) if text.strip() else None
        if name == "last" and number is not None and number % 1:
            raise InputError("Give a whole number of periods.")
        source.choose(**{name: int(number) if name == "last" and number is not None else number})

    value = getattr(source.choices, name)
    with st.container(width=_WIDTH):
        shown = "" if value is None else f"{value:.12g}"
        parsed_box(st.text_input, label, f"data_{name}", shown, keep, placeholder=hint, help=help)


def _periods(source: Source, reading: Reading) -> None:
    _choice(source, "per", "Add up by", {None: "Automatic", **_UNITS})
    if len(source.files) > 1:
        spends = {False: "The usual", True: "None"}
        _choice(source, "no_other_ads", "Ads on dates without a report", spends)
    _optional_number(
        source, "last", "Keep only the last … periods", "All", "If the business has changed since."
    )
    for name, label, meaning in (
        (
            "leave_out",
            "Leave out",
            "Unusual demand, such as a holiday's. Service then still counts.",
        ),
        ("ignore", "Ignore", "Wrong figures. These periods are bridged, as if they were missing."),
    ):
        now = list(getattr(source.choices, name))
        st.multiselect(
            label,
            list(dict.fromkeys([*now, *reading.labels])),
            accept_new_options=True,
            select_all=False,
            placeholder="Pick periods, or type FIRST..LAST",
            help=f"{meaning} Type a range as 2020-03..2020-06.",
            width=300,
            **controlled(f"data_{name}", now, partial(_set_periods, source, name)),
        )


def _set_periods(source: Source, name: str, periods: list[str]) -> None:
    source.choose(**{name: tuple(periods)})


def _spelling(source: Source, reading: Reading) -> None:
    for name, (label, options) in _SPELLING.items():
        if name != "encoding" or not reading.sheets:
            _choice(source, name, label, options)
    if "ad_spend" in reading.columns:
        _optional_number(
            source,
            "full_spend",
            "Spend for all-out advertising",
            f"Largest spend ÷ {TOP_LEVEL}",
            "At this spend the model has everyone expecting perfect service, so it should be more "
            "than you have ever spent.",
        )
