"""A week as it is typed: a row of seven texts for each figure, kept even if they make no sense."""

from collections.abc import Collection, Mapping, Sequence

from wom_core.business.answers import DAYS, Prompt, Week, checked
from wom_core.errors import InputError
from wom_core.formats.typed_numbers import typed_number
from wom_core.wording import count, significant

ROWS = {
    "served": "Customers served",
    "requests": "Requests",  # in place of those served, where nobody said how many are turned away
    "capacity": "Most you can serve",
    "turned_away": "Turned away",
}
EMPTY = ("",) * 7

Texts = Mapping[str, Sequence[str]]


def rows_in(texts: Texts) -> tuple[str, str, str]:
    return "requests" if "requests" in texts else "served", "capacity", "turned_away"


def as_texts(week: Week) -> dict[str, list[str]]:
    rows = {name: figures for name, figures in vars(week).items() if figures}
    if week.turned_away:
        pairs = zip(rows.pop("requests"), week.turned_away, strict=True)
        rows["served"] = [asking - lost for asking, lost in pairs]
    return {
        name: [f"{each:.10g}" if day in week.open_days else "" for day, each in enumerate(figures)]
        for name, figures in rows.items()
    }


def with_rooms_repeated(texts: Texts, closed: Collection[int]) -> list[str]:
    """A room that is left empty is that of the open day before."""
    rooms, last = [], ""
    for day, text in enumerate(texts.get("capacity", EMPTY)):
        if day not in closed and text.strip() not in ("", "0"):
            last = text
        rooms.append(text.strip() or last)
    return rooms


def lacking(texts: Texts, closed: Collection[int]) -> str:
    """The first box that still needs a figure, if any."""
    first, rooms = rows_in(texts)[0], with_rooms_repeated(texts, closed)
    for day in (day for day in range(7) if day not in closed and rooms[day] != "0"):
        if not (customers := texts.get(first, EMPTY)[day].strip()):
            return f"{ROWS[first]} on {DAYS[day]}"
        if not rooms[day] and customers != "0" and (first == "served" or any(rooms)):
            return f"{ROWS['capacity']} on {DAYS[day]}"
    return ""


def week_from(texts: Texts, closed: Collection[int]) -> Week:
    if len(closed) == 7:
        raise InputError("Every day is marked as closed. Open at least one.")
    filled = {**texts, "capacity": with_rooms_repeated(texts, closed)}
    first, rooms, lost = (
        tuple(
            0 if day in closed else _figure(f"{ROWS[name]} on {DAYS[day]}", text)
            for day, text in enumerate(filled.get(name, EMPTY))
        )
        for name in rows_in(texts)
    )
    if "requests" in texts:
        is_told = any(map(str.strip, texts.get("turned_away", EMPTY)))
        return Week(first, rooms if any(rooms) else None, lost if is_told else None)
    for day, served, room, refused in zip(DAYS, first, rooms, lost, strict=True):
        if room and not served and not refused:
            raise InputError(f"“{ROWS['served']} on {day}” is 0. If you are closed, mark it so.")
        check_served(served, room, f" on {day}")
    requests = tuple(significant(sum(pair), 10) for pair in zip(first, lost, strict=True))
    return Week(requests, rooms, lost)


def check_served(served: float, room: float, when: str = "") -> None:
    if served > room:
        raise InputError(
            f"“{ROWS['served']}{when}” is {count(served)}, which is more than the {count(room)} in "
            f"“{ROWS['capacity']}{when}”. Correct one of them."
        )


def _figure(box: str, text: str) -> float:
    try:
        value = typed_number(text) if text.strip() else 0
        if "%" in text:
            raise InputError("Type a number of customers, and not a percentage.")
    except InputError as error:
        raise InputError(f"“{box}”: {error}") from None
    return checked(box, value, Prompt(box, ""))
