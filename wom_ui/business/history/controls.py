"""The choices about a file that belong to no column: its place, its periods and its spelling."""

import calendar
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import streamlit as st

from wom_core.business.history.dates.period_grid import DATE_ORDERS
from wom_core.business.history.places import countries, regions, time_zones
from wom_core.business.history.read import Reading
from wom_core.business.history.read_options import LOSSES, PER
from wom_core.business.history.record import TOP_LEVEL
from wom_core.business.history.sheets.encoding import CODE_PAGES
from wom_core.errors import InputError
from wom_core.formats.typed_numbers import typed_number
from wom_ui.business.history.source import Source
from wom_ui.kit.widgets import controlled, parsed_box

_WIDTH = 190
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
    with st.container(horizontal=True):
        _place(source, reading)
    about = reading.problems[0].field if reading.problems else None
    if about in (*_SPELLING, "per", "last", "ignore", "leave_out", "full_spend"):
        st.session_state["data_controls"] = True  # it stays open until the visitor closes it
    with (
        st.expander("Periods, dates and numbers", key="data_controls", on_change="rerun"),
        st.container(horizontal=True),
    ):
        _periods(source, reading)
        _spelling(source, reading)


def select(
    label: str,
    key: str,
    options: Mapping[Any, str],
    value: Any,
    change: Callable[[Any], object],
    **style: Any,
) -> None:
    by_words = {words: option for option, words in options.items()}
    st.selectbox(
        label,
        list(by_words),
        index=0 if value in options else None,
        placeholder="Choose",
        width=_WIDTH,
        **style,
        **controlled(
            f"data_{key}", options.get(value), lambda words: words and change(by_words[words])
        ),
    )


def _choice(source: Source, name: str, label: str, options: Mapping[Any, str]) -> None:
    value = getattr(source.choices, name)
    select(label, name, options, value, lambda value: source.choose(**{name: value}))


def _place(source: Source, reading: Reading) -> None:
    choices = source.choices
    if len(reading.sheets) > 1:

        def open_sheet(title: str) -> None:
            source.choose(sheet=title, columns={}, site="", leave_out=(), ignore=())

        select("Sheet", "sheet", {name: name for name in reading.sheets}, reading.sheet, open_sheet)
    if not reading.headings:
        return
    if len(reading.sites) > 1 or choices.site:
        select(
            "Site",
            "site",
            {"": "All, added up"} | {site: site for site in reading.sites if site},
            choices.site or ("" if choices.sum_sites or reading.is_events else None),
            lambda site: source.choose(site=site, sum_sites=not site),
        )
    country = choices.country[:2]
    options = {"": "No country", **countries()}
    select("Public holidays of", "country", options, country, lambda to: source.choose(country=to))
    if country and (parts := regions(country)):
        options = {country: "The whole country", **parts}
        select("Region", "region", options, choices.country, lambda to: source.choose(country=to))
    if reading.is_events or choices.time_zone or "time_zone" in (p.field for p in reading.problems):
        names = filter(None, [choices.time_zone, *time_zones().values()])
        _choice(source, "time_zone", "Time zone", {"": "As in the file"} | {n: n for n in names})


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
    def count_rows(wanted: bool) -> None:
        columns = {role: h for role, h in source.choices.columns.items() if role != "demand"}
        source.choose(columns=columns | ({"demand": ()} if wanted else {}))

    is_counted = source.choices.columns.get("demand") == ()
    select(
        "Demand is", "rows", {False: "Detect", True: "The rows, counted"}, is_counted, count_rows
    )
    _choice(source, "losses", "Customers were lost for", {"": "Detect", **LOSSES})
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
        kinds = {None: "Detect", False: "Set by you", True: "Paid by the click"}
        _choice(source, "paid_search", "Ad spend is", kinds)
        _optional_number(
            source,
            "full_spend",
            "Spend for all-out advertising",
            f"Largest spend ÷ {TOP_LEVEL}",
            "At this spend the model has everyone expecting perfect service, so it should be more "
            "than you have ever spent.",
        )
