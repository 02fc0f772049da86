"""Put the rows into periods, adding up events and sites."""

from dataclasses import replace

import numpy as np

from wom_core.business import timeline
from wom_core.business.history import events, sites
from wom_core.business.history.columns.headings import unit_of
from wom_core.business.history.dates.parse_dates import DAY, spelled
from wom_core.business.history.dates.period_grid import Grid, Positions, grid_of, read_positions
from wom_core.business.history.periods.series import COUNTS, Series, floor, on_grid
from wom_core.business.history.read_options import Choices
from wom_core.business.history.sheets.column import Column
from wom_core.business.history.sheets.data_rows import named
from wom_core.business.timeline import Unit
from wom_core.errors import InputError, quoted
from wom_core.model.arrays import Flags, Floats, Ints

_MOST_TICKS = 1_000_000  # periods on a grid, before any are added up or dropped


def group_rows(
    when: Column,
    values: dict[str, Floats],
    site_names: list[str] | None,
    is_events: bool,
    choices: Choices,
    notes: list[str],
) -> tuple[Series, Unit | None]:
    """The series at the rows' own step, and any longer period that it is to be added up by."""
    positions = read_positions(when, unit_of(when.heading), choices.dates, choices.year_starts)
    notes += filter(None, [positions.note])
    if not positions.dated and choices.unit:
        positions = replace(positions, unit=choices.unit)
    grid, per = None if is_events and positions.dated else grid_of(positions), choices.per
    steps = np.diff(np.unique(positions.values))
    is_finer = positions.dated and grid and not grid.unit and len(steps) and steps.min() < DAY
    kept = np.ones(len(when.rows), dtype=bool)
    if is_counted := grid is None or bool(is_finer):
        if not (per or is_events or is_finer):
            raise InputError(
                f"The dates in column {quoted(when.heading)} come at no regular step. Choose a "
                "period to add the rows up by.",
                "per",
            )
        per = per or events.natural_unit(positions.values)
        grid, kept = _counting_grid(positions, per, notes)
    assert grid is not None
    if grid.ticks.max() > _MOST_TICKS:
        raise when.error(
            int(grid.ticks.argmax()),
            "is far from the other periods. Correct it, or choose no period column.",
            "period",
        )
    if not is_counted and not is_events:
        kept = _without_repeats(
            when,
            grid.ticks,
            values,
            site_names,
            bool(per or (choices.sum_sites and not site_names)),
            notes,
        )
    if site_names and not is_events:
        kept &= sites.without_their_total(site_names, grid.ticks, values["demand"] * kept, notes)

    counted = {name: np.where(kept, own, np.nan) for name, own in values.items()}
    series = on_grid(counted, grid, when.mapped(spelled))
    if is_events:  # a period without rows had no requests
        empty = np.bincount(grid.ticks) == 0
        zeros = {name: np.where(empty, 0, series.values[name]) for name in COUNTS}
        return replace(series, values=series.values | zeros), per
    if site_names and len(set(site_names)) > 1:
        series = _over_sites(series, site_names, grid.ticks, counted["demand"], notes)
    return series, per


def _counting_grid(positions: Positions, per: Unit, notes: list[str]) -> tuple[Grid, Flags]:
    """Hours or days, from which longer periods are added up later; and the rows that count."""
    if per == "hour" and not (positions.values % DAY).any():
        raise InputError("The rows have no time of day, so they cannot be counted by hour.", "per")
    unit: Unit = "hour" if per == "hour" else positions.unit or "day"
    first = floor(positions.times, unit).min()
    notes.append(f"The {len(positions.values):,} rows were counted by {per}.")
    grid = Grid(timeline.steps_after(first, unit, positions.times), unit, first)
    return grid, events.in_whole_days(positions.values) | (unit == "hour")


def _without_repeats(
    when: Column,
    ticks: Ints,
    values: dict[str, Floats],
    site_names: list[str] | None,
    may_add: bool,
    notes: list[str],
) -> Flags:
    """The rows but for copies of others. Different rows of one period need leave to be added."""
    owners = np.unique(site_names, return_inverse=True)[1] if site_names else 0
    _, first, group = np.unique(
        ticks + (ticks.max() + 1) * owners, return_index=True, return_inverse=True
    )
    again = first[group] != np.arange(len(ticks))
    same = np.all(
        [np.isclose(own, own[first[group]], 0, 0, equal_nan=True) for own in values.values()],
        axis=0,
    )
    if again.any() and same[again].all():
        notes.append(
            f"Skipped as copies of other rows: row {named(np.array(when.rows)[again].tolist())}."
        )
        return ~again
    if again.any() and not may_add:
        place = int((again & ~same).argmax())
        raise when.error(
            place,
            f"repeats the period of row {when.rows[first[group[place]]]}. If such rows belong "
            "together, choose a period to add them up by; or choose the column that tells them "
            "apart.",
            "per",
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
    if partly := sites.not_throughout(names, ticks):
        notes.append(
            f"Not there throughout, so the total has a step: {named(list(map(quoted, partly)), 3)}."
        )
    return replace(series, values=series.values | {n: series.values[n] / shares for n in COUNTS})
