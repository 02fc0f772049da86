"""The column that says which event a row belongs to, such as a ticket's number."""

import re
from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from wom_core.business.history.columns.headings import EVENTS, meaning_of, says, words_of
from wom_core.business.history.columns.value_profiles import Profile
from wom_core.business.history.dates.parse_dates import spelled
from wom_core.business.history.parse_numbers import likely_numbers
from wom_core.business.history.sheets.column import Column
from wom_core.business.history.sheets.find_table import Sheet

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
