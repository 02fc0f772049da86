"""Whether a table has a row a period, or is a log whose rows are to be counted."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from wom_core.business.history import sites
from wom_core.business.history.columns.headings import (
    CLEAR,
    PARTIAL,
    meaning_of,
    says,
    unit_of,
    words_of,
)
from wom_core.business.history.columns.roles import Matcher
from wom_core.business.history.columns.value_profiles import Profile
from wom_core.business.history.dates.parse_dates import DateCell, parse_date_cell
from wom_core.business.history.dates.period_grid import grid_of, read_positions
from wom_core.business.history.events.identifiers import Identifier, find_identifier
from wom_core.business.history.events.outcomes import status_column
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
    def _moments(self) -> list[DateCell]:
        return [parse_date_cell(cell) for cell in self.periods[:_FIRST_ROWS]]

    @cached_property
    def _days(self) -> list[Any]:
        return [(moment.numbers[:3], moment.month) for moment in self._moments]

    @cached_property
    def _spare(self) -> list[Profile]:
        return [p for h, p in self.profiles.items() if h not in self.matcher.match.taken]

    @cached_property
    def has_several_a_day(self) -> bool:
        return len(self._days) > 1.15 * len(set(self._days))

    @cached_property
    def is_timed(self) -> bool:
        """To the minute, as no table of periods is."""
        return len({moment.minutes % 60 for moment in self._moments}) > 12

    @cached_property
    def identifier(self) -> Identifier | None:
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
        minutes = {(moment.numbers[:3], moment.month, moment.minutes) for moment in self._moments}
        q = np.mean([(day, month, minute + 1) in minutes for day, month, minute in minutes])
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
        distinct = list(dict.fromkeys(self.periods))
        unit, rows = "row", 1.0
        if self.is_timed or len(set(self._days)) < 0.8 * len(set(self._moments)):
            unit, rows = "day", len(self._days) / len(set(self._days))
        elif distinct:
            with suppress(InputError):
                first = Column("", self.sheet.rows, distinct[:200])
                grid = grid_of(
                    read_positions(first, unit_of(self.matcher.match.columns["period"][0]))
                )
                unit, rows = (grid and grid.unit) or "period", len(self.periods) / len(distinct)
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
