"""Whether a table has a row a period or is a log, and which event each row of a log belongs to."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise
from typing import Any, NamedTuple

import numpy as np

from wom_core.business.history import sites
from wom_core.business.history.columns.headings import (
    CLEAR,
    EVENTS,
    PARTIAL,
    meaning_of,
    says,
    unit_of,
    words_of,
)
from wom_core.business.history.columns.roles import Matcher
from wom_core.business.history.columns.value_profiles import Profile
from wom_core.business.history.dates.parse_dates import DAY, parse_date_cell, spelled
from wom_core.business.history.dates.period_grid import Positions, grid_of, read_positions
from wom_core.business.history.events.outcomes import status_column
from wom_core.business.history.parse_numbers import likely_numbers
from wom_core.business.history.read_options import SERVICE
from wom_core.business.history.sheets.column import Column
from wom_core.business.history.sheets.find_table import Sheet
from wom_core.errors import InputError
from wom_core.wording import count

_FIRST_ROWS = 2000  # that are looked at
_MOST_IN_AN_EVENT = 12  # a count that is usually higher is a period's, and not a party's size
_A_PERSON = re.compile(
    r"(customer|member|client|guest|patient|invitee|passenger|caller|billing|first|last|full)"
    r"( ?(name|id|number|e ?mail|phone))?( s)?|name|e ?mail|phone"
)
_NO_FIGURE = r"\w*price|fare|duration|length|minutes|mins|age|id|code|table|lat\w*|lon\w*|rating"
_OF_AN_EVENT = (
    r"quantity|qty|amount|total|subtotal|sales|revenue|tax|vat|tip|discounts?|fees?|money|value|"
    r"tickets|party|size|guests?|people|persons?|pax|covers|adults?|children|nights?|requests|deposit|paid"
)
_ID = r"id|no|nr|num|number|nummer|numero|ref|reference|code|key|uuid|guid|sn|name"
_NAMED = re.compile(
    rf"(\w+ )?({EVENTS}|book|appt|conf|confirmation|trans|txn)( ?({_ID})){{1,2}}|"
    rf"({_ID}|n)( d[eiou]l?)? ({EVENTS})|(bestell|beleg|rechnungs|buchungs) ?({_ID})"
)
_OF_SOMETHING_ELSE = (
    r"customer|client|guest|patient|user|member|item|line|product|sku|staff|employee|server|driver|"
    r"table|room|store|site|till|first|last|parent|original|zip|postal|phone|year|barcode"
)
_CODE = re.compile(r"[#\w][\w#/.:+-]{0,30} ?[\w#/.:+-]{0,30}")
_ROUNDED = re.compile(r"\d[.,]\d{1,5}E\+1\d", re.I)  # what a spreadsheet leaves of a long number
_MOST_LINES = 25  # of an event, on average


@dataclass(frozen=True)
class RowKind:
    """The signs that a table gives. `periods` has each row's date and time, if it has any."""

    sheet: Sheet
    profiles: Mapping[str, Profile]
    matcher: Matcher
    periods: Sequence[Any]

    @property
    def is_log(self) -> bool:
        has_service = any(
            not profile.is_yes_or_no and rank <= CLEAR
            for rank, _, profile in self.matcher.candidates(*SERVICE[:-1])
        )
        is_busy = self.has_several_a_day or self.is_timed
        if self.tally:
            return True
        if self.is_numbered and (self.is_timed or not self.is_grid):
            return True
        if self.counts:
            is_large = all(np.median(p.known) > _MOST_IN_AN_EVENT for p in self.counts)
            signs = self.is_numbered + bool(self.person) + bool(self.status)
            return is_busy and not is_large and signs > has_service
        if self.is_numbered or self.person or (self.is_timed and self.has_several_a_day):
            return True
        if self.status and (is_busy or not self.figures):
            return not (self.figures and self._repeats and self._is_unique_by([self.status]))
        if not self.has_several_a_day or not self.figures:
            return self.has_several_a_day and not self.matcher.candidates("served")
        are_properties = all(says(profile.heading, _OF_AN_EVENT) for profile in self.figures)
        return self._has_lines or (are_properties and not self.is_grid)

    @cached_property
    def _positions(self) -> Positions | None:
        first = Column("", self.sheet.rows, list(self.periods[:_FIRST_ROWS]))
        with suppress(InputError):
            if first.cells:
                return read_positions(first, unit_of(self.matcher.match.columns["period"][0]))
        return None

    @cached_property
    def _moments(self) -> list[tuple[Any, int]]:
        """The day of each of the first rows, and its minute of that day."""
        if self._positions and self._positions.dated:
            return [divmod(minute, DAY) for minute in self._positions.values.tolist()]
        cells = map(parse_date_cell, self.periods[:_FIRST_ROWS])
        return [((cell.numbers[:3], cell.month), cell.minutes) for cell in cells]

    @cached_property
    def _days(self) -> list[Any]:
        return [day for day, _ in self._moments]

    @cached_property
    def _spare(self) -> list[Profile]:
        return [p for h, p in self.profiles.items() if h not in self.matcher.match.taken]

    @cached_property
    def has_several_a_day(self) -> bool:
        return len(self._days) > 1.15 * len(set(self._days))

    @cached_property
    def is_timed(self) -> bool:
        """To the minute, as no table of periods is."""
        return len({minute % 60 for _, minute in self._moments}) > 12

    @cached_property
    def identifier(self) -> "Identifier | None":
        taken = set(self.matcher.match.columns.get("period", ()))
        return find_identifier(self.sheet, self.profiles, self._days, taken)

    @property
    def is_numbered(self) -> bool:
        """Whether a heading says that there are orders' or tickets' numbers."""
        return bool(self.identifier and self.identifier.is_named)

    @cached_property
    def status(self) -> str | None:
        return status_column(self.profiles, self.matcher.match.taken)

    @cached_property
    def person(self) -> str | None:
        """The column that names each row's customer."""
        found = (
            p.heading
            for p in self._spare
            if _A_PERSON.fullmatch(words_of(p.heading)) and len(set(p.filled)) > 20
            if p.kind == "text" or says(p.heading, "id|number|phone")
            if not self._is_unique_by([p.heading]) or len(set(p.filled)) > len(p.filled) / 10
        )
        return next(found, None)

    @property
    def doubtful_count(self) -> Profile | None:
        """A small count among rows that nothing tells apart. It may be a party's size."""
        is_open = self.has_several_a_day and (self.is_timed or not self.is_grid)
        small = (p for p in self.counts if is_open and np.median(p.known) <= _MOST_IN_AN_EVENT)
        return next((p for p in small if says(p.heading, _OF_AN_EVENT)), None)

    @cached_property
    def rows_at_a_time(self) -> float:
        """How many rows share a minute, over how many would if each came by itself.

        If a share q of minutes has a row, chance puts -log(1 - q) / q rows in each of those.
        """
        minutes = set(self._moments)
        q = np.mean([(day, minute + 1) in minutes for day, minute in minutes])
        q = np.clip(q, 0.001, 0.999)
        by_chance = -np.log1p(-q) / q if q < 0.95 else np.inf
        return float(len(self._moments) / len(minutes) / by_chance) if self.is_timed else 1

    def repeats_with_the_time(self, heading: str) -> float:
        """How often a row with the time of the one before has its cell too, beyond chance."""
        rows = list(zip(self.periods[:_FIRST_ROWS], self.sheet.cells[heading], strict=False))
        if self.is_timed:
            rows.sort(key=lambda row: str(row[0]))
        pairs = np.array([(a[0] == b[0], a[1] == b[1]) for a, b in pairwise(rows)]).reshape(-1, 2)
        together, same = pairs.T
        if min(together.sum(), (~together).sum()) < 5:
            return 0
        return float(same[together].mean() - same[~together].mean())

    def pace(self, mean: float) -> str:
        """What a figure with this mean in a row comes to in a period."""
        grid = self._positions and grid_of(self._positions)
        unit = (grid and grid.unit) or "period"
        rows = len(self.periods) / len(set(self.periods)) if self.periods else 1
        if self.is_timed or len(set(self._days)) < 0.8 * len(set(self._moments)):
            unit, rows = "day", len(self._days) / len(set(self._days))
        return f"about {count(mean * rows)} {'an' if unit == 'hour' else 'a'} {unit}"

    @cached_property
    def counts(self) -> list[Profile]:
        """The columns that may count customers."""
        chosen = [self.profiles[h] for h in self.matcher.match.columns.get("demand", ())]
        found = [p for rank, _, p in self.matcher.candidates("demand") if rank < PARTIAL]
        identifier = self.identifier and self.identifier.heading
        return [p for p in chosen or found if p.heading != identifier and len(p.known)]

    @cached_property
    def figures(self) -> list[Profile]:
        """The columns of numbers that could be added up."""
        return [
            profile
            for profile in self._spare
            if profile.is_quantity and not profile.is_yes_or_no
            if not (self.identifier and self.identifier.heading == profile.heading)
            if not says(profile.heading, _NO_FIGURE)
            if (meaning := meaning_of(profile.heading)) is None
            or meaning.role not in ("period", "site_column")
        ]

    @cached_property
    def tally(self) -> str | None:
        """In a table with a row for each period and status, the column that says how many."""
        if not self.status or not self._repeats or self.is_timed or not self.is_grid:
            return None
        if self.person or self.is_numbered:
            return None
        plain = [p for p in self.figures if words_of(p.heading) in ("count", "n", "number")]
        counts = self.counts or plain
        others = [heading for heading in self._labels if heading != self.status]
        return counts[0].heading if counts and not self._is_unique_by(others) else None

    @cached_property
    def is_grid(self) -> bool:
        """Whether labels, such as a site's or a product's, tell a period's rows apart."""
        return self._is_unique_by(self._labels)

    @cached_property
    def _labels(self) -> list[str]:
        return [
            p.heading
            for p in self._spare
            if p.kind == "text" or (p.kind == "number" and sites.may_be_numbered(p))
            if len(set(p.filled)) <= len(p.sample.cells) / 5
        ]

    @property
    def _repeats(self) -> bool:
        return not self._is_unique_by([])

    @property
    def _has_lines(self) -> bool:
        return bool(self.identifier) and not self.is_grid

    def _is_unique_by(self, labels: Sequence[str]) -> bool:
        cells = [self.periods[:_FIRST_ROWS], *(self.sheet.cells[label] for label in labels)]
        return len(set(zip(*cells, strict=False))) >= 0.99 * len(cells[0])


class Identifier(NamedTuple):
    heading: str
    is_named: bool  # by its heading, and not only by how its values run


def names_an_event(heading: str) -> bool:
    return bool(_NAMED.fullmatch(words_of(heading.replace("#", " no "))))


def find_identifier(
    sheet: Sheet, profiles: Mapping[str, Profile], days: Sequence[Any], taken: set[str]
) -> Identifier | None:
    """`days` has the day of each of the sheet's first rows."""
    options = []
    for heading, profile in profiles.items():
        if heading in taken or not _may_identify(profile) or says(heading, _OF_SOMETHING_ELSE):
            continue
        cells, words = sheet.cells[heading][: len(days)], words_of(heading)
        pairs = [(day, cell) for day, cell in zip(days, cells, strict=True) if cell != ""]
        count = len(set(pairs))
        if len(pairs) < 0.2 * len(cells) or len(pairs) > _MOST_LINES * count:
            continue
        is_bare = bool(re.fullmatch(EVENTS, words))
        is_named = names_an_event(heading)
        if not is_named and not _runs_like_one(profile, pairs, is_bare):
            continue
        is_named = is_named or is_bare or all(str(cell).startswith("#") for _, cell in pairs)
        # Under "Tickets", numbers that count on through a day's lines are no counts.
        different = len({cell for _, cell in pairs})
        never_recurs = different > 0.9 * count and count > 2 * len(set(days))
        is_named = is_named or (says(heading, f"({EVENTS})s$") and never_recurs)
        # Under any other heading, a number for each row says nothing about lines.
        is_long = np.mean([len(spelled(cell)) > 2 for _, cell in pairs]) > 0.6
        has_lines = count < len(pairs) and (is_long or says(heading, _ID))
        if is_named or (meaning_of(heading) is None and has_lines):
            is_gappy = len(pairs) < 0.95 * len(cells)
            options.append((not is_named, is_gappy, count, -different, heading))
    return Identifier(min(options)[-1], not min(options)[0]) if options else None


def _may_identify(profile: Profile) -> bool:
    if profile.kind == "number" and (profile.is_money or not profile.is_whole):
        return False
    texts = [spelled(cell) for cell in profile.filled[:60]]
    if any(map(_ROUNDED.fullmatch, texts)):
        return False
    coded = sum(bool(_CODE.fullmatch(text) and re.search(r"\d", text)) for text in texts)
    return profile.kind == "number" or (profile.kind == "text" and coded > 0.7 * len(texts))


def _runs_like_one(profile: Profile, pairs: list[tuple[Any, Any]], is_headed: bool) -> bool:
    """Numbers count up or down; a code belongs to one day, and its lines stand together."""
    cells = [cell for _, cell in pairs]
    runs = [cell for cell, _ in groupby(cells)]
    has_one_day = len(set(pairs)) < 1.05 * len(set(cells))
    if profile.kind == "text":
        return has_one_day and (is_headed or len(runs) < 1.05 * len(set(cells)))
    steps = np.diff(likely_numbers(Column("", [0] * len(runs), runs)))
    if len(steps) < 10:
        return False
    counts_on = max(np.mean(steps == 1), np.mean(steps == -1)) > 0.7
    in_order = max(np.mean(steps > 0), np.mean(steps < 0)) > 0.95 and len(runs) < len(cells)
    return bool(counts_on or (has_one_day and (in_order or (is_headed and len(runs) > 100))))
