"""Several files of customers as one, such as a till's exports for one month after another."""

from collections.abc import Mapping
from dataclasses import replace
from functools import reduce

import numpy as np
import pandas as pd

from wom_core.business.history.dates.parse_dates import DAY
from wom_core.business.history.file_rows import Rows
from wom_core.business.history.question import Answer, Question
from wom_core.errors import InputError, quoted
from wom_core.model.arrays import Floats, Ints

_LONGEST_PAUSE = 14  # days between two logs that may be a closure, and not a missing export


def day_text(day: int) -> str:
    return str(np.datetime64(int(day), "D"))


def span_text(first: int, last: int) -> str:
    return " to ".join(dict.fromkeys((day_text(first), day_text(last))))


def stacked(files: Mapping[str, Rows], add_up: bool, notes: list[str]) -> Rows:
    """A day that two exports share counts once. With `add_up`, they are different sites."""
    if len(files) == 1:
        return next(iter(files.values()))
    for name, rows in files.items():
        if not rows.positions.dated:
            raise InputError(f"{quoted(name, 80)} has no dates, so it cannot be joined to others.")
    if add_up and not any(rows.sites for rows in files.values()):
        files = {name: replace(r, sites=[name] * len(r.amounts)) for name, r in files.items()}
    ordered = sorted(files.items(), key=lambda each: each[1].positions.values.min())
    notes += [
        f"{quoted(name, 80)} runs from {span_text(_days(rows).min(), _days(rows).max())}."
        for name, rows in ordered
    ]
    return reduce(lambda one, other: _both(one, other, add_up, notes), ordered)[1]


def _days(rows: Rows) -> Ints:
    return rows.positions.values // DAY


def _both(
    earlier: tuple[str, Rows], later: tuple[str, Rows], add_up: bool, notes: list[str]
) -> tuple[str, Rows]:
    (name, one), (other_name, other) = earlier, later
    both = f"{quoted(name, 80)} and {quoted(other_name, 80)}"
    if one.is_log != other.is_log or (not one.is_log and not _have_one_step(one, other)):
        raise InputError(f"{both} count customers by different periods. Give one of them.")
    totals = pd.concat(
        [pd.Series(r.values["demand"]).groupby(_days(r)).sum() for r in (one, other)],
        axis=1,
        join="inner",
    )
    mine, theirs = totals.to_numpy().T
    inner = slice(1, -1) if len(totals) > 2 else slice(None)  # an export may end within a day
    is_split_day = one.is_log and len(totals) == 1 and _ends_before(one, other)
    if len(totals) and not add_up and not is_split_day:
        span = span_text(totals.index.min(), totals.index.max())
        if (mine == theirs)[inner].mean() < 0.8 and not (one.is_log and len(totals) == 1):
            raise Question(
                f"{both} both count customers in {span}, and differ. If those are different "
                "customers, add them up as sites. If not, give one of the files.",
                "sum_sites",
                Answer("Add the files up", {"sum_sites": True}),
            )
        one = one.where(~np.isin(_days(one), totals.index[mine < theirs]))
        other = other.where(~np.isin(_days(other), totals.index[mine >= theirs]))
        notes.append(f"{both} both hold {span}, which was counted once.")
    elif len(totals) and not is_split_day:
        notes.append(f"{both} were added up. Where only one of them runs, the total has a step.")
    elif one.is_log and _days(other).min() - _days(one).max() > _LONGEST_PAUSE:
        notes.append(f"No file covers {span_text(_days(one).max() + 1, _days(other).min() - 1)}.")
    return other_name, _end_to_end(one, other, add_up)


def _ends_before(one: Rows, other: Rows) -> bool:
    return bool(one.positions.values.max() < other.positions.values.min())


def _have_one_step(one: Rows, other: Rows) -> bool:
    steps = [np.diff(np.unique(rows.positions.values)) for rows in (one, other)]
    return not all(map(len, steps)) or 0.8 < steps[0].min() / steps[1].min() < 1.25


def _end_to_end(one: Rows, other: Rows, may_repeat: bool) -> Rows:
    def values(rows: Rows, name: str) -> Floats:
        return rows.values.get(name, np.full(len(rows.amounts), np.nan))

    sizes = len(one.amounts), len(other.amounts)
    faults = [
        fault._replace(
            column=fault.column._replace(
                rows=[0] * before + fault.column.rows + [0] * after,
                cells=[""] * before + fault.column.cells + [""] * after,
            ),
            rows=np.pad(fault.rows, (before, after)),
        )
        for rows, before, after in ((one, 0, sizes[1]), (other, sizes[0], 0))
        for fault in rows.faults
    ]
    times = np.append(one.positions.values, other.positions.values)
    return replace(
        one,
        when=one.when._replace(
            rows=one.when.rows + other.when.rows, cells=one.when.cells + other.when.cells
        ),
        positions=replace(one.positions, values=times),
        values={
            name: np.append(values(one, name), values(other, name))
            for name in one.values | other.values
        },
        amounts=np.append(one.amounts, other.amounts),
        sites=one.sites + other.sites if one.sites and other.sites else None,
        faults=faults,
        may_repeat=may_repeat or one.may_repeat or bool(one.sites) != bool(other.sites),
        no_dates=one.no_dates | other.no_dates,
        currency=one.currency or other.currency,
    )
