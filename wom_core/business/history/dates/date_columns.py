"""Find the columns that say when a row is, and join them into one."""

import re
from collections.abc import Mapping
from contextlib import suppress
from itertools import accumulate
from typing import Any

import numpy as np
import pandas as pd

from wom_core.business.history.columns.headings import meaning_of, says, unit_of
from wom_core.business.history.columns.value_profiles import Profile
from wom_core.business.history.dates.parse_dates import DAY, parse_date_cell, spelled
from wom_core.business.history.dates.period_grid import read_positions
from wom_core.business.history.parse_numbers import likely_numbers
from wom_core.business.history.sheets.column import Column
from wom_core.business.history.sheets.find_table import Sheet
from wom_core.errors import InputError

_NOT_WHEN_ASKED = (
    r"drop\w*|end\w*|finish\w*|deliver\w*|closed|complet\w+|updated|modified|birth|due|export\w*|"
    r"status|cancel\w*|refund\w*|void\w*|deposit|payout|paid|sent|fulfill?ed|ship\w*|check ?out|"
    r"departure|dob|return\w*|expir\w+|last|discharge\w*|resol\w+"
)
_THE_VISIT = r"arriv\w+|check ?in|start\w*|pick ?up|admi\w+|visit|event date|anreise|entrada"
_THE_SALE = r"order|sale|invoice|transaction|opened|received"
_A_CYCLE = r"day of (the )?week|week of (the )?month|week ?day"
_A_DURATION = (
    r"wait\w*|talk|speed|duration|length|avg|average|mean|handl\w+|hold|aht|asa|elapsed|delay|lead|"
    r"prep\w*|response|spent|taken|total"
)
_A_YEAR = re.compile(r"(19|20)\d\d|(?<!\d)\d\d(?!\d)")
_MARKS = {"week": "W", "month": "", "quarter": "Q"}


def time_columns(
    profiles: Mapping[str, Profile], chosen: str | None, taken: set[str], is_log: bool = False
) -> tuple[str, ...]:
    """The main one first, then any that complete it: a year, or a time of day."""
    free = {
        h: p for h, p in profiles.items() if h == chosen or (h not in taken and p.kind != "empty")
    }
    free = {h: p for h, p in free.items() if h == chosen or not says(h, _A_CYCLE)}
    by_unit = {_unit_of(p): h for h, p in reversed(free.items()) if _is_a_part(p)}
    main = chosen or (_visit(dates_in_turn(free)) if is_log else None) or _main(free, by_unit)
    if main is None:
        return ()
    runs_on = free[main].kind == "number" and free[main].known.max() > 53  # week 60 needs no year
    if not _has_year(free[main]) and not runs_on and "year" in by_unit and main != by_unit["year"]:
        outer = ("month", "year") if _unit_of(free[main]) == "day" else ("year",)
        parts = (main, *(by_unit[unit] for unit in outer if unit in by_unit))
    else:
        parts = (main,)
    if any(parse_date_cell(cell).minutes for cell in free[main].filled):
        return parts
    clocks = [h for h, p in free.items() if h != main and _is_time_of_day(p)]
    clocks.sort(key=lambda heading: says(heading, _NOT_WHEN_ASKED))
    # Beside dates that are all different, or beside months, a time is by the way.
    repeats = len(set(free[main].filled)) < 0.6 * len(free[main].sample.cells)
    return (*parts, clocks[0]) if clocks and repeats and _names_days(free[main]) else parts


def _names_days(profile: Profile) -> bool:
    first, unit = parse_date_cell(profile.filled[0] if profile.filled else ""), _unit_of(profile)
    if unit == "day" or profile.is_serial_dates or len(first.numbers) + bool(first.month) > 2:
        return True
    if first.month:  # 4 Mar, or Mar 24
        return says(profile.heading, "date")
    return not unit and not any(len(number) == 4 for number in first.numbers)


def _unit_of(profile: Profile) -> str:
    """A "date" that never passes 31 is a day of the month."""
    is_small = profile.kind == "number" and profile.known.max(initial=0) <= 31
    return unit_of(profile.heading) or ("day" if is_small and says(profile.heading, "date") else "")


def dates_in_turn(profiles: Mapping[str, Profile]) -> list[str]:
    """A log's columns of dates, each of which is often days after the one before, and seldom not.

    Dates of birth are years before the rest, and the ends of weeks or months are far apart.
    """
    days = {}
    for heading, profile in profiles.items():
        if profile.kind == "date" and _has_year(profile) and not says(heading, _NOT_WHEN_ASKED):
            days[heading] = days_in(profile.sample)
    days = {heading: day for heading, day in days.items() if day.notna().mean() > 0.9}
    in_turn: list[str] = []
    for heading in sorted(days, key=lambda heading: days[heading].mean()):
        day = days[heading]
        if any(other.median() > day.median() + 730 for other in days.values()):
            continue
        wait = day - days[in_turn[-1]] if in_turn else None
        is_fine = day.drop_duplicates().sort_values().diff().median() < 7
        if is_fine and (wait is None or ((wait > 0).mean() > 0.3 and (wait < 0).mean() < 0.1)):
            in_turn.append(heading)
    return in_turn


def days_in(column: Column) -> pd.Series:
    """Since 1970; NaN where a cell has no date."""
    filled = np.flatnonzero(column.mapped(lambda cell: bool(parse_date_cell(cell).numbers)))
    days = pd.Series(np.nan, range(len(column.cells)))
    with suppress(InputError):
        if len(filled) and (positions := read_positions(column.at(filled))).dated:
            days[filled] = positions.values // DAY
    return days


def _visit(in_turn: list[str]) -> str | None:
    """A booking takes up room on the day that it is for, which follows that on which it is made."""
    if len(in_turn) < 2:
        return None
    visits = [heading for heading in in_turn if says(heading, _THE_VISIT)]
    return visits[0] if visits else in_turn[0] if says(in_turn[0], _THE_SALE) else in_turn[1]


def _main(profiles: Mapping[str, Profile], by_unit: Mapping[str, str]) -> str | None:
    def preference(profile: Profile) -> tuple[bool, bool, bool, int]:
        different = len(set(profile.filled))
        gappy = len(profile.filled) < 0.9 * len(profile.sample.cells)
        finest = max(len(set(other.filled)) for other in dates)
        return different < finest / 2, says(profile.heading, _NOT_WHEN_ASKED), gappy, -different

    years = by_unit.get("year")
    dates = [p for p in profiles.values() if p.kind == "date" and p.heading != years]
    whole = [profile for profile in dates if _has_year(profile)]
    has_parts = years and "month" in by_unit and "day" in by_unit
    if (
        has_parts
        and profiles[by_unit["day"]].kind == "number"
        and all(says(profile.heading, _NOT_WHEN_ASKED) for profile in whole)
    ):
        return by_unit["day"]
    if whole:
        return min(whole, key=preference).heading
    named = [
        p
        for h, p in profiles.items()
        if (meaning := meaning_of(h)) and meaning.role == "period" and h != years
        if p.kind != "clock" or _is_time_of_day(p)
        if p.kind != "number" or p.is_whole or says(h, "date|timestamp")
        if any(re.search(r"\d", spelled(cell)) for cell in p.filled)
    ]
    dates += named
    # A row number that falls shows that the newest row is first.
    dates = (
        dates
        or [
            p
            for h, p in profiles.items()
            if says(h, "ago") or (len(p.steps) > 4 and (p.steps == -1).all() and not meaning_of(h))
        ][:1]
    )
    coarse = [profile for profile in dates if not _is_time_of_day(profile)] or dates
    return min(coarse, key=preference).heading if coarse else years


def _is_a_part(profile: Profile) -> bool:
    meaning = meaning_of(profile.heading)
    if unit_of(profile.heading) == "year" and not all(
        _A_YEAR.search(spelled(cell)) for cell in profile.filled[:20]
    ):
        return False
    return (meaning is None or meaning.role == "period") and (
        profile.kind != "number" or profile.is_whole
    )


def _has_year(profile: Profile) -> bool:
    date_cells = [parse_date_cell(cell) for cell in profile.filled[:20]]
    is_spelled = any(len(s.numbers) + bool(s.month) > 1 or s.fiscal for s in date_cells)
    return is_spelled or profile.is_serial_dates


def _is_time_of_day(profile: Profile) -> bool:
    if says(profile.heading, _A_DURATION):
        return False
    if profile.kind == "clock":  # a call's length is under an hour, and so is hardly a time
        return any(parse_date_cell(cell).minutes >= 60 for cell in profile.filled[:200])
    is_hours = (
        profile.kind == "number"
        and profile.is_whole
        and np.all((profile.known >= 0) & (profile.known <= 24))
    )
    is_headed = says(profile.heading, "^(local |start )?time( of day| local| utc| gmt)?$")
    return bool(is_hours) and (unit_of(profile.heading) == "hour" or is_headed)


def carried_down(cells: list[Any]) -> list[Any]:
    """A pivot table writes a date or a site once, above the rows that share it."""
    return list(accumulate(cells, lambda above, cell: above if cell == "" else cell))


def joined(
    sheet: Sheet, parts: tuple[str, ...], profiles: Mapping[str, Profile], carry: bool
) -> Column:
    """The parts as one column of text. With `carry`, an empty cell repeats the one above."""
    clock = parts[-1] if len(parts) > 1 and _is_time_of_day(profiles[parts[-1]]) else None
    main, *outer = [heading for heading in parts if heading != clock]
    column = sheet.column(main)
    if says(main, "ago"):
        ago = np.nan_to_num(likely_numbers(column)).clip(0, 1e6)
        return column._replace(cells=[str(int(ago.max() - each) + 1) for each in ago])
    if carry or clock:
        column = column._replace(cells=carried_down(column.cells))
    if len(parts) == 1:
        return column
    texts, is_utc = column.mapped(spelled), says(clock or "", "utc|gmt")
    for heading in outer:
        others = map(spelled, carried_down(sheet.cells[heading]))
        mark = _MARKS.get(unit_of(main), "")
        fiscal = "FY" if says(heading, "fy|fiscal|financial") else ""
        texts = [
            _with_outer(text, other, mark, fiscal)
            for text, other in zip(texts, others, strict=True)
        ]
    if clock:
        times = sheet.column(clock).mapped(spelled)
        texts = [
            f"{day} {at}:00" if at.isdigit() else f"{day} {at}"
            for day, at in zip(texts, times, strict=True)
        ]
        if not _has_year(profiles[main]) and not outer:  # numbered days: count the hours
            date_cells = map(parse_date_cell, texts)
            texts = [
                f"Hour {24 * int(s.numbers[0]) + s.minutes // 60}" if s.numbers else ""
                for s in date_cells
            ]
    return column._replace(heading=f"{main} {clock}" if is_utc else main, cells=texts)


def _with_outer(inner: str, outer: str, mark: str, fiscal: str) -> str:
    if not inner:
        return ""
    if outer.isdigit():
        return f"{fiscal}{outer}-{mark if inner.isdigit() else ''}{inner}"
    # After a year such as 2022-23, a bare number would be taken for a day.
    spans = bool(re.search(r"\d", outer))
    return f"{outer} {(mark or 'M') if inner.isdigit() and spans else ''}{inner}"
