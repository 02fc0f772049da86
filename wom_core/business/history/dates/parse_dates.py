"""One cell that names a date, a time or a period, taken apart, and the ways to read it.

Month names in the main European languages come from the Unicode locale data that Babel ships.
"""

import re
import unicodedata
from collections import defaultdict
from datetime import date, datetime, time, timedelta
from functools import cache, lru_cache
from typing import Any, NamedTuple

_ENGLISH = "january february march april may june july august september october november december"
_LANGUAGES = "de de_AT fr es it pt nl sv da nb fi pl cs sk hu ro tr el ru uk ca"
_NOT_MONTHS = frozenset(
    {"w", "wk", "week", "q", "m", "p", "fy", "day", "month", "quarter", "period"}
)


def plain(text: str) -> str:
    """In lower case and without accents."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold().replace("ı", "i"))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def month_of(word: str) -> int:
    """From 1, for a `plain` word that is a month's name or short for one; else 0."""
    if len(word) < 3 or word in _NOT_MONTHS:
        return 0
    for number, name in enumerate(_ENGLISH.split(), start=1):
        if name.startswith(word):
            return number
    return _other_languages().get(word, 0)


@cache
def _other_languages() -> dict[str, int]:
    from babel.dates import get_month_names

    names, starts = defaultdict(set, mrz={3}), defaultdict(set)
    for language in _LANGUAGES.split():
        for width in ("wide", "abbreviated"):
            for context in ("format", "stand-alone"):
                for number, name in get_month_names(width, context, language).items():
                    for word in re.findall(r"[^\W\d_]{3,}", plain(name)):
                        names[word].add(number)
                        starts[word[:3]].add(number)
                        starts[word[:4]].add(number)
    return {word: min(numbers) for word, numbers in (starts | names).items() if len(numbers) == 1}


DAY = 24 * 60  # minutes
_EPOCH = date(1970, 1, 1).toordinal()
_CLOCK = re.compile(
    r"(?:(?<=\d)t|(?<![\d:]))(\d{1,2})(?:(?:[:h](\d\d))(?::\d\d(?:[.,]\d+)?)?\s?(?:([ap])\.?m\b)?"
    r"|\s?([ap])\.?m\b).*"
)
_UNTIL = re.compile(r"(?<=\d)\s(?:[-–—]|to|bis|au)\s(?=.*\d.*\d\d)")
_FISCAL = re.compile(r"(?<!\d)((?:19|20)\d\d|(?<=fy)\d\d)\s?[-/–]\s?(\d\d|\d{4})(?!\d)")
_PACKED = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)?(?:(\d\d)(\d\d)?(?:\d\d)?)?")
_ORDINAL = re.compile(r"(?<=\d)(?:st|nd|rd|th|er)\b")
_MARKS = {
    "week": r"w|wk|week|[kc]w|woche|s|sem\w*|sett\w*|uge|uke|vecka|v",
    "quarter": r"q|qtr|quart\w*|t|trim\w*|kwartaal",
    "month": r"m|month|mth|monat|mois|mes|mese|maand",
    "day": r"d|day|tag|jour|dia|giorno|dag",
    "hour": r"hour|hr|stunde|heure|hora",
    "year": r"year|yr|fy|jahr|annee|ano|anno|jaar",
}


class DateCell(NamedTuple):
    numbers: tuple[str, ...]
    month: int = 0  # where it is named
    mark: str = ""  # the unit that a word gives, as the W in 2024-W05
    fiscal: int = 0  # 1 for a year such as 2022-23, -1 for one named by its end, as FY23
    minutes: int = 0  # into the day
    is_packed: bool = False  # its numbers were written as one, as in 202405


def spelled(cell: Any) -> str:
    """A cell as text, with a workbook's dates and whole numbers as people write them."""
    if isinstance(cell, datetime):
        return cell.isoformat(" ", "minutes").removesuffix(" 00:00")
    if isinstance(cell, time):
        return cell.isoformat("minutes")
    if isinstance(cell, timedelta):
        return "{:02}:{:02}".format(*divmod(cell.seconds // 60, 60))
    return str(cell).removesuffix(".0")


def unit_in(words: list[str]) -> str:
    """The unit that the first of these words to name one names."""
    named = (unit for word in words for unit, mark in _MARKS.items() if re.fullmatch(mark, word))
    return next(named, "")


def parse_date_cell(cell: Any) -> DateCell:
    text, minutes = plain(spelled(cell)[:80]), 0
    if text.isascii() and text.isdigit() and not _PACKED.fullmatch(text):
        return DateCell((text,))
    if " " in text:
        first = _UNTIL.split(text)[0]
        text = first if len(re.findall(r"\d+|[a-z]{3,}", first)) > 2 else text
    if clock := _CLOCK.search(text):
        hour, half = int(clock[1]), clock[3] or clock[4]
        minutes = 60 * (hour % 12 + 12 * (half == "p") if half else hour) + int(clock[2] or 0)
        text = text[: clock.start()]
    date_cell = _without_clock(text)
    return date_cell._replace(minutes=minutes) if minutes else date_cell


@lru_cache(4096)
def _without_clock(text: str) -> DateCell:
    words = re.findall(r"[^\W\d_]+", _ORDINAL.sub(" ", text))
    month = next(filter(None, map(month_of, reversed(words))), 0)  # "mar." may be Tuesday
    fiscal = -1 if "fy" in words else 0
    mark = unit_in([word for word in words if unit_in([word]) != "year"]) or unit_in(words)
    years = _FISCAL.search(text) if words else None
    if years and int(years[2]) % 100 == (int(years[1]) + 1) % 100:
        rest = re.findall("[0-9]+", text[: years.start()] + " " + text[years.end() :])
        if rest or month:
            return DateCell((years[1].rjust(4, "x").replace("xx", "20"), *rest), month, mark, 1)
    numbers = re.findall("[0-9]+", text)
    if fiscal and (short := re.search(r"fy\s?(\d\d)(?!\d)", text)):
        numbers.remove(short[1])
        numbers.insert(0, f"20{short[1]}")
    if len(numbers) == 1 and (packed := _PACKED.fullmatch(numbers[0])):
        minutes = 60 * int(packed[4] or 0) + int(packed[5] or 0)
        return DateCell(tuple(filter(None, packed.groups()[:3])), month, mark, 0, minutes, True)
    return DateCell(tuple(numbers), month, mark, fiscal)


def year_and_rest(date_cell: DateCell, year_first: bool = False) -> tuple[int, list[int]]:
    """The year is the number of four digits, or else the last. Raises `ValueError` if none is."""
    numbers = list(date_cell.numbers)
    if not numbers:
        raise ValueError
    long = [place for place, number in enumerate(numbers) if len(number) == 4]
    year = numbers.pop(long[0] if long else 0 if year_first else -1)
    century = {2: 2000 if int(year) < 70 else 1900, 4: 0}.get(len(year))
    if century is None or not 1800 <= int(year) + century <= 2200:
        raise ValueError
    return int(year) + century, [int(number) for number in numbers]


def minutes_at(day: date) -> int:
    """Since 1970."""
    return (day.toordinal() - _EPOCH) * DAY


def as_day(date_cell: DateCell, order: str) -> int:
    """In minutes since 1970. `order` is dmy, mdy or ymd, for where the cell leaves that open."""
    year, rest = year_and_rest(date_cell, year_first=order == "ymd")
    if date_cell.fiscal or date_cell.minutes > DAY:
        raise ValueError
    if date_cell.month:
        month, (day,) = date_cell.month, rest
    else:
        month, day = rest[::-1] if order == "dmy" and len(date_cell.numbers[0]) < 4 else rest
    return minutes_at(date(year, month, day)) + date_cell.minutes


def is_date(cell: Any) -> bool:
    """Whether it names a day, or a part of a year."""
    if isinstance(cell, date):
        return True
    if not isinstance(cell, str) or len(cell) > 50:
        return False
    date_cell, words = (
        parse_date_cell(cell),
        len(re.findall(r"[^\W\d_]{2,}", _CLOCK.sub("", plain(cell)))),
    )
    count, has_year = (
        len(date_cell.numbers),
        any(re.fullmatch(r"(19|20)\d\d", n) for n in date_cell.numbers),
    )
    if words > 4 or not all(re.fullmatch(r"\d\d?|(18|19|2[01])\d\d", n) for n in date_cell.numbers):
        return False
    if date_cell.month:
        return count in (1, 2) or (not count and words == 1)
    if date_cell.mark in ("week", "quarter") and (has_year or date_cell.fiscal or words):
        return count in (1, 2)
    return (count == 3 and (has_year or not words)) or (count == 2 and has_year and not words)
