"""The days on which a business is closed each year, as a manager would type them."""

import calendar
import re
from datetime import date

from wom_core.business.closures import Closure, checked_closures, days_of
from wom_core.errors import InputError, quoted

EXAMPLE = "24 Dec to 1 Jan, 1 May"
_MONTHS = [name.lower() for name in calendar.month_name]


def as_text(closed: tuple[Closure, ...], noun: str) -> str:
    def days(closure: str) -> str:
        return " to ".join(dict.fromkeys(f"{day.day} {day:%b}" for day in days_of(closure)))

    return ", ".join(
        f"{noun} {closure}" if isinstance(closure, int) else days(closure) for closure in closed
    )


def from_text(text: str, noun: str) -> tuple[Closure, ...]:
    """Each part is a day, a month, a span of either, or one period such as "week 12"."""
    parts = filter(None, map(str.strip, re.split(r"[,;&]|\band\b", text.lower())))
    return checked_closures([_closure(part, noun) for part in parts])


def _closure(text: str, noun: str) -> int | tuple[date, date]:
    if numbered := re.fullmatch(rf"{noun} ?(\d{{1,4}})", text):
        return int(numbered[1])
    try:
        ends = re.split(r"\b(?:to|until)\b|[-–]", text.removeprefix("from"))
        first, last = ends * 2 if len(ends) == 1 else ends
        end = _day(last, is_last=True)
        return _day(first, month=end.month), end
    except ValueError:
        raise InputError(
            f"{quoted(text)} is not a day of the year. Type days as in {EXAMPLE}."
        ) from None


def _day(text: str, is_last: bool = False, month: int = 0) -> date:
    """A month by itself stands for its first or its last day."""
    if words := re.findall("[a-z]{3,}", text):
        (month,) = (n for n, name in enumerate(_MONTHS) if name.startswith(" ".join(words)))
    whole_month = calendar.monthrange(2000, month)[1] if is_last else 1
    (day,) = re.findall(r"\d{1,9}", text) or ([whole_month] if words else [])
    return date(2000, month, int(day))
