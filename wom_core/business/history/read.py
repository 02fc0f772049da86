"""From a file's bytes to a history, a step at a time. docs/histories.md has the rules."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import islice

import pandas as pd

from wom_core import limits
from wom_core.business.history import events, sites
from wom_core.business.history.columns.headings import count_known
from wom_core.business.history.columns.layout import layout_of
from wom_core.business.history.columns.roles import Match
from wom_core.business.history.columns.value_profiles import Profile, profiles_of
from wom_core.business.history.countries import country_code
from wom_core.business.history.dates import date_columns
from wom_core.business.history.dates.parse_dates import spelled
from wom_core.business.history.periods import gaps
from wom_core.business.history.periods.group_rows import group_rows
from wom_core.business.history.periods.series import added_up
from wom_core.business.history.periods.trim_and_check import as_history
from wom_core.business.history.read_options import ROLES, Choices
from wom_core.business.history.record import History
from wom_core.business.history.row_figures import currency_of, read_figures
from wom_core.business.history.sheets import data_rows, workbooks
from wom_core.business.history.sheets.column import Column
from wom_core.business.history.sheets.find_table import Sheet, read_sheet
from wom_core.errors import InputError, quoted
from wom_core.progress import Progress, silent, within


@dataclass
class Reading:
    """What was made of a file. If there is a `problem`, the rest is as far as the reading got."""

    history: History | None = None
    problem: InputError | None = None
    sheets: list[str] = field(default_factory=list)
    sheet: str = ""
    headings: list[str] = field(default_factory=list)
    columns: dict[str, tuple[str, ...]] = field(default_factory=dict)
    is_events: bool = False
    statuses: dict[str, bool | None] = field(default_factory=dict)  # which seem to mean served
    sites: list[str] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)

    @property
    def unused(self) -> list[str]:
        taken = {heading for own in self.columns.values() for heading in own}
        return [heading for heading in self.headings if heading not in taken]


def read(data: bytes, choices: Choices | None = None, progress: Progress = silent) -> Reading:
    """Never raises `InputError`: a page needs to know what there is to choose from."""
    reading, choices = Reading(), choices or Choices()
    try:
        if workbooks.is_workbook(data):
            reading.sheets = workbooks.Workbook(data).titles
        sheet = read_sheet(
            data, count_known, choices.sheet, choices.encoding, within(progress, 0, 0.5)
        )
        reading.sheet, reading.headings = sheet.title, sheet.headings
        reading.history = _history(sheet, choices, reading, within(progress, 0.5, 1))
    except InputError as error:
        reading.problem = InputError(str(error), error.field)  # without its frames and their rows
    return reading


def _history(sheet: Sheet, choices: Choices, reading: Reading, progress: Progress) -> History:
    notes = list(sheet.notes)
    sheet = data_rows.data_rows(sheet, notes)
    profiles = profiles_of(sheet)
    progress(0.15)
    match = layout_of(sheet, profiles, choices)
    _describe(sheet, match, reading)
    if match.questions:
        raise match.questions[0]
    notes += match.notes
    progress(0.3)

    sheet = data_rows.without_strays(sheet, match.columns, match.is_events, notes)
    sheet = _of_the_site(sheet, profiles, match, choices, notes)
    figures = read_figures(sheet, match.columns, profiles, choices.decimal, notes)
    if status := match.one("status"):
        served = events.were_served(sheet.column(status), choices.served_status, notes)
        figures.values["served"] = figures.values["demand"] * served
    progress(0.45)

    names = sites.names_in(sheet, site) if (site := match.one("site_column")) else None
    when = _when(sheet, profiles, match, names, notes)
    series, per = group_rows(when, figures.values, names, match.is_events, choices, notes)
    progress(0.9)
    series = gaps.without_shut_times(series, notes)
    if not match.is_events:
        series = gaps.from_running_totals(series, match.columns, choices.running_totals, notes)
    if not choices.keep_zeros:
        series = gaps.without_closures(series)
    if per:
        series = added_up(series, per, notes)
    reading.labels = series.labels[-limits.MAX_HISTORY_PERIODS :]
    history = as_history(series, when.mapped(spelled), figures.faults, choices, notes)
    currency = currency_of(match.columns, profiles)
    return replace(history, currency=currency, country=country_code(choices.country))


def _describe(sheet: Sheet, match: Match, reading: Reading) -> None:
    reading.columns = {role: match.columns[role] for role in ROLES if role in match.columns}
    reading.is_events = match.is_events
    if status := match.one("status"):
        guesses = events.guess_served(sheet.column(status)).items()
        reading.statuses = dict(islice(guesses, events.MOST_STATUSES))
    if site := match.one("site_column"):
        reading.sites = list(dict.fromkeys(sites.names_in(sheet, site)))[: sites.MOST_SITES]


def _of_the_site(
    sheet: Sheet, profiles: Mapping[str, Profile], match: Match, choices: Choices, notes: list[str]
) -> Sheet:
    column = match.one("site_column")
    if choices.site and choices.sum_sites:
        raise InputError("Either choose one site, or add them up.", "site")
    if column and not match.is_events:  # now, as a row may lean on one above that is about to go
        leaning = (column, *match.columns.get("period", ()))
        filled = {heading: date_columns.carried_down(sheet.cells[heading]) for heading in leaning}
        sheet = replace(sheet, cells=sheet.cells | filled)
    if choices.site:
        texts = [h for h, p in profiles.items() if p.kind == "text" and h not in match.taken]
        heading, mine = sites.rows_of(sheet, column, texts, choices.site)
        notes.append(f"Only the rows whose {quoted(heading)} is {quoted(choices.site)} were read.")
        return sheet.where(mine.tolist())
    count = len(set(sites.names_in(sheet, column))) if column else 1
    if column and count > 1 and not (choices.sum_sites or match.is_events):
        raise InputError(
            f"Column {quoted(column)} has {count} sites: {sites.listed(sheet, column)}. Choose "
            "one, or add them up.",
            "site",
        )
    if count > 1 and match.is_events:
        notes.append(f"The requests of all {count} sites were counted together.")
    return sheet


def _when(
    sheet: Sheet,
    profiles: Mapping[str, Profile],
    match: Match,
    site_names: list[str] | None,
    notes: list[str],
) -> Column:
    if "period" in match.columns:
        return date_columns.joined(sheet, match.columns["period"], profiles, carry=False)
    notes.append("With no period column, the first row is taken to be the oldest.")
    names = pd.Series(site_names or [""] * len(sheet.rows))
    return Column("row", sheet.rows, [str(n + 1) for n in names.groupby(names).cumcount()])
