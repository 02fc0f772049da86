"""What a column's values say about it, whatever the language of its heading."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import time, timedelta
from functools import cached_property
from itertools import compress
from typing import Any, Literal

import numpy as np

from wom_core.business.history.columns.headings import is_no_count, meaning_of, says
from wom_core.business.history.dates.parse_dates import is_date, plain, spelled
from wom_core.business.history.parse_numbers import is_blank, likely_numbers
from wom_core.business.history.sheets.column import Column
from wom_core.business.history.sheets.find_table import Sheet
from wom_core.business.history.sheets.workbooks import UNSAVED
from wom_core.model.arrays import Floats

Kind = Literal["empty", "number", "date", "clock", "text"]

YES = re.compile(r"y|yes|true|t|1([.,]0*)?(e\+0+)?|j|ja|oui|si|sim|x")
NO = re.compile(r"n|no|false|f|0([.,]0*)?(e\+0+)?|nein|non|nao")
_SAMPLE = 1500  # rows
_KIND_SAMPLE = 120
_A_CLOCK = re.compile(
    r"\d{1,2}[:h]\d\d(:\d\d)?( ?[ap]m)?( ?[-–] ?\d{1,2}[:h]\d\d)?|\d{1,2} ?[ap]m", re.I
)


@dataclass(frozen=True, eq=False)
class Profile:
    """From rows spread evenly over the sheet, the same ones for each column."""

    sample: Column
    start: Column  # its first rows, which show how it runs from one to the next

    @property
    def heading(self) -> str:
        return self.sample.heading

    @cached_property
    def filled(self) -> list[Any]:
        return [cell for cell in self.sample.cells if not is_blank(cell)]

    @cached_property
    def values(self) -> Floats:
        """NaN where there is no number."""
        return likely_numbers(self.sample)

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

    @cached_property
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
        """But for a stray word or two."""
        words = Counter(self.filled)
        if not 0 < len(words) < 7 or not set(self.known) <= {0, 1}:
            return False
        texts = {plain(spelled(cell)): count for cell, count in words.items()}
        odd = sum(n for text, n in texts.items() if not (YES.fullmatch(text) or NO.fullmatch(text)))
        return odd <= 0.02 * len(self.filled)

    @property
    def is_fraction(self) -> bool:
        return len(self.known) > 0 and self.known.max() <= 1 and not self.is_whole

    @cached_property
    def steps(self) -> Floats:
        values = likely_numbers(self.start) if self.kind == "number" else np.zeros(0)
        return np.diff(values[~np.isnan(values)])

    @property
    def is_counter(self) -> bool:
        """It goes up or down by ones and may start again, as a row's number or a weekday does."""
        moves = self.steps[self.steps != 0]
        return len(moves) > 9 and max(np.mean(moves == 1), np.mean(moves == -1)) > 0.72

    @cached_property
    def is_code(self) -> bool:
        """Its numbers name things. Long ones are not round, and recur or lie close together."""
        known, different = self.known, len(set(self.known))
        if self.kind != "number" or len(known) < 6 or not self.is_whole or self.is_money:
            return False
        if says(self.heading.replace("#", " no"), r"(id|no|nr|num|number|ref|index|row\w*)$"):
            return different > 0.95 * len(known) or says(self.heading, "id$")
        is_long = known.min() >= 10_000 and np.mean(known % 10 == 0) < 0.6
        is_close = np.ptp(known) < 0.01 * known.min()
        return bool(is_long and (self.is_label or is_close or known.min() > 1e9))

    @cached_property
    def is_label(self) -> bool:
        """A few whole numbers that are not round and take turns, as sites' or campaigns' do."""
        is_few = 1 < len(set(self.known)) < len(self.known) / 5 and self.is_whole
        is_few = is_few and len(self.steps) > 0
        return bool(
            is_few and np.mean(self.known % 5 == 0) < 0.6 and np.mean(self.steps != 0) > 0.3
        )

    @property
    def is_even(self) -> bool:
        """Each of its few whole numbers comes about as often as the others."""
        counts = np.unique(self.known, return_counts=True)[1]
        return self.is_whole and len(counts) > 1 and counts.min() > max(0.8 * counts.max(), 5)

    @cached_property
    def is_quantity(self) -> bool:
        return self.kind == "number" and not (self.is_counter or self.is_code)

    @property
    def may_count_customers(self) -> bool:
        """They are never negative, and their number both rises and falls."""
        is_other = self.has_percent_sign or self.is_yes_or_no or self.is_even
        if not self.is_quantity or is_other or len(self.steps) < 3:
            return False
        moves = min(np.mean(self.steps > 0), np.mean(self.steps < 0)) > 0.1
        return bool(moves and np.mean(self.known < 0) < 0.05 and not is_no_count(self.heading))


def profiles_of(sheet: Sheet) -> dict[str, Profile]:
    step = -(-len(sheet.rows) // _SAMPLE) or 1
    rows, first_rows = sheet.rows[::step], sheet.rows[:_SAMPLE]
    return {
        name: Profile(Column(name, rows, cells[::step]), Column(name, first_rows, cells[:_SAMPLE]))
        for name, cells in sheet.cells.items()
    }


def parts_of(total: Profile, others: Iterable[Profile]) -> list[str]:
    """The columns that add up to this one, by least squares with weights that must be 0 or 1."""
    whole = np.nan_to_num(total.values).clip(-1e100, 1e100)
    smaller = {
        other.heading: np.nan_to_num(other.values).clip(-1e100, 1e100)
        for other in others
        if other.known.any() and np.mean(other.values > whole + 0.51) < 0.05
        if not alike(other.values, whole, 0.01)
    }
    if not 1 < len(smaller) < len(whole) / 2:
        return []
    from scipy.optimize import lsq_linear

    table = np.column_stack(list(smaller.values()))
    is_part = lsq_linear(table, whole, (0, 1), "bvls").x > 0.5
    is_sum = is_part.sum() > 1 and alike(table @ is_part, whole, min(0.51, 0.01 * whole.mean()))
    return list(compress(smaller, is_part)) if is_sum else []


def _is_clock(cell: Any) -> bool:
    return isinstance(cell, time | timedelta) or bool(_A_CLOCK.fullmatch(str(cell)[:40]))


def alike(one: Floats, other: Floats, rounding: float = 0.51) -> bool:
    """In nearly all rows that have both, but for rounding."""
    both = ~np.isnan(one) & ~np.isnan(other)
    return bool(both.any() and np.isclose(one, other, 0.004, rounding)[both].mean() >= 0.95)
