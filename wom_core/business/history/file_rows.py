"""One file as rows that each have a time and figures: a row a period, or a row an event."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from wom_core.business.history import sites
from wom_core.business.history.columns import headings
from wom_core.business.history.columns.roles import Match
from wom_core.business.history.columns.value_profiles import Profile
from wom_core.business.history.dates import date_columns
from wom_core.business.history.dates.parse_dates import DAY, spelled
from wom_core.business.history.dates.period_grid import Positions
from wom_core.business.history.dates.row_times import placed
from wom_core.business.history.events import outcomes, sales
from wom_core.business.history.events.outcomes import Fate
from wom_core.business.history.read_options import Choices
from wom_core.business.history.row_figures import Fault, currency_of, read_figures
from wom_core.business.history.sheets import data_rows
from wom_core.business.history.sheets.column import Column
from wom_core.business.history.sheets.find_table import Sheet
from wom_core.errors import InputError, quoted
from wom_core.model.arrays import Flags, Floats, Ints


@dataclass(frozen=True, eq=False)
class Table:
    """A file, and what its columns were taken for."""

    name: str  # "" where it is the only one
    sheet: Sheet
    profiles: Mapping[str, Profile]
    match: Match


@dataclass(frozen=True, eq=False)
class Rows:
    when: Column  # as the file spells it
    positions: Positions
    values: dict[str, Floats]  # as in `Figures`
    amounts: Floats  # what was paid; NaN where that is unknown
    sites: list[str] | None = None
    faults: list[Fault] = field(default_factory=list)
    is_log: bool = False
    may_repeat: bool = False  # a period, as an ad report does for each campaign
    says_no_room: bool = False  # of those who were lost
    currency: str = ""
    no_dates: frozenset[str] = frozenset()  # the cells of rows that were left out as having none

    def where(self, kept: Flags | Ints) -> "Rows":
        places = np.arange(len(self.amounts))[kept]
        return replace(
            self,
            when=self.when.at(places),
            positions=replace(self.positions, values=self.positions.values[places]),
            values={name: figures[places] for name, figures in self.values.items()},
            amounts=self.amounts[places],
            sites=self.sites and [self.sites[place] for place in places],
            faults=[
                fault._replace(column=fault.column.at(places), rows=fault.rows[places])
                for fault in self.faults
            ],
        )


def rows_of(table: Table, choices: Choices, notes: list[str]) -> Rows:
    """For the file that counts the customers."""
    sheet, match, columns = table.sheet, table.match, table.match.columns
    if match.is_events:
        sheet = sales.with_continuations(sheet, columns)
    sheet = data_rows.without_strays(sheet, columns, match.is_events, notes)
    sheet = _of_the_site(sheet, table.profiles, match, choices, notes)
    names = sites.names_in(sheet, site) if (site := match.one("site_column")) else None
    when = _when(sheet, table, names, notes)
    positions, dated = placed(when, choices, match.is_events, notes)
    no_dates = frozenset(map(spelled, when.at(np.flatnonzero(~dated)).cells))
    if no_dates:
        sheet, when = sheet.where(dated.tolist()), when.at(np.flatnonzero(dated))
        names = sites.names_in(sheet, site) if site else None

    in_figures = {r: h for r, h in columns.items() if r != "cancelled" or not match.is_events}
    figures = read_figures(sheet, in_figures, table.profiles, choices.decimal, notes)
    paid = np.full(len(sheet.rows), np.nan)
    if heading := match.one("amount"):
        paid = sales.amounts_of_rows(sheet, heading, table.profiles, choices.decimal, notes)
    service = " ".join(h for role in ("served", "lost", "loss_rate") for h in columns.get(role, ()))
    rows = Rows(
        when,
        positions,
        figures.values,
        paid,
        names,
        [f._replace(column=f.column._replace(file=table.name)) for f in figures.faults],
        match.is_events,
        match.is_ad_report,
        headings.says(service, f"{headings.NO_ROOM}|answered") or "capacity" in columns,
        currency_of(columns, table.profiles),
        no_dates,
    )
    return _as_events(rows, sheet, table, choices, notes) if match.is_events else rows


def _as_events(rows: Rows, sheet: Sheet, table: Table, choices: Choices, notes: list[str]) -> Rows:
    columns, noun = table.match.columns, table.match.noun
    fates = outcomes.outcomes_of_rows(sheet, columns, choices, notes)
    owners = sales.events_of_rows(sheet, columns, rows.positions, rows.amounts, notes)
    sold = np.flatnonzero(owners >= 0)
    if len(sold) < len(owners):
        notes.append(f"Rows that refund an earlier sale are no new {noun}: {sum(owners < 0):,}.")
    owners = owners[sold]
    first, fates = np.unique(owners, return_index=True)[1], sales.best_outcomes(owners, fates[sold])
    if blank := np.sum(fates == Fate.BLANK):
        notes.append(f"Counted as served, though they have no status: {blank:,} {noun}.")
    fates[fates == Fate.BLANK] = Fate.SERVED
    if len(first) < len(owners):
        same = quoted(columns["event_id"][0])
        same = f"time and {same}" if columns["event_id"] == columns.get("amount") else same
        counts_once = f"so {len(owners):,} lines are {len(first):,} {noun}"
        notes.append(f"Lines with the same {same} count once, {counts_once}.")
    demand = np.ones(len(first))
    if "demand" in columns:
        demand = sales.totals(owners, first, rows.values["demand"][sold], may_repeat=False)
    is_total = not sales.is_unit_price(table.match.one("amount") or "")
    paid = sales.totals(owners, first, rows.amounts[sold], is_total)
    events = rows.where(sold[first])
    counts = {
        "demand": demand,
        "served": demand * (fates <= Fate.CANCELLED),
        "cancelled": demand * (fates == Fate.CANCELLED),
    }
    events = replace(
        events,
        values=events.values | counts,
        amounts=np.where(fates == Fate.SERVED, paid, np.nan),
        says_no_room=(fates == Fate.NO_ROOM).sum() >= (fates == Fate.LOST).sum(),
    )
    return _without_the_future(events, table, notes)


def _without_the_future(events: Rows, table: Table, notes: list[str]) -> Rows:
    """Days after the last booking was made are still filling up."""
    in_turn = date_columns.dates_in_turn(table.profiles)
    if table.match.one("period") not in in_turn[1:] or not events.positions.dated:
        return events
    today = date_columns.days_in(table.sheet.column(in_turn[0])).max()
    days = events.positions.values // DAY
    past = days <= today
    if past.all() or past.mean() < 0.5:
        return events
    if (~past).sum() / (days.max() - today) > 0.6 * past.sum() / (today + 1 - days.min()):
        return events
    notes.append(
        f"Left out as still to come when the last one was booked: {(~past).sum():,} "
        f"{table.match.noun} after {np.datetime64(int(today), 'D')}."
    )
    return events.where(past)


def _of_the_site(
    sheet: Sheet, profiles: Mapping[str, Profile], match: Match, choices: Choices, notes: list[str]
) -> Sheet:
    column = match.one("site_column")
    if choices.site and choices.sum_sites:
        raise InputError("Either choose one site, or add them up.", "site")
    if column and not match.is_events:  # now, as a row may lean on one above that is about to go
        leaning = (column, *match.columns.get("period", ()))
        sheet = sheet.with_cells({h: date_columns.carried_down(sheet.cells[h]) for h in leaning})
    if choices.site:
        texts = [h for h, p in profiles.items() if p.kind == "text" and h not in match.taken]
        heading, mine = sites.rows_of(sheet, column, texts, choices.site)
        notes.append(f"Only the rows whose {quoted(heading)} is {quoted(choices.site)} were read.")
        return sheet.where(mine.tolist())
    count = len(set(sites.names_in(sheet, column))) if column else 1
    if column and count > 1 and match.is_events:
        notes.append(f"All {count} places in column {quoted(column)} were counted together.")
    return sheet


def _when(sheet: Sheet, table: Table, site_names: list[str] | None, notes: list[str]) -> Column:
    if parts := table.match.columns.get("period"):
        return date_columns.joined(sheet, parts, table.profiles, carry=table.match.is_ad_report)
    notes.append("With no period column, the first row is taken to be the oldest.")
    names = pd.Series(site_names or [""] * len(sheet.rows))
    return Column("row", sheet.rows, [str(n + 1) for n in names.groupby(names).cumcount()])
