"""What a column's values say about it."""

import re
import unicodedata
from dataclasses import dataclass
from datetime import time, timedelta
from functools import cached_property
from typing import Any, Literal

import numpy as np

from wom_core.business.history.columns.headings import meaning_of, says, words_of
from wom_core.business.history.dates.parse_dates import is_date, plain, spelled
from wom_core.business.history.parse_numbers import is_blank, marks_in, numbers_in
from wom_core.business.history.sheets.column import Column
from wom_core.business.history.sheets.find_table import Sheet
from wom_core.business.history.sheets.workbooks import UNSAVED
from wom_core.model.arrays import Floats

Kind = Literal["empty", "number", "date", "clock", "text"]

YES = re.compile("y|yes|true|t|1|j|ja|oui|si|sim|x")
NO = re.compile("n|no|false|f|0|nein|non|nao")
_SAMPLE = 1500  # rows
_KIND_SAMPLE = 120
_A_CLOCK = re.compile(
    r"\d{1,2}[:h]\d\d(:\d\d)?( ?[ap]m)?( ?[-–] ?\d{1,2}[:h]\d\d)?|\d{1,2} ?[ap]m", re.I
)


@dataclass(frozen=True, eq=False)
class Profile:
    """From rows spread evenly over the sheet, the same ones for each column."""

    sample: Column

    @property
    def heading(self) -> str:
        return self.sample.heading

    @cached_property
    def filled(self) -> list[Any]:
        return [cell for cell in self.sample.cells if not is_blank(cell)]

    @cached_property
    def values(self) -> Floats:
        """NaN where there is no number."""
        return numbers_in(self.sample, max(".,", key=marks_in(self.sample).count)).values

    @cached_property
    def known(self) -> Floats:
        return self.values[~np.isnan(self.values)]

    @cached_property
    def kind(self) -> Kind:
        cells = self.filled[:: max(1, len(self.filled) // _KIND_SAMPLE)]
        if not cells:
            return "empty"
        if UNSAVED in cells:
            return "number"
        if np.mean([_is_clock(cell) for cell in cells]) > 0.8:
            return "clock"
        if all(isinstance(cell, bool) for cell in cells):
            return "text"
        if len(self.known) > 0.6 * len(self.filled):
            return "date" if self._is_packed_dates or self.is_serial_dates else "number"
        return "date" if np.mean([is_date(cell) for cell in cells]) > 0.8 else "text"

    @property
    def _is_packed_dates(self) -> bool:
        """As 201505, 20150531 or seconds since 1970, and in order: a count is hardly both."""
        texts, steps = [spelled(cell) for cell in self.filled], np.diff(self.known)
        shape = r"(19[89]|20[0-4])\d([0-4]\d|5[0-3]|(0[1-9]|1[0-2])([0-2]\d|3[01]))"
        if meaning_of(self.heading) is None:
            shape += r"|1\d{9}(\d{3})?"
        in_order = max(np.mean(steps >= 0), np.mean(steps <= 0)) > 0.85 if len(steps) else False
        return bool(in_order) and all(re.fullmatch(shape, text) for text in texts)

    @cached_property
    def is_serial_dates(self) -> bool:
        """A spreadsheet's day numbers, under a heading that suggests dates."""
        meaning = meaning_of(self.heading)
        words = r"date\w*|day|datum|arrival|check in|created|opened|booked|timestamp|time|starts?"
        is_headed = says(self.heading, words) and (meaning is None or meaning.role == "period")
        in_range = (self.known > 32_000) & (self.known < 60_000)
        return is_headed and len(in_range) > 0 and bool(in_range.all())

    @property
    def is_whole(self) -> bool:
        return not (self.known % 1).any()

    @property
    def has_percent_sign(self) -> bool:
        return any(isinstance(cell, str) and "%" in cell for cell in self.filled)

    @property
    def is_money(self) -> bool:
        text = " ".join(map(str, [self.heading, *self.filled[:20]]))
        signed = any(unicodedata.category(character) == "Sc" for character in text)
        return signed or says(self.heading, "revenue|amount|turnover|eur|usd|gbp|(net|gross) sales")

    @cached_property
    def is_yes_or_no(self) -> bool:
        words = {plain(spelled(cell)) for cell in set(self.filled)}
        return 0 < len(words) < 5 and all(YES.fullmatch(w) or NO.fullmatch(w) for w in words)

    @property
    def is_code(self) -> bool:
        """Whether nearly all of its values are too long to be a small count."""
        return bool(np.mean([len(spelled(cell)) > 2 for cell in self.filled]) > 0.6)

    @property
    def counts_down(self) -> bool:
        return (
            self.kind == "number"
            and len(self.known) > 5
            and bool((np.diff(self.known) == -1).all())
        )

    @property
    def is_fraction(self) -> bool:
        return len(self.known) > 0 and self.known.max() <= 1 and not self.is_whole

    @cached_property
    def is_id(self) -> bool:
        """A number that names its row, and counts nothing."""
        if (
            len(self.known) < 3
            or not self.is_whole
            or len(set(self.known)) < 0.95 * len(self.known)
        ):
            return False
        named = re.search(r"\b(id|no|nr|num|number|ref|index|row\w*)$", words_of(self.heading))
        lone = says(self.heading, "order|call|request|booking|ticket|trip|ride")
        steps = np.diff(self.known) / np.diff(np.array(self.sample.rows)[~np.isnan(self.values)])
        return bool(named or "#" in self.heading[-1:] or (lone and (np.abs(steps) == 1).all()))


def profiles_of(sheet: Sheet) -> dict[str, Profile]:
    step = -(-len(sheet.rows) // _SAMPLE) or 1
    rows = sheet.rows[::step]
    return {name: Profile(Column(name, rows, cells[::step])) for name, cells in sheet.cells.items()}


def _is_clock(cell: Any) -> bool:
    return isinstance(cell, time | timedelta) or bool(_A_CLOCK.fullmatch(str(cell)[:40]))


def alike(one: Floats, other: Floats, rounding: float = 0.51) -> bool:
    """In nearly all rows that have both, but for rounding."""
    both = ~np.isnan(one) & ~np.isnan(other)
    return bool(both.any() and np.isclose(one, other, 0.004, rounding)[both].mean() >= 0.95)
