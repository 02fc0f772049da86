"""Periods that are not what they seem: shut, unfilled, or running totals."""

from dataclasses import replace

import numpy as np

from wom_core.business import timeline
from wom_core.business.answers import DAYS
from wom_core.business.history.columns.headings import RUNNING, says
from wom_core.business.history.periods.series import COUNTS, Series
from wom_core.business.history.read_options import Columns
from wom_core.errors import quoted
from wom_core.model.arrays import Flags, Floats

_BUSY = 8  # customers in a usual period, from which a period with none is no chance
_UNLIKELY = 14


def without_shut_times(series: Series, notes: list[str]) -> Series:
    """Weekdays and hours that never have a customer are not periods."""
    if series.starts is None or series.unit is None or not (series.demand > 0).any():
        return series
    is_open = timeline.is_open(series.starts, series.starts[series.demand > 0], series.unit)
    is_chance = series.unit == "day" and np.nansum(series.demand) < 7 * 5  # under 5 a weekday
    if is_open.all() or is_chance:
        return series
    shut = sorted(
        set(timeline.weekday(series.starts)) - set(timeline.weekday(series.starts[is_open]))
    )
    when = [f"on {DAYS[day]}s" for day in shut]
    when += ["in some hours"] if series.unit == "hour" else []
    notes.append(f"Not counted as periods, as there is never any demand: {', '.join(when)}.")
    return series.where(is_open)


def with_quiet_periods(series: Series, notes: list[str]) -> Series:
    """Where customers are few, an export leaves out the periods that had none, or their count.

    A run of them that would have had `_UNLIKELY` customers is still no chance.
    """
    demand, blank = series.demand, np.isnan(series.demand)
    if not blank.any() or blank.all() or np.nanmedian(demand) >= _BUSY or (demand % 1 > 0).any():
        return series
    has_row = np.bincount(series.owner[series.owner >= 0], minlength=len(demand)) > 0
    has_spend = series.values.get("ad_spend", demand) > 0
    is_none = (has_spend | ((blank & has_row).mean() > 0.15)) & ~(demand == 0).any()
    quiet = blank & (~has_row | is_none)
    runs = np.cumsum(~quiet)
    quiet &= np.bincount(runs, quiet)[runs] * np.nansum(demand) / len(demand) < _UNLIKELY
    if quiet.any():
        notes.append(f"Customers are few, so {quiet.sum():,} periods without a count had none.")
    counts = {n: np.where(quiet, 0, figures) for n, figures in series.values.items() if n in COUNTS}
    return replace(series, values=series.values | counts)


def without_closures(series: Series) -> Series:
    """Blank the periods without demand that were closed or not filled in, and not just quiet."""
    demand, slots = series.demand, np.zeros(len(series.labels), dtype=np.intp)
    if not (demand > 0).any():
        return series
    if series.starts is not None and series.unit in ("hour", "day"):
        slots = (timeline.hour if series.unit == "hour" else timeline.weekday)(series.starts)
    usual = np.zeros(len(demand))
    for slot in np.unique(slots[demand > 0]):
        usual[slots == slot] = np.median(demand[(slots == slot) & (demand > 0)])
    # Where demand often comes close to 0, it can also reach it.
    dwindles = np.percentile(demand[demand > 0] / usual[demand > 0], 5) < 0.25
    trailing = np.arange(len(demand)) > np.flatnonzero(demand > 0)[-1]
    closed = (demand == 0) & (usual >= _BUSY) & (trailing | (not dwindles))
    rowless = np.bincount(series.owner[series.owner >= 0], minlength=len(demand)) == 0
    before = rowless & np.isnan(demand) if series.closed is None else series.closed
    return replace(series.blanked(closed), closed=closed | before)


def between_figures(demand: Floats, among: Flags) -> Flags:
    """From the first of these periods that has figures to the last."""
    known = ~np.isnan(demand) & among
    return np.maximum.accumulate(known) & np.maximum.accumulate(known[::-1])[::-1]


def from_running_totals(
    series: Series, columns: Columns, chosen: bool | None, notes: list[str]
) -> Series:
    """Turn running totals into each period's own figures. They may start again, as each year."""
    values = dict(series.values)
    for role, names in (("demand", COUNTS), ("ad_spend", ("ad_spend",))):
        if chosen is False or role not in columns:
            continue
        totals, heading = values[role], columns[role][0]
        if (chosen and role == "demand") or _accumulates(
            totals, bool(chosen) or says(heading, RUNNING)
        ):
            values |= {name: _steps(values[name], totals) for name in names if name in values}
            notes.append(
                f"Column {quoted(heading)} holds running totals, so each period's own figures were "
                "worked out from them."
            )
        elif len(totals) > 11 and (np.diff(totals) > 0).all() and role == "demand":
            notes.append(
                f"Column {quoted(heading)} only ever rises. If it is a running total, say so."
            )
    values["served"] = np.minimum(values["served"], values["demand"])
    return replace(series, values=values).blanked(np.isnan(values["served"]))


def _restarts(totals: Floats) -> Flags:
    """For each period after the first."""
    return totals[1:] < 0.5 * totals[:-1]


def _steps(values: Floats, totals: Floats) -> Floats:
    """What `values` gained in each period. `totals` shows where they start again."""
    steps = np.where(_restarts(totals), values[1:], np.diff(values))
    steps = np.where(steps < 0, np.nan, steps)
    rises = np.diff(totals)[np.diff(totals) > 0]
    from_nothing = len(rises) and totals[0] <= 4 * np.median(rises)
    return np.append(values[0] if from_nothing else np.nan, steps)


def _accumulates(totals: Floats, told: bool) -> bool:
    """It rises but for restarts; and, unless it was `told`, from about one step's worth."""
    known = totals[~np.isnan(totals)]
    restarts = _restarts(known)
    rises = np.diff(known)[~restarts]
    if len(rises) < 7 or (rises < 0).mean() > (0.05 if told else 0):
        return False
    # Steady growth has steps that are all alike, or that grow with it.
    early, late = map(np.median, np.array_split(rises, 2))
    starts = known[1:][restarts] if restarts.any() else known[:1]
    uneven = rises.std() > 0.02 * rises.mean() and (rises > 0).mean() > 0.9
    return told or bool(
        uneven and (starts < 2.5 * early).all() and restarts.mean() < 0.1 and late < 3 * early
    )
