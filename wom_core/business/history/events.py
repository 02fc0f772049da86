"""A row an event, such as a call or a ride: tell which were served, and count them."""

import re
from collections.abc import Mapping

import numpy as np

from wom_core.business.history.columns.headings import meaning_of
from wom_core.business.history.columns.value_profiles import Profile
from wom_core.business.history.dates.parse_dates import DAY, plain, spelled
from wom_core.business.history.record import MIN_ROWS
from wom_core.business.history.sheets.column import Column
from wom_core.business.history.sheets.data_rows import named
from wom_core.business.timeline import Unit
from wom_core.errors import InputError, quoted
from wom_core.model.arrays import Flags, Ints

MOST_STATUSES = 30
_YES, _NO = re.compile("y|yes|true|t|1|j|ja|oui|si|x"), re.compile("n|no|false|f|0|nein|non")
_SERVED = re.compile(
    r"\b(served|answered|complete|completed|delivered|fulfill?ed|handled|done|success\w*|ok|"
    r"accepted|shipped|seated|attended|finished|resolved|connected|paid|performed)\b"
)
_LOST = re.compile(
    r"\b(no|not|non|un\w+ed|unavailable|incomplete|lost|abandon\w*|missed|cancel\w*|reject\w*|refused|declined|"
    r"failed|dropped|busy|expired|time[d ]*out|turned away|voicemail|sold out|out of stock|full)\b"
)


def statuses_in(column: Column) -> list[str]:
    return list(dict.fromkeys(map(spelled, column.distinct)))


def status_column(profiles: Mapping[str, Profile], taken: set[str]) -> str | None:
    """One with few different values, which its heading or those values show to be outcomes."""
    options = []
    for heading, profile in profiles.items():
        values = statuses_in(profile.sample)
        if (
            heading in taken
            or len(values) > MOST_STATUSES
            or profile.kind not in ("text", "number")
        ):
            continue
        meaning, words = meaning_of(heading), [plain(value) for value in values if value]
        role = meaning.role if meaning else ""
        yes_or_no = all(_YES.fullmatch(word) or _NO.fullmatch(word) for word in words)
        telling = any(_SERVED.search(word) for word in words)
        if role == "status" or (role in ("served", "lost") and yes_or_no) or telling:
            options.append((not (telling or yes_or_no), role != "status", heading))
    return min(options)[-1] if options else None


def guess_served(column: Column) -> dict[str, bool | None]:
    """For each status, whether it means served; None where the word does not tell."""
    meaning, statuses = meaning_of(column.heading), statuses_in(column)
    role = meaning.role if meaning else ""

    def served(status: str) -> bool | None:
        word = plain(status).replace("_", " ")
        if role in ("served", "lost"):
            unticked = (
                not word
                and len(statuses) <= 2
                and not any(_NO.fullmatch(plain(s)) for s in statuses)
            )
            if _YES.fullmatch(word) or _NO.fullmatch(word) or unticked:
                return bool(_YES.fullmatch(word)) == (role == "served")
        return False if _LOST.search(word) else True if _SERVED.search(word) else None

    return {status: served(status) for status in statuses}


def were_served(column: Column, chosen: tuple[str, ...], notes: list[str]) -> Flags:
    if len(statuses_in(column)) > MOST_STATUSES:
        raise InputError(
            f"Column {quoted(column.heading)} has too many different values to be a status. Choose "
            "another.",
            "status",
        )
    verdicts = guess_served(column)
    if chosen:
        wanted = {status.strip().casefold() for status in chosen}
        if unknown := wanted - {status.casefold() for status in verdicts}:
            raise InputError(
                f"There is no status {quoted(min(unknown))}. There are {_listed(list(verdicts))}.",
                "served_status",
            )
        verdicts = {status: status.casefold() in wanted for status in verdicts}
    if unclear := [status for status, verdict in verdicts.items() if verdict is None]:
        raise InputError(
            f"In column {quoted(column.heading)}, it is not clear whether {_listed(unclear)} means "
            f"served. Choose those that do, out of {_listed(list(verdicts))}.",
            "served_status",
        )
    served, lost = ([s for s in verdicts if verdicts[s] is kind] for kind in (True, False))
    notes.append(
        f"Counted as served: {_listed(served) or 'none'}. As turned away: "
        f"{_listed(lost) or 'none'}."
    )
    return np.array(column.mapped(lambda cell: verdicts[spelled(cell)]), dtype=bool)


def _listed(statuses: list[str]) -> str:
    return named([quoted(status) for status in statuses], MOST_STATUSES)


def natural_unit(minutes: Ints) -> Unit:
    """The shortest of day, week and month with enough events in each; hours for a short log."""
    days = int(np.ptp(minutes // DAY)) + 1
    if days < 2 * MIN_ROWS and (minutes % DAY).any():
        return "hour"
    if len(minutes) / days >= 8 or days < 7 * (MIN_ROWS + 2):
        return "day"
    return "week" if 7 * len(minutes) / days >= 8 or days < 31 * (MIN_ROWS + 2) else "month"


def in_whole_days(minutes: Ints) -> Flags:
    """False for the events of a last day that stops hours before any other does."""
    days, owner = np.unique(minutes // DAY, return_inverse=True)
    ends = np.zeros(len(days), dtype=np.intp)
    np.maximum.at(ends, owner, minutes % DAY)
    cut_short = len(days) > MIN_ROWS and ends[-1] < np.percentile(ends[:-1], 5) - 120
    return (owner < len(days) - 1) | (not cut_short)
