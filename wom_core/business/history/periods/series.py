"""Figures by period: put rows on their grid, and add periods up to longer ones."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from wom_core.business import timeline
from wom_core.business.history.dates.period_grid import Grid
from wom_core.business.history.question import Answer, Question
from wom_core.business.history.sheets.data_rows import named
from wom_core.business.timeline import UNITS, Times, Unit
from wom_core.model.arrays import Flags, Floats, Ints

COUNTS = ("demand", "served", "cancelled")  # the last is not always there
_AVERAGED = ("price", "ad_level")
LEAST_COVER = 0.7  # of a longer period, below which it is not made up from the rest
_MONDAY = np.datetime64("2001-01-01T00:00")  # stands in for the start of a history without dates


@dataclass(frozen=True, eq=False)
class Series:
    labels: list[str]
    values: dict[str, Floats]  # as in `Figures`, an entry a period
    owner: Ints  # for each row of the file, its period; -1 if it has none
    unit: Unit | None = None
    starts: Times | None = None
    closed: Flags | None = None  # blanked because the firm was closed

    @property
    def demand(self) -> Floats:
        return self.values["demand"]

    def where(self, kept: Flags) -> Self:
        places = np.append(np.where(kept, kept.cumsum() - 1, -1), -1)
        return replace(
            self,
            labels=[label for label, keep in zip(self.labels, kept, strict=True) if keep],
            values={name: figures[kept] for name, figures in self.values.items()},
            owner=places[self.owner],
            starts=None if self.starts is None else self.starts[kept],
            closed=None if self.closed is None else self.closed[kept],
        )

    def blanked(self, which: Flags, names: tuple[str, ...] = COUNTS) -> Self:
        blank = {
            n: np.where(which, np.nan, figures) for n, figures in self.values.items() if n in names
        }
        return replace(self, values=self.values | blank)

    def named(self, which: Flags) -> str:
        """These periods in words, with a run of them as its two ends."""
        edges = np.flatnonzero(np.diff(which, prepend=False, append=False)).reshape(-1, 2)
        ends = [dict.fromkeys((self.labels[start], self.labels[end - 1])) for start, end in edges]
        return named([" to ".join(run) for run in ends])


def _totals(values: dict[str, Floats], owner: Ints, count: int) -> dict[str, Floats]:
    """Sums by period, and means for prices and levels. NaN where no row has a figure."""
    totals = {}
    for name, figures in values.items():
        known = ~np.isnan(figures)
        weights = known.astype(float)
        if name == "price":
            weights *= np.nan_to_num(values["served"]) + 1e-9
        weight = np.bincount(owner, weights, count)
        total = np.bincount(owner, np.nan_to_num(figures) * weights, count)
        divisor = weight if name in _AVERAGED else 1.0
        totals[name] = np.divide(total, divisor, out=np.full(count, np.nan), where=weight > 0)
    return totals


def on_grid(values: dict[str, Floats], grid: Grid, spelled: list[str]) -> Series:
    """Rows of one period are added up. Without dates, a period is called as the file calls it."""
    count = int(grid.ticks.max()) + 1
    totals = _totals(values, grid.ticks, count)
    if grid.first is not None and grid.unit:
        starts = timeline.stepped(grid.first, grid.unit, np.arange(count))
        return Series(timeline.labels(starts, grid.unit), totals, grid.ticks, grid.unit, starts)
    names = dict(zip(grid.ticks.tolist(), spelled, strict=True))
    labels, last = [], 0
    for tick in range(count):
        last = tick if tick in names else last
        number = str(int(names[last]) + tick - last) if names[last].isdecimal() else ""
        labels.append(names.get(tick) or number or f"{tick - last} after {names[last]}")
    return Series(labels, totals, grid.ticks, grid.unit)


def floor(times: Times, unit: Unit) -> Times:
    """The starts of the periods that these times fall in. A week begins on Monday."""
    return timeline.stepped(_MONDAY, unit, timeline.steps_after(_MONDAY, unit, times))


def added_up(series: Series, per: Unit, notes: list[str]) -> Series:
    """A longer period that lacks a few of its parts is made up from the rest."""
    if series.unit == per:
        return series
    if series.unit is None:
        raise Question(
            f"The rows have no dates. To add them up by {per}, say how long one is.",
            "unit",
            *(
                Answer(f"One {unit}", {"unit": unit})
                for unit in ("day", "week", "month", "hour")
                if UNITS.index(unit) <= UNITS.index(per)
            ),
        )
    if UNITS.index(per) < UNITS.index(series.unit):
        raise Question(
            f"Each row is one {series.unit}, which cannot be split by {per}. Choose a longer "
            "period.",
            "per",
            Answer("Keep the rows' own period", {"per": None}),
        )
    unit, starts, values, owner = series.unit, series.starts, series.values, series.owner
    if starts is None:
        starts = timeline.stepped(_MONDAY, unit, np.arange(len(series.labels)))
    if unit == "week":  # it may lie in two months, so it is shared out by day
        starts = timeline.stepped(starts[0], "day", np.arange(7 * len(starts)))
        values = {
            n: np.repeat(figures, 7) / (1 if n in _AVERAGED else 7) for n, figures in values.items()
        }
        unit, owner = "day", np.where(owner < 0, -1, 7 * owner + 3)

    first = floor(starts[:1], per)[0]
    ticks = timeline.steps_after(first, per, starts)
    count = int(ticks[-1]) + 1
    ends = timeline.steps_after(starts[0], unit, timeline.stepped(first, per, np.array([0, count])))
    every = timeline.stepped(starts[0], unit, np.arange(ends[0], ends[1] + 1))
    whose = timeline.steps_after(first, per, every[timeline.is_open(every, starts, unit)])
    parts = np.bincount(whose[(whose >= 0) & (whose < count)], minlength=count).clip(1)

    totals = _totals(values, ticks, count)
    covers = {
        n: np.bincount(ticks, ~np.isnan(figures), count) / parts for n, figures in values.items()
    }
    for name in set(totals) - set(_AVERAGED):
        totals[name] /= np.where(covers[name] < LEAST_COVER, np.nan, covers[name])
    times = timeline.stepped(first, per, np.arange(count))
    dated = series.starts is not None
    labels = timeline.labels(times, per) if dated else [f"{per} {n + 1}" for n in range(count)]
    closed = None
    if series.closed is not None:
        shut = np.repeat(series.closed, len(ticks) // len(series.closed))
        closed = np.isnan(totals["demand"]) & (np.bincount(ticks, shut, count) > parts / 2)
    owner = np.append(ticks, -1)[owner]
    longer = Series(labels, totals, owner, per, times if dated else None, closed)
    notes.append(f"The {series.unit}s were added up by {per}.")
    if (scaled := (covers["demand"] < 1) & ~np.isnan(longer.demand)).any():
        notes.append(f"Scaled up for a few missing {unit}s: {longer.named(scaled)}.")
    return longer
