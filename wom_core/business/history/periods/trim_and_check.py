"""From a series to a history: keep the periods that are asked for, and check what is in them."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from wom_core import limits
from wom_core.business.history.periods import gaps
from wom_core.business.history.periods.series import Series
from wom_core.business.history.question import ALL_SERVED, Answer, Question, add_up_by
from wom_core.business.history.read_options import PER, SERVICE, Choices, Columns
from wom_core.business.history.record import MIN_ROWS, TOP_LEVEL, History
from wom_core.business.history.row_figures import Fault
from wom_core.business.history.sheets.data_rows import MOST_ROWS_NAMED, named
from wom_core.errors import InputError, quoted
from wom_core.model.arrays import Flags, Floats


class PeriodsAsked(NamedTuple):
    """An entry a period."""

    recent: Flags
    ignored: Flags
    left_out: Flags


def stretch_asked_for(
    series: Series, spelled: Sequence[str], faults: list[Fault], columns: Columns, choices: Choices
) -> PeriodsAsked:
    """`spelled` has each row's period as the file spells it. Faults in the stretch are refused."""
    finder = Finder(series, spelled)
    ignored = finder.periods(choices.ignore, "ignore")
    left_out = finder.periods(choices.leave_out, "leave_out")
    recent = _recent(series.blanked(ignored), choices.last)
    _raise_any(faults, columns, series, recent & ~ignored & ~left_out)
    return PeriodsAsked(recent, ignored, left_out)


def as_history(
    series: Series, stretch: PeriodsAsked, is_log: bool, choices: Choices, notes: list[str]
) -> History:
    recent, ignored, left_out = stretch
    series = series.blanked(ignored, tuple(series.values))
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
    _check_size(series, used, ignored[inside] | left_out, is_log or bool(choices.per))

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
        raise Question(
            f"A fit needs at least {MIN_ROWS} periods. Keep more.",
            "last",
            Answer("Keep all", {"last": None}),
        )
    known = np.flatnonzero(~np.isnan(series.demand))
    first = int(known[-1]) + 1 - last if last and len(known) else 0
    return np.arange(len(series.labels)) >= max(first, 0)


def _raise_any(faults: list[Fault], columns: Columns, series: Series, checked: Flags) -> None:
    """One refusal for all the bad rows, unless a column is wrong as a whole."""
    complaints, periods = [], set[int]()
    for column, rows, complaint in faults:
        wrong = np.flatnonzero(rows & np.append(checked, False)[series.owner])
        if len(wrong) > max(0.2 * len(rows), 1):
            role = next((role for role in columns if column.heading in columns[role]), "demand")
            more = f"So are {len(wrong) - 1:,} more rows. Check that it is the right column."
            raise column.error(wrong[0], f"{complaint} {more}", role, *_without(role))
        if len(wrong) > 1:
            others = named(column.at(wrong[1:]).rows, MOST_ROWS_NAMED)
            complaint += f" So {'are rows' if len(wrong) > 2 else 'is row'} {others}."
        if len(wrong):
            complaints.append(str(column.error(wrong[0], complaint)))
            periods |= set(series.owner[wrong].tolist())
    if complaints:
        labels = tuple(series.labels[period] for period in sorted(periods))
        which = "those periods" if labels[1:] else f"the period {quoted(labels[0])}"
        raise Question(
            f"{' '.join(complaints)} Correct the file, or ignore {which}.",
            "ignore",
            Answer(f"Ignore {which}", {"ignore": labels}, "", len(labels) <= 0.2 * checked.sum()),
        )


def _without(role: str) -> list[Answer]:
    if role in SERVICE:
        return [ALL_SERVED]
    return [] if role == "demand" else [Answer("Do without it", {"columns": {role: ()}})]


def _check_gaps(series: Series, dropped: Flags, longer: list[Answer]) -> None:
    """A firm may be closed for most of each year, but a mistyped date also makes a long gap."""
    known, missing = np.flatnonzero(~np.isnan(series.demand)), np.isnan(series.demand) & ~dropped
    if missing.sum() <= max(len(missing) / 2, MIN_ROWS):
        return
    widest = int(np.diff(known).argmax()) + 1
    answers = longer
    if min(widest, len(known) - widest) <= 0.1 * len(known):
        is_early = widest < len(known) / 2
        label = series.labels[known[widest - is_early]]
        text = f"..{label}" if is_early else f"{label}.."
        answers = [
            Answer(
                f"Ignore {quoted(label)}",
                {"ignore": (text,)},
                "",
                min(widest, len(known) - widest) <= 2,
            )
        ]
    elif (
        series.closed is not None
        and series.closed[missing].all()
        and np.mean(np.diff(known) == 1) > 0.8
    ):
        return
    raise Question(
        f"Most periods have no figures: {series.named(missing)}. If a date is mistyped, ignore "
        "that period. Or keep the last periods only, or add them up to longer ones.",
        "last",
        *answers,
    )


def _check_size(series: Series, used: Flags, dropped: Flags, may_be_split: bool) -> None:
    count, place = len(series.labels), PER.index(series.unit) if series.unit in PER else None
    longer = [] if place is None else [add_up_by(unit) for unit in PER[place + 1 : place + 2]]
    _check_gaps(series, dropped, longer)
    if count > (most := limits.MAX_HISTORY_PERIODS):
        raise Question(
            f"The history has {count:,} periods, and a fit takes up to {most:,}. "
            "Add them up to longer ones, or keep the last periods only.",
            "per",
            *(answer._replace(is_supported=True) for answer in longer),
            Answer(f"Keep the last {most:,}", {"last": most}),
        )
    if used.sum() < MIN_ROWS:
        shorter = [add_up_by(PER[place - 1], True)] if place and may_be_split else []
        fix = "Add more, or count by a shorter period." if shorter else "Export a longer stretch."
        raise Question(
            f"There are {used.sum()} periods with figures, and a fit needs at least {MIN_ROWS}. "
            f"{'Leave fewer out.' if dropped.any() else fix}",
            "per" if shorter else None,
            *shorter,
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
        raise Question(
            f"The spend that counts as level 1 must be at least the largest, {largest:,.10g}. "
            "Raise it.",
            "full_spend",
            Answer("Work it out", {"full_spend": None}),
        )
    return np.minimum(given / full_spend, 1), float(full_spend)


class Finder:
    def __init__(self, series: Series, spelled: Sequence[str]) -> None:
        """`spelled` has each row's period as the file spells it."""
        self._series, self._spelled = series, spelled

    def periods(self, texts: Iterable[str], option: str) -> Flags:
        """`option` is the choice that these came from."""
        chosen = np.zeros(len(self._series.labels), dtype=bool)
        wanted = [text.strip() for text in texts]
        by_name = self._by_name() if wanted else {}
        for text in wanted:
            first, dots, last = (part.strip() for part in text.partition(".."))
            if text.casefold() in by_name or not dots:
                chosen[self._places(text, by_name, option)] = True
                continue
            start = min(self._places(first, by_name, option, -1)) if first else 0
            end = max(self._places(last, by_name, option, 1)) if last else len(chosen) - 1
            if start > end:
                raise InputError(
                    f"The range {quoted(text)} holds no period. Give the earlier end first.", option
                )
            chosen[start : end + 1] = True
        return chosen

    def _by_name(self) -> dict[str, list[int]]:
        by_name: dict[str, list[int]] = defaultdict(list)
        for name, place in set(zip(self._spelled, self._series.owner.tolist(), strict=True)):
            by_name[name.casefold()] += [place] if place >= 0 else []
        return by_name | {
            label.casefold(): [place] for place, label in enumerate(self._series.labels)
        }

    def _places(
        self, text: str, by_name: dict[str, list[int]], option: str, end: int = 0
    ) -> list[int]:
        """As an `end` of a range, -1 for its first, a date need not be one of the history's."""
        series = self._series
        if (name := text.casefold()) in by_name and (by_name[name] or not end):
            return by_name[name]
        if series.starts is not None and re.fullmatch(r"[0-9]{4}(-[0-9]{2}){0,2}", text):
            try:
                named = np.datetime64(text)
            except ValueError:
                named = np.datetime64("NaT", "D")
            since, until = np.searchsorted(
                series.starts, np.array([named, named + 1]).astype("M8[m]")
            )
            if end and not np.isnat(named):
                return [int(since) if end < 0 else int(until) - 1]
            if until > since:
                return list(range(since, until))
        raise InputError(
            f"There is no period {quoted(text)}. They run from {quoted(series.labels[0])} to "
            f"{quoted(series.labels[-1])}. Write a range as FIRST..LAST.",
            option,
        )
