"""Read what really happened from a file. It is laid out as a history is, but one row will do."""

from collections.abc import Mapping
from contextlib import suppress

import numpy as np
import pandas as pd

from wom_core import limits
from wom_core.business import timeline
from wom_core.business.history.columns.headings import count_known, says, unit_of
from wom_core.business.history.columns.roles import Match, Matcher, listing
from wom_core.business.history.columns.value_profiles import Profile, profiles_of
from wom_core.business.history.dates import date_columns
from wom_core.business.history.dates.period_grid import DATE_ORDERS, Positions, read_positions
from wom_core.business.history.parse_numbers import marks_in, numbers_in
from wom_core.business.history.read_options import SERVICE, Columns
from wom_core.business.history.row_figures import Figures, read_figures
from wom_core.business.history.sheets import data_rows
from wom_core.business.history.sheets.column import Column
from wom_core.business.history.sheets.find_table import Sheet, read_sheet
from wom_core.business.record import FIGURES, STATUSES, Actual, Business
from wom_core.errors import InputError, quoted
from wom_core.model.arrays import Flags, Floats, Ints

_LEVELS = {"h": 1, "high": 1, "campaign": 1, "l": 0, "low": 0, "quiet": 0}


def with_actuals(
    business: Business, data: bytes | pd.DataFrame, notes: list[str]
) -> tuple[Actual, ...]:
    """The business's actuals, with the file's rows in place of those for the same periods."""
    sheet = data_rows.data_rows(read_sheet(data, count_known), notes)
    profiles = dict(profiles_of(sheet))
    is_wait = r"wait|waiting time" if business.has_a_wait else r"^wait$"
    wait = next((heading for heading in sheet.headings if says(heading, is_wait)), "")
    profiles.pop(wait, None)
    match = _columns(profiles, notes)
    sheet = data_rows.without_strays(sheet, match.columns, False, notes)
    waits = _plain_numbers(business, sheet, wait)
    # Those who are served from a queue booked earlier, so they may be more than the requests.
    from_queue = match.columns.pop("served", ()) if business.has_a_wait and wait else ()
    read = _figures(business, sheet, match.columns, profiles, notes)
    statuses = _statuses(sheet, match)
    is_closed = np.array([status == "closed" for status in statuses], dtype=bool)
    for column, wrong, complaint in read.faults:
        if (wrong & ~is_closed).any():
            raise column.error(int((wrong & ~is_closed).argmax()), f"{complaint} Correct it.")

    values, unknown = read.values, np.full(len(sheet.rows), np.nan)
    has_service = any(role in match.columns for role in SERVICE if role != "capacity")
    if np.isnan(values["demand"]).any():  # a row keeps its requests, though it lacks those served
        alone = _figures(business, sheet, {"demand": match.columns["demand"]}, profiles, [])
        values["demand"] = np.where(
            np.isnan(values["demand"]), alone.values["demand"], values["demand"]
        )
    served = values["served"] if has_service else unknown
    figures = np.array(
        [
            values["demand"],
            _plain_numbers(business, sheet, from_queue[0]) if from_queue else served,
            _spends(business, sheet, values),
            values.get("price", unknown),
            values.get("capacity", unknown),
            waits,
        ]
    ).T
    filled = ~np.isnan(values["demand"])
    if (unsaid := filled & np.isnan(figures[:, 2])).any():
        notes.append(
            f"Ad spend is not given in {unsaid.sum():,} of the rows, and counts as advised."
        )
    filled, figures[is_closed] = filled | is_closed, np.nan
    places = _places(business, sheet, profiles, match, filled, notes)
    known = dict(enumerate(business.actuals))
    for row in np.flatnonzero(filled & (places >= 0)):
        cells = zip(FIGURES, figures[row].tolist(), strict=True)
        amounts = {name: value for name, value in cells if not np.isnan(value)}
        known[int(places[row])] = Actual(**amounts, status=statuses[row])
    return tuple(known.get(place, Actual()) for place in range(max(known) + 1))


def _figures(
    business: Business,
    sheet: Sheet,
    columns: Columns,
    profiles: Mapping[str, Profile],
    notes: list[str],
) -> Figures:
    """Where 1.499 could be either, the business's own figures say which it is."""

    def read(decimal: str, notes: list[str]) -> Figures:
        return read_figures(sheet, columns, profiles, decimal, notes, guess=False)

    try:
        return read("", notes)
    except InputError as error:
        if error.field != "decimal":
            raise
    s, today = business.scenario, business.today
    size = (today and today.requests) or s.capacity or s.market_size
    usual = dict.fromkeys(("demand", "served", "capacity"), size)
    usual |= {"price": s.price, "ad_spend": s.ad_cost * s.ad_high or 1}

    def oddness(decimal: str) -> tuple[int, float]:
        values, faults = vars(read(decimal, [])).values()
        ratios = np.hstack([values[name] / usual[name] for name in usual if name in values])
        return len(faults), float(np.abs(np.log(ratios[ratios > 0])).sum())

    mark = min(".,", key=oddness)
    notes.append(f"'{mark}' was read as the decimal mark, as that fits the business's figures.")
    return read(mark, notes)


def _plain_numbers(business: Business, sheet: Sheet, heading: str) -> Floats:
    """Where customers do not book ahead, a column called wait may hold something else."""
    if heading:
        column = sheet.column(heading)
        waits, unreadable, _ = numbers_in(column, next(iter(marks_in(column)), "."))
        if not (wrong := unreadable | (waits < 0) | (waits > limits.MAX_AMOUNT)).any():
            return waits
        if business.has_a_wait:
            raise column.error(int(wrong.argmax()), "is not a number from 0 up. Correct it.")
    return np.full(len(sheet.rows), np.nan)


def _columns(profiles: Mapping[str, Profile], notes: list[str]) -> Match:
    match = Match()
    matcher = Matcher(profiles, {}, match)
    if parts := date_columns.time_columns(profiles, None, set()):
        match.columns["period"] = parts
    matcher.demand(all_served=False)
    if "demand" not in match.columns:
        raise InputError(
            f"It is not clear which column has the requests. {listing(profiles)} Call one "
            "'requests', and fill it in with numbers."
        )
    if matcher.candidates(*SERVICE[:-1]):
        matcher.service()
    else:
        notes.append("With no column for it, as many are taken to be served as usual.")
    for _, _, profile in matcher.candidates("capacity")[:1]:
        match.columns.setdefault("capacity", (profile.heading,))
    matcher.advertising()
    # A history has no use for a spend that is always 0, but here it is news.
    if not {"ad_spend", "ad_level"} & match.columns.keys():
        for _, role, profile in matcher.candidates("ad_spend")[:1]:
            if says(profile.heading, r"\w*spen[dt]\w*|costs?"):
                match.columns[role] = (profile.heading,)
    matcher.price()
    if match.questions:
        raise InputError(f"{match.questions[0]} To do so, remove or rename the other columns.")
    return match


def _statuses(sheet: Sheet, match: Match) -> list[str]:
    """From a column of them, or from the word "closed" in place of the requests."""
    headings = [*(h for h in sheet.headings if says(h, "status")), *match.columns["demand"]]
    rows = zip(*(sheet.cells[heading] for heading in headings), strict=True)
    words = ([str(cell).strip().lower() for cell in row] for row in rows)
    return [next((word for word in row if word in STATUSES), "") for row in words]


def _spends(business: Business, sheet: Sheet, values: Mapping[str, Floats]) -> Floats:
    """From a column of money, of levels, or of H and L."""
    s = business.scenario
    if "ad_spend" in values or "ad_level" in values:
        return values["ad_spend"] if "ad_spend" in values else values["ad_level"] * s.ad_cost
    for heading in (h for h in sheet.headings if says(h, r"ads?|advert\w*|action|plan|level")):
        words = [str(cell).lower() for cell in sheet.cells[heading]]
        if set(words) & _LEVELS.keys():
            if wrong := [n for n, word in enumerate(words) if word and word not in _LEVELS]:
                raise sheet.column(heading).error(wrong[0], "is neither H nor L. Correct it.")
            spends = {word: (s.ad_low, s.ad_high)[n] * s.ad_cost for word, n in _LEVELS.items()}
            return np.array([spends.get(word, np.nan) for word in words])
    return np.full(len(sheet.rows), np.nan)


def _places(
    business: Business,
    sheet: Sheet,
    profiles: Mapping[str, Profile],
    match: Match,
    filled: Flags,
    notes: list[str],
) -> Ints:
    """Each row's period, from 0; -1 for one from before the plan."""
    if not filled.any():
        raise InputError("No row has a number of requests. Fill in at least one period.")
    periods, places = _most_periods(business), np.arange(len(sheet.rows))
    when = Column("row", sheet.rows, (places + 1).tolist())
    if "period" in match.columns:
        when = date_columns.joined(sheet, match.columns["period"], profiles, carry=False)
        places = min(_readings(business, when), key=lambda own: _oddness(own, filled))
    if (early := filled & (places < 0)).any():
        if early.sum() == filled.sum():
            raise InputError(
                f"Every row is from before the plan, which starts with {business.terms.when(1)}. "
                "Check the dates, or number the periods from 1."
            )
        notes.append(f"Left out as from before the plan: {early.sum():,} of the rows.")
    used = np.flatnonzero(filled & ~early)
    if (late := used[places[used] >= periods]).size:
        if business.today:
            raise when.error(int(late[0]), f"is too far on. {business.when_full}")
        complaint = f"is past the plan's {business.terms.span(periods)}."
        raise when.error(int(late[0]), f"{complaint} Remove the later rows, or plan for longer.")
    if again := sorted(set(used) - set(used[np.unique(places[used], return_index=True)[1]])):
        raise when.error(
            int(again[0]), f"is in the same {business.terms.noun} as another row. Add them up."
        )
    days = business.terms.weekdays(int(places[used].min()))[len(business.actuals) :]
    week = business.answers.week if business.answers else None
    are_closed = week and not any(week.requests[day] for day in days)
    if len(days) and not are_closed:
        first, coming = int(places[used].min()) + 1, len(business.actuals) + 1
        raise InputError(
            f"Column {quoted(when.heading)} starts at the plan's period {first}, but the next to "
            f"track is {business.terms.when(coming)}. Add the rows between, with empty figures if "
            "they are not known, or number the periods from 1."
        )
    return np.where(np.isin(np.arange(len(places)), used), places, -1)


def _most_periods(business: Business) -> int:
    """A business's plan rolls on, and a plain scenario's ends."""
    return limits.MAX_PERIODS if business.today else business.scenario.periods


def _readings(business: Business, when: Column) -> list[Ints]:
    """One or two rows cannot show the order of day and month, but the plan's own dates can."""
    found = []
    for order in DATE_ORDERS if business.start else ():
        with suppress(InputError):
            found.append(read_positions(when, unit_of(when.heading), order))
    return [
        _in_plan(business, own) for own in found or [read_positions(when, unit_of(when.heading))]
    ]


def _in_plan(business: Business, positions: Positions) -> Ints:
    starts, unit = business.terms.starts(_most_periods(business) + 1), business.period
    if not positions.dated:
        return positions.values - 1
    if starts is None or unit is None:
        return np.unique(positions.values, return_inverse=True)[1]
    first = timeline.stepped(starts[0], unit, np.zeros(1, np.intp))[0]
    ticks = timeline.steps_after(first, unit, positions.times)
    return np.searchsorted(timeline.steps_after(first, unit, starts), ticks, "right") - 1


def _oddness(places: Ints, filled: Flags) -> tuple[bool, int, int]:
    """Whether no row is in the plan, how many share a period, and how many periods are skipped."""
    inside = places[filled & (places >= 0)]
    periods = len(set(inside))
    return not periods, len(inside) - periods, int(inside.max(initial=0)) + 1 - periods
