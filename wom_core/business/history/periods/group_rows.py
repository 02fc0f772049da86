"""Put the rows into periods, adding up events and sites."""

from dataclasses import replace

import numpy as np

from wom_core.business import timeline
from wom_core.business.history import sites
from wom_core.business.history.dates.parse_dates import DAY, spelled
from wom_core.business.history.dates.period_grid import Grid, Positions, grid_of
from wom_core.business.history.file_rows import Rows
from wom_core.business.history.periods.series import COUNTS, Series, floor, on_grid
from wom_core.business.history.question import IN_ORDER, Question, add_up_by
from wom_core.business.history.read_options import Choices
from wom_core.business.history.record import MIN_ROWS
from wom_core.business.history.sheets.data_rows import MOST_ROWS_NAMED, named
from wom_core.business.timeline import Unit
from wom_core.errors import quoted
from wom_core.model.arrays import Flags, Floats, Ints

_MOST_TICKS = 1_000_000  # periods on a grid, before any are added up or dropped


def group_rows(
    rows: Rows, choices: Choices, notes: list[str], may_be_hourly: bool = True
) -> tuple[Series, Unit | None]:
    """The series at the rows' own step, and any longer period that it is to be added up by."""
    when, positions, values = rows.when, rows.positions, rows.values
    site_names, is_events = rows.sites, rows.is_log
    grid, per = None if is_events and positions.dated else grid_of(positions), choices.per
    steps = np.diff(np.unique(positions.values))
    is_finer = positions.dated and grid and not grid.unit and len(steps) and steps.min() < DAY
    kept = np.ones(len(when.rows), dtype=bool)
    if is_counted := grid is None or bool(is_finer):
        if not (per or is_events or is_finer):
            raise Question(
                f"The dates in column {quoted(when.heading)} come at no regular step. Choose a "
                "period to add the rows up by, or read each row as a period.",
                "per",
                add_up_by("week" if np.median(steps) < 5 * DAY else "month"),
                *([IN_ORDER] if len(steps) + 1 == len(when.rows) else []),
            )
        per = per or natural_unit(positions.values, may_be_hourly)
        is_sparse = not is_events and len(steps) and np.median(steps) > DAY and per != "hour"
        grid, kept = _counting_grid(replace(positions, unit=per) if is_sparse else positions, per)
        if not is_events:
            notes.append(f"The {len(when.rows):,} rows were added up by {per}.")
    assert grid is not None
    if grid.ticks.max() > _MOST_TICKS:
        raise when.error(
            int(grid.ticks.argmax()),
            "is far from the other periods. Correct it, or choose no period column.",
            "period",
        )
    if not is_counted and not is_events and not rows.may_repeat:
        may_add = bool(per or (choices.sum_sites and not site_names))
        kept = _without_repeats(rows, grid, may_add, notes)
    if site_names and not is_events:
        kept &= sites.without_their_total(site_names, grid.ticks, values["demand"] * kept, notes)

    counted = {name: np.where(kept, figures, np.nan) for name, figures in values.items()}
    series = on_grid(counted, grid, when.mapped(spelled))
    if is_events:  # a period without rows had no requests
        empty = np.bincount(grid.ticks) == 0
        zeros = {name: np.where(empty, 0, series.values[name]) for name in COUNTS if name in values}
        return replace(series, values=series.values | zeros), per
    if site_names and len(set(site_names)) > 1:
        series = _over_sites(series, site_names, grid.ticks, counted["demand"], notes)
    return series, per


def _counting_grid(positions: Positions, per: Unit) -> tuple[Grid, Flags]:
    """Hours or days, from which longer periods are added up later; and the rows that count."""
    if per == "hour" and not (positions.values % DAY).any():
        raise Question(
            "The rows have no time of day, so they cannot be counted by hour.",
            "per",
            add_up_by("day"),
        )
    unit: Unit = "hour" if per == "hour" else positions.unit or "day"
    first = floor(positions.times, unit).min()
    grid = Grid(timeline.steps_after(first, unit, positions.times), unit, first)
    return grid, _in_whole_days(positions.values) | (unit == "hour")


def _without_repeats(rows: Rows, grid: Grid, may_add: bool, notes: list[str]) -> Flags:
    """The rows but for copies of others. Different rows of one period need leave to be added."""
    when, ticks, values, site_names = rows.when, grid.ticks, rows.values, rows.sites
    owners = np.unique(site_names, return_inverse=True)[1] if site_names else 0
    _, first, group = np.unique(
        ticks + (ticks.max() + 1) * owners, return_index=True, return_inverse=True
    )
    again = first[group] != np.arange(len(ticks))
    same = np.all(
        [
            np.isclose(figures, figures[first[group]], 0, 0, equal_nan=True)
            for figures in values.values()
        ],
        axis=0,
    )
    if again.any() and same[again].all():
        notes.append(
            f"Skipped as copies of other rows: row {named(np.array(when.rows)[again].tolist())}."
        )
        return ~again
    if again.any() and not may_add:
        places = np.flatnonzero(again & ~same)
        repeat = f"repeats the period of row {when.rows[first[group[places[0]]]]}."
        if 1 < len(places) <= MOST_ROWS_NAMED:
            repeat += f" Such rows are {named(when.at(places).rows, MOST_ROWS_NAMED)}."
        elif len(places) > 1:
            repeat += f" So do {len(places) - 1:,} more rows."
        if grid.unit is None or (grid.first is None and again.mean() > 0.3):
            raise when.error(
                places[0],
                f"{repeat} If the column only labels a cycle, choose no period column; or choose "
                "the column that tells such rows apart.",
                "period",
                IN_ORDER._replace(is_supported=grid.unit is None and not rows.positions.dated),
            )
        raise when.error(
            places[0],
            f"{repeat} If such rows belong together, choose a period to add them up by; or choose "
            "the column that tells them apart.",
            "per",
            add_up_by(grid.unit),
        )
    if again.any():
        notes.append("Rows of the same period were added up.")
    return np.ones(len(ticks), dtype=bool)


def _over_sites(
    series: Series, names: list[str], ticks: Ints, demand: Floats, notes: list[str]
) -> Series:
    """A period that lacks a site's figures must not look like a quiet one."""
    shares, lacking = sites.coverage(names, ticks, demand)
    notes.append(
        f"The {len({n for n, d in zip(names, demand, strict=True) if d == d})} sites were added up."
    )
    if (shares < 1).any():
        notes.append(
            f"Figures were missing for {named(list(map(quoted, lacking)), 3)}, and were made up "
            "from "
            f"their usual share in: {series.named(shares < 1)}."
        )
    made_up = {name: figures / shares for name, figures in series.values.items() if name in COUNTS}
    return replace(series, values=series.values | made_up)


def natural_unit(minutes: Ints, may_be_hourly: bool = True) -> Unit:
    """The shortest of day, week and month with enough events in each; hours for a short log."""
    days = int(np.diff(np.unique(minutes // DAY)).clip(0, 31).sum()) + 1  # a stray date aside
    if may_be_hourly and days < 2 * MIN_ROWS and (minutes % DAY).any():
        return "hour"
    if len(minutes) / days >= 8 or days < 7 * (MIN_ROWS + 2):
        return "day"
    return "week" if 7 * len(minutes) / days >= 8 or days < 31 * (MIN_ROWS + 2) else "month"


def _in_whole_days(minutes: Ints) -> Flags:
    """False for the events of a last day that stops hours before any other does."""
    days, owner = np.unique(minutes // DAY, return_inverse=True)
    ends = np.zeros(len(days), dtype=np.intp)
    np.maximum.at(ends, owner, minutes % DAY)
    cut_short = len(days) > MIN_ROWS and ends[-1] < np.percentile(ends[:-1], 5) - 120
    return (owner < len(days) - 1) | (not cut_short)
