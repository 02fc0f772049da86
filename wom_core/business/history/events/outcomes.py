"""What became of each event. Only a customer for whom there was no room is turned away."""

import re
from collections import Counter
from collections.abc import Mapping
from enum import IntEnum

import numpy as np

from wom_core.business.history.columns import headings
from wom_core.business.history.columns.headings import meaning_of, says, words_of
from wom_core.business.history.columns.value_profiles import NO, YES, Profile
from wom_core.business.history.dates.parse_dates import plain, spelled
from wom_core.business.history.parse_numbers import is_blank
from wom_core.business.history.question import Answer, Question
from wom_core.business.history.read_options import MEANINGS, Choices, Columns
from wom_core.business.history.sheets.column import Column
from wom_core.business.history.sheets.data_rows import named
from wom_core.business.history.sheets.find_table import Sheet
from wom_core.errors import InputError, quoted
from wom_core.model.arrays import Ints

MOST_STATUSES = 30


class Fate(IntEnum):
    """An event has the best outcome of its lines, which is the least."""

    SERVED = 0
    CANCELLED = 1  # or refunded, or the customer did not come
    LOST = 2  # and the file does not say why
    NO_ROOM = 3
    BLANK = 4


_AS = {
    Fate.SERVED: "served",
    Fate.CANCELLED: "cancelled, so not turned away",
    Fate.LOST: "lost",
    Fate.NO_ROOM: "finding no room",
}
_DONE = (
    rf"{headings.DONE}|complete|done|success\w*|succeeded|ok|finished|resolved|connected|paid|"
    r"confirmed|booked|reserved|scheduled|arrived|check(ed)? ?(in|out)|stayed|show|showed|shown|"
    r"closed|captured|settled|approved|authori[sz]ed|dispatched|collected|picked up|visited|kept|"
    r"bezahlt|abgeschlossen|bestatigt|payee?|livree?|terminee?|confirmee?|pagad[oa]|entregad[oa]|"
    r"completad[oa]|confirmad[oa]|completat[oa]|pagat[oa]|realizad[oa]|concluid[oa]|finalizad[oa]|compareceu|"
    r"asistio|erschienen|pago"
)
_UNDER_WAY = (
    r"new|open|pending|processing|in (progress|process|transit|house)|on hold|started|active|"
    r"upcoming|awaiting \w+|unpaid|not paid|unconfirmed|partial\w*|re ?scheduled|invoiced|placed"
)
_WITHDRAWN = (
    rf"{headings.CANCELLED}|did ?n[o ]?t (show|attend|arrive|come)|not (show\w*|attended|arrived)|"
    r"(nao|no|nicht) (compareceu|asistio|erschienen)|falt(a|ou)|ausente|assente|geannuleerd|"
    r"absent|missed appointment|charge ?back|restocked|deleted|withdrawn|"
    r"(payment|card) (failed|declined)|failed payment|abandoned (cart|checkout)"
)
_LOST = rf"{headings.LOST}|denied|failed|expired|incomplete|unsuccessful|time[d ]*out"
_NOT = r"(not?|non|never|nicht|nao|niet|pas) |un"
# The first that a status matches gives its outcome.
_WORDS = (
    (rf"({_NOT})({headings.CANCELLED}|{_LOST})|partial\w* (refund|return)\w*", Fate.SERVED),
    (r"missed appointment|abandoned (cart|checkout)", Fate.CANCELLED),
    (headings.NO_ROOM, Fate.NO_ROOM),
    (_WITHDRAWN, Fate.CANCELLED),
    (_UNDER_WAY, Fate.SERVED),
    (rf"{_LOST}|({_NOT})({_DONE})", Fate.LOST),
    (_NOT, None),
    (_DONE, Fate.SERVED),
)
_OF_THE_EVENT = rf"(({headings.EVENTS}|appt|final|current|financial|payment|delivery) )?\w+"


def statuses_in(column: Column) -> list[str]:
    return list(dict.fromkeys(map(spelled, column.distinct)))


def outcome_of(status: str, heading: str = "") -> Fate | None:
    """None where the words do not tell."""
    outcome = next((outcome for words, outcome in _WORDS if says(status, words)), None)
    if outcome == Fate.LOST and says(heading, "fulfill?ment") and says(status, r"un\w+"):
        return Fate.SERVED  # a shop has yet to send it
    if outcome == Fate.LOST and says(heading, "financial|payment|transaction"):
        return Fate.CANCELLED
    if says(status, "missed") and says(heading, "appointment|appt|booking|attendance"):
        return Fate.CANCELLED
    return outcome


def _if_ticked(heading: str) -> tuple[Fate, Fate] | None:
    """What yes and no mean in a column with a heading such as "Answered" or "No-show"."""
    meaning = meaning_of(heading)
    if says(heading, "showed( up)?|show up|arrived|attended") and not says(heading, _NOT):
        return Fate.SERVED, Fate.CANCELLED
    if meaning is None or meaning.role not in ("served", "lost", "cancelled"):
        return None
    if meaning.role == "cancelled":
        return Fate.CANCELLED, Fate.SERVED
    if meaning.role == "lost":
        return Fate.NO_ROOM if says(heading, headings.NO_ROOM) else Fate.LOST, Fate.SERVED
    if says(heading, headings.CANCELLED):  # "Not cancelled"
        return Fate.SERVED, Fate.CANCELLED
    return Fate.SERVED, Fate.NO_ROOM if says(heading, "answered") else Fate.LOST


def status_column(profiles: Mapping[str, Profile], taken: set[str]) -> str | None:
    """One with few different values, which its heading or those values show to be outcomes."""
    options = []
    for place, (heading, profile) in enumerate(profiles.items()):
        values = [value for value in statuses_in(profile.sample) if value]
        if (
            heading in taken
            or len(values) > MOST_STATUSES
            or says(heading, "reasons?|notes?|policy")
        ):
            continue
        if profile.kind not in ("text", "number"):
            continue
        meaning, found = meaning_of(heading), [outcome_of(value, heading) for value in values]
        headed = bool(meaning and meaning.role == "status")
        told = np.mean([outcome is not None for outcome in found])
        ticks = (profile.is_yes_or_no or told == 1) and _if_ticked(heading)
        is_its_own = headed and re.fullmatch(_OF_THE_EVENT, words_of(heading))
        is_telling = told > 0.6 and (len(set(found) - {None}) > 1 or says(heading, "state"))
        has_cancellations = told >= 0.25 and Fate.CANCELLED in found and len(values) > 1
        is_telling |= has_cancellations and not says(heading, "type|kind")
        if ticks or is_its_own or is_telling or (headed and told >= 0.25):
            refuses = Fate.LOST in found or Fate.NO_ROOM in found
            options.append((not (ticks or told >= 0.5), not refuses, not headed, place, heading))
    return min(options)[-1] if options else None


def cancellation_columns(profiles: Mapping[str, Profile], taken: set[str]) -> tuple[str, ...]:
    """Those that mark an event as cancelled beside its status: with a yes, or with a date."""
    return tuple(
        heading
        for heading, profile in profiles.items()
        if heading not in taken and says(heading, headings.CANCELLED)
        if not says(heading, r"not|previous|prior|policy|deadline|free|until|partial\w*|refundable")
        if profile.is_yes_or_no
        or (profile.kind == "date" and len(profile.filled) < 0.8 * len(profile.sample.cells))
    )


def _guesses(column: Column) -> dict[str, Fate | None]:
    """For each status; None where the word does not tell."""
    statuses, ticked = statuses_in(column), _if_ticked(column.heading)

    def outcome(status: str) -> Fate | None:
        if ticked and YES.fullmatch(plain(status)):
            return ticked[0]
        if ticked and NO.fullmatch(plain(status)):
            return ticked[1]
        return outcome_of(status, column.heading)

    found = {status: outcome(status) for status in statuses if not is_blank(status)}
    # An empty cell is the one thing that the others never say, or else it says nothing.
    is_tick_box = ticked and all(YES.fullmatch(plain(status)) for status in found)
    blank = ticked[1] if ticked and is_tick_box else Fate.BLANK
    if not is_tick_box and Fate.SERVED not in found.values():
        blank = Fate.SERVED
    return {status: found.get(status, blank) for status in statuses}


def outcomes_of_rows(sheet: Sheet, columns: Columns, choices: Choices, notes: list[str]) -> Ints:
    outcomes = np.full(len(sheet.rows), Fate.SERVED)
    for heading in columns.get("status", ()):
        meant = meanings_of(sheet.column(heading), choices)
        outcomes = np.array([meant[status] for status in sheet.column(heading).mapped(spelled)])
        notes += [
            f"Counted as {words}: {_listed(statuses)}."
            for outcome, words in _AS.items()
            if (statuses := [status for status in meant if meant[status] == outcome])
        ]
    for heading in columns.get("cancelled", ()):
        marked = np.array(sheet.column(heading).mapped(_is_marked))
        outcomes[marked & np.isin(outcomes, (Fate.SERVED, Fate.BLANK))] = Fate.CANCELLED
    for heading in (h for h in sheet.headings if says(h, "reasons?") and not choices.all_served):
        is_full = sheet.column(heading).mapped(lambda cell: says(str(cell), headings.FULL))
        refused = np.isin(outcomes, (Fate.CANCELLED, Fate.LOST)) & is_full
        if refused.any():
            outcomes[refused] = Fate.NO_ROOM
            notes.append(f"In {refused.sum():,} rows, {quoted(heading)} says there was no room.")
    return outcomes


def _is_marked(cell: object) -> bool:
    return not is_blank(cell) and not NO.fullmatch(plain(spelled(cell)))


def meanings_of(column: Column, choices: Choices) -> dict[str, Fate | None]:
    """The guesses, overruled by the user's choices. None where neither tells."""
    if len(column.distinct) > 2 * MOST_STATUSES or len(statuses_in(column)) > MOST_STATUSES:
        words = "has too many different values to be a status. Choose another."
        raise InputError(f"Column {quoted(column.heading)} {words}", "status")
    meant = _guesses(column)
    served, refused = (
        _chosen(list(meant), getattr(choices, option), option)
        for option in ("served_status", "turned_away_status")
    )
    said = {str(word).strip().casefold(): meaning for word, meaning in choices.status_means.items()}
    for status, guess in meant.items():
        if status.casefold() in said:
            meant[status] = Fate(list(MEANINGS).index(said[status.casefold()]))
        elif status in refused or status in served:
            meant[status] = Fate.NO_ROOM if status in refused else Fate.SERVED
        elif refused and guess in (None, Fate.LOST, Fate.NO_ROOM):
            meant[status] = Fate.CANCELLED
        elif served and guess in (None, Fate.SERVED):
            meant[status] = Fate.LOST
    return meant


def questions_about(column: Column, choices: Choices) -> list[Question]:
    """One for each status that is not known. No answer is likelier than another."""
    unknown = [status for status, meant in meanings_of(column, choices).items() if meant is None]
    rows = Counter(column.mapped(spelled)) if unknown else Counter()
    return [
        Question(
            f"In column {quoted(column.heading)}, what does {quoted(status)} mean? "
            f"{rows[status]:,} of the {len(column.rows):,} rows have it.",
            "status_means",
            *(Answer(label, {"status_means": {status: key}}) for key, label in MEANINGS.items()),
        )
        for status in unknown
    ]


def _chosen(statuses: list[str], chosen: tuple[str, ...], option: str) -> set[str]:
    wanted = {status.strip().casefold() for status in chosen}
    if unknown := wanted - {status.casefold() for status in statuses}:
        raise InputError(
            f"There is no status {quoted(min(unknown))}. There are {_listed(statuses)}.", option
        )
    return {status for status in statuses if status.casefold() in wanted}


def _listed(statuses: list[str]) -> str:
    return named([quoted(status) for status in statuses], MOST_STATUSES)
