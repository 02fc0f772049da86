"""From a series to a history: keep the stretch that is asked for, and check what is in it."""

from collections.abc import Sequence

import numpy as np

from wom_core import limits
from wom_core.business.history.dates.date_ranges import Finder
from wom_core.business.history.periods import gaps
from wom_core.business.history.periods.series import Series
from wom_core.business.history.read_options import Choices
from wom_core.business.history.record import MIN_ROWS, TOP_LEVEL, History
from wom_core.business.history.row_figures import Fault
from wom_core.errors import InputError, quoted
from wom_core.model.arrays import Flags, Floats


def as_history(
    series: Series, spelled: Sequence[str], faults: list[Fault], choices: Choices, notes: list[str]
) -> History:
    """`spelled` has each row's period as the file spells it."""
    finder = Finder(series, spelled)
    ignored = finder.periods(choices.ignore, "ignore")
    left_out = finder.periods(choices.leave_out, "leave_out")
    series = series.blanked(ignored, tuple(series.values))
    recent = _recent(series, choices.last)
    _raise_any(faults, series, recent & ~ignored & ~left_out)

    inside = recent & gaps.between_figures(series.demand, recent)
    if (ends := recent & ~inside & ~ignored).any() and inside.any():
        notes.append(
            f"Left out as unfilled, incomplete or without any demand: {series.named(ends)}."
        )
    if (ignored & recent).any():
        notes.append(f"Ignored, as you asked: {series.named(ignored & recent)}.")
    if (bridged := np.isnan(series.demand) & inside & ~ignored).any():
        notes.append(f"Bridged as missing, blank or closed: {series.named(bridged)}.")
    series, left_out = series.where(inside), left_out[inside]
    used = ~np.isnan(series.demand) & ~left_out
    _check_size(series, used, ignored[inside] | left_out)

    level, full_spend = _ad_level(series, used, choices.full_spend, notes)
    return History(
        series.labels,
        series.demand,
        series.values["served"],
        level,
        _carried(series.values.get("price")),
        _carried(series.values.get("capacity")),
        full_spend,
        unit=series.unit,
        starts=series.starts,
        left_out=left_out,
        notes=tuple(notes),
        closed=None if series.closed is None else series.closed & ~ignored[inside],
    )


def _recent(series: Series, last: int | None) -> Flags:
    """The `last` periods up to the latest that has figures, and any after it."""
    if last is not None and last < MIN_ROWS:
        raise InputError(f"A fit needs at least {MIN_ROWS} periods. Keep more.", "last")
    known = np.flatnonzero(~np.isnan(series.demand))
    first = int(known[-1]) + 1 - last if last and len(known) else 0
    return np.arange(len(series.labels)) >= max(first, 0)


def _raise_any(faults: list[Fault], series: Series, checked: Flags) -> None:
    for column, rows, complaint in faults:
        if (wrong := rows & np.append(checked, False)[series.owner]).any():
            place, more = int(wrong.argmax()), int(wrong.sum()) - 1
            if wrong.mean() > 0.2 and more:
                raise column.error(
                    place,
                    f"{complaint} So are {more:,} more rows. Check that it is the right column.",
                )
            others = f" The same goes for {more:,} more rows." if more else ""
            period = quoted(series.labels[series.owner[place]])
            raise column.error(
                place, f"{complaint}{others} Correct it, or ignore the period {period}.", "ignore"
            )


def _check_size(series: Series, used: Flags, dropped: Flags) -> None:
    count = len(series.labels)
    if (missing := np.isnan(series.demand) & ~dropped).sum() > max(count / 2, MIN_ROWS):
        raise InputError(
            f"Most periods have no figures: {series.named(missing)}. If a date is mistyped, ignore "
            "that period. Or keep the last periods only, or add them up to longer ones.",
            "last",
        )
    if count > limits.MAX_HISTORY_PERIODS:
        raise InputError(
            f"The history has {count:,} periods, and a fit takes up to "
            f"{limits.MAX_HISTORY_PERIODS:,}. "
            "Add them up to longer ones, or keep the last periods only.",
            "per",
        )
    if used.sum() < MIN_ROWS:
        fix = "Leave fewer out." if dropped.any() else "Add more, or count by a shorter period."
        raise InputError(
            f"There are {used.sum()} periods with figures, and a fit needs at least {MIN_ROWS}. "
            f"{fix}"
        )
    if not series.demand[used].max() >= limits.MIN_AMOUNT:
        raise InputError(
            "Demand is 0 in every period, so there is nothing to fit. Check its column.", "demand"
        )


def _carried(values: Floats | None) -> Floats | None:
    """A price or a capacity holds until the next one is given."""
    if values is None or np.isnan(values).all():
        return None
    known = np.flatnonzero(~np.isnan(values))
    return values[known[(np.searchsorted(known, np.arange(len(values)), "right") - 1).clip(0)]]


def _ad_level(
    series: Series, used: Flags, full_spend: float | None, notes: list[str]
) -> tuple[Floats | None, float | None]:
    given = series.values.get("ad_level", series.values.get("ad_spend"))
    if given is None or not (given[used] >= limits.MIN_AMOUNT).any():
        return None, None
    if (unknown := np.isnan(given) & ~np.isnan(series.demand)).any():
        notes.append(
            f"Advertising is not given, and was taken to be its mean, in: {series.named(unknown)}."
        )
        given = np.where(unknown, np.nanmean(given[used]), given)
    if "ad_level" in series.values:
        return given, None
    largest = float(given[used].max())
    if full_spend is None:
        full_spend = largest / TOP_LEVEL
    if not largest <= full_spend < np.inf:
        raise InputError(
            f"The spend that counts as level 1 must be at least the largest, {largest:,.10g}. "
            "Raise it.",
            "full_spend",
        )
    return np.minimum(given / full_spend, 1), float(full_spend)
