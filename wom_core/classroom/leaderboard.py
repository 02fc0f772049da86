"""From pasted names and codes to a ranking. Scores are recomputed from the moves."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

from wom_core import limits
from wom_core.classroom import codes
from wom_core.classroom.debrief import score
from wom_core.classroom.game import Game
from wom_core.errors import InputError, quoted
from wom_core.outcome import Result
from wom_core.plans import compress
from wom_core.scenario import Scenario

_LONGEST_LINE, _LONGEST_NAME = 1000, 60
_CODE = re.compile(r"\bW[O0]M(?: ?[-‐‑–—−] ?[^\W_]+)+", re.I)
# Typed with spaces or nothing for dashes, it has to run to the end of its cell.
_BARE_CODE = re.compile(r"\bW[O0]M ?[A-D](?: ?[^\W_]){7,}(?=\s*(?:$|[,;\t]))", re.I)
_TIME = r"\d{1,2}:\d\d(?::\d\d)?(?: ?[AP]\.?M\b\.?)?"
_DATE = r"\d{1,4}[./-]\d{1,2}[./-]\d{1,4}"
_CLUTTER = re.compile(
    rf"(?:\b(?:today|yesterday) at )?{_TIME}|{_DATE}|^\s*\d+[.)]\s|\b(?:my )?code\b(?: is)?:?", re.I
)
_ZOOM = re.compile(r"\bFrom (.+?)(?: to .+?)? ?:")
_HEADINGS = re.compile(r"\b(?:name|student|code|timestamp)\b", re.I)
_INVISIBLE = "[\u200b-\u200f\ufeff]"
_EDGES = " \t,;:|\"'`*[]()-–—"


class Entry(NamedTuple):
    name: str
    game: Game


@dataclass(frozen=True)
class Pasted:
    entries: list[Entry]
    problems: list[str]  # one for each line that could not be used


def read_pasted(text: str, scenario: Scenario) -> Pasted:
    """Names and codes as they come from a chat or a spreadsheet, in either order."""
    if len(text) > limits.MAX_PASTED_CHARACTERS:
        raise InputError(f"Paste at most {limits.MAX_PASTED_CHARACTERS:,} characters at a time.")
    found = list(_names_and_codes(text))
    if sum(code is not None for _, _, code in found) > limits.MAX_CLASS_SIZE:
        raise InputError(f"Paste at most {limits.MAX_CLASS_SIZE} codes at a time.")
    entries, problems, seen, tries = [], [], set(), Counter[str]()
    for line, name, code in found:
        try:
            if code is None:
                raise InputError(f"it has no code. Codes start with {codes.PREFIX}-.")
            entry = Entry(name or f"Line {line}", codes.decode(code, scenario))
        except InputError as error:
            problems.append(f"Line {line}{f', {quoted(name)}' if name else ''}: {error}")
            continue
        if entry not in seen:
            seen.add(entry)
            tries[entry.name] += 1
            again = f" ({tries[entry.name]})" if tries[entry.name] > 1 else ""
            entries.append(Entry(entry.name + again, entry.game))
    return Pasted(entries, problems)


def _names_and_codes(text: str) -> Iterator[tuple[int, str, str | None]]:
    """Line, name and code. Some chats put the sender on the line above the message."""
    above: tuple[int, str] | None = None  # a line with no code, which may be a sender
    stamped = False  # that line has a time, as a sender's does
    for number, raw in enumerate(text.splitlines(), start=1):
        line = re.sub(_INVISIBLE, "", unicodedata.normalize("NFKC", raw[:_LONGEST_LINE]))
        found, has_time = _codes_in(line), bool(re.search(_TIME, line, re.I))
        if not found and not _name_in(line):
            stamped |= has_time
            continue
        is_message = stamped and not has_time
        if above and found and (is_message or not found[0][0]):
            found[0] = (above[1], found[0][1])
        elif above:
            yield *above, None
        yield from ((number, name, code) for name, code in found)
        heading = number == 1 and len(_HEADINGS.findall(line)) > 1
        above, stamped = None if found or heading else (number, _name_in(line)), has_time
    if above:
        yield *above, None


def _codes_in(line: str) -> list[tuple[str, str]]:
    """Each code, with the name before it; or after it, if the line has one code."""
    matches = list(_CODE.finditer(line)) or list(_BARE_CODE.finditer(line))
    starts = [0, *(match.end() for match in matches)]
    after = _name_in(line[starts[-1] :]) if len(matches) == 1 else ""
    pairs = zip(starts, matches, strict=False)
    return [(_name_in(line[start : match.start()]) or after, match[0]) for start, match in pairs]


def _name_in(text: str) -> str:
    if zoom := _ZOOM.search(text):
        text = zoom[1]
    text = _CLUTTER.sub(" ", text).strip(_EDGES).split(": ")[0]
    name = " ".join(text.strip(_EDGES).split())[:_LONGEST_NAME]
    return name if name.strip(".!") else ""


def ranking(entries: list[Entry], result: Result) -> pd.DataFrame:
    """A row a student, best first."""
    rows = []
    for name, game in entries:
        table = game.table
        profit = float(table["cumulative_profit"].iloc[-1])
        modes = ["informed"] * game.informed + ["practice"] * game.practice
        rows.append(
            {
                "name": name,
                "score": score(profit, result),
                "profit": profit,
                "turned_away": table["turned_away"].sum(),
                "plan": compress(game.plan),
                "mode": ", ".join(modes) or "standard",
            }
        )
    ranked = pd.DataFrame(rows).sort_values("profit", ascending=False, kind="stable")
    places = ranked["profit"].round(6).rank(method="min", ascending=False).astype(int)
    ranked.insert(0, "rank", places)
    return ranked
