"""From files' bytes to a history, a step at a time. docs/histories.md has the rules."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import pandas as pd

from wom_core import limits
from wom_core.business.history import sites, spend
from wom_core.business.history.columns.headings import count_known
from wom_core.business.history.columns.layout import Layout
from wom_core.business.history.columns.roles import for_one_of_several
from wom_core.business.history.columns.value_profiles import Profile, profiles_of
from wom_core.business.history.dates.parse_dates import spelled
from wom_core.business.history.events import outcomes
from wom_core.business.history.file_rows import Table, rows_of
from wom_core.business.history.joining.customer_files import stacked
from wom_core.business.history.joining.side_files import side_file
from wom_core.business.history.periods.assemble import assemble
from wom_core.business.history.question import Question
from wom_core.business.history.read_options import ROLES, SERVICE, Choices
from wom_core.business.history.record import History
from wom_core.business.history.sheets import data_rows, workbooks
from wom_core.business.history.sheets.find_table import Sheet, read_sheet
from wom_core.errors import InputError
from wom_core.progress import Progress, silent, within

_MOST_PROBLEMS = 8
_MOST_FILES = 60
_MOST_READ_AGAIN = 1000  # rows: past that, a refusal would take several times as long as a reading
_ROWS_SHOWN = 5
_LEAVE_FIGURES_ALONE = ("served", "status", "status_means", "site")  # as questions' fields


class File(NamedTuple):
    name: str
    data: bytes | pd.DataFrame


@dataclass
class Reading:
    """What was made of the files. With `problems`, the rest is as far as the reading got."""

    history: History | None = None
    problems: list[Question] = field(default_factory=list)  # all that stands in the way
    suggestion: Choices | None = None  # answers that the values support, and were seen to work
    doubts: list[Question] = field(default_factory=list)  # guesses that did not stop the reading
    sheets: list[str] = field(default_factory=list)
    sheet: str = ""
    first_rows: dict[str, dict[str, list[str]]] = field(default_factory=dict)  # by file and heading
    columns: dict[str, tuple[str, ...]] = field(default_factory=dict)
    roles: dict[str, dict[str, str]] = field(default_factory=dict)  # by file and heading
    is_events: bool = False
    statuses: dict[str, outcomes.Fate | None] = field(default_factory=dict)  # None if unknown
    sites: list[str] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)

    @property
    def problem(self) -> InputError | None:
        """All of the problems as one."""
        if not self.problems:
            return None
        return InputError(" Also: ".join(map(str, self.problems)), self.problems[0].field)

    @property
    def headings(self) -> list[str]:
        return [*dict.fromkeys(heading for file in self.first_rows.values() for heading in file)]

    @property
    def unused(self) -> list[str]:
        taken = {heading for names in self.columns.values() for heading in names}
        return [heading for heading in self.headings if heading not in taken]


def read(
    files: bytes | Sequence[File], choices: Choices | None = None, progress: Progress = silent
) -> Reading:
    """Never raises `InputError`: a page needs to know what there is to choose from.

    At a problem it reads on with the likeliest answer, so as to name every problem at once.
    """
    reader = _Reader([File("", files)] if isinstance(files, bytes) else files, progress)
    choices = choices or Choices()
    reading = trial = reader.attempt(choices)
    is_supported = True
    while trial.problems and trial.problems[0].answers and len(reading.problems) < _MOST_PROBLEMS:
        answer = trial.problems[0].answers[0]
        answered, is_supported = (
            choices.changed(answer.changes),
            is_supported and answer.is_supported,
        )
        # What follows from a mere guess about the figures may be no problem at all.
        is_a_guess = not answer.is_supported and trial.problems[0].field not in _LEAVE_FIGURES_ALONE
        if answered == choices or is_a_guess or reader.rows_read > _MOST_READ_AGAIN:
            break
        choices, trial = answered, reader.attempt(answered)
        if {*map(str, trial.problems)} & {*map(str, reading.problems)}:
            break
        reading.problems += trial.problems
    if reading.problems and trial.history and is_supported:
        reading.suggestion = choices
    return reading


@contextmanager
def _about(name: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise Question.of(error, name) from None


class _Parsed(NamedTuple):
    sheet: Sheet
    profiles: dict[str, Profile]
    notes: list[str]


class _Reader:
    """Parses each file once, however many choices are tried on it."""

    def __init__(self, files: Sequence[File], progress: Progress) -> None:
        self._files: dict[str, bytes | pd.DataFrame] = {}
        for name, data in files:
            name = name if files[1:] else ""
            self._files[f"{name} ({len(self._files) + 1})" if name in self._files else name] = data
        self._progress, self._titles = progress, list[str]()
        self._parsed: dict[tuple[str, str], _Parsed] = {}
        self.rows_read = 0

    def attempt(self, choices: Choices) -> Reading:
        reading = Reading(sheets=self._titles)
        try:
            if not 0 < len(self._files) <= _MOST_FILES:
                raise InputError(f"Give from 1 to {_MOST_FILES} files.")
            reading.history = self._history(choices, reading)
        except InputError as error:
            reading.problems, reading.doubts = [Question.of(error)], []
        return reading

    def _history(self, choices: Choices, reading: Reading) -> History:
        notes: list[str] = []
        customers, others = self._tables(choices, reading, notes)
        self._progress(0.65)
        rows, sides = {}, []
        for table in (table for table in (*customers, *others) if table.match.questions):
            raise Question.of(table.match.questions[0], table.name)
        for table in (*customers, *others):
            with _about(table.name):
                notes += table.match.notes
                reading.doubts += table.match.doubts
                self.rows_read += len(table.sheet.rows)
                if table in customers:
                    rows[table.name] = rows_of(table, choices, notes)
                else:
                    sides.append(side_file(table, choices, notes))
        self._progress(0.9)
        together = stacked(rows, choices.sum_sites, notes)
        match = customers[0].match
        history = assemble(together, sides, match, choices, notes, reading.doubts, reading.labels)
        history = spend.checked(history, [*customers, *others], choices, reading.doubts)
        return replace(history, notes=tuple(dict.fromkeys(history.notes)))

    def _tables(
        self, choices: Choices, reading: Reading, notes: list[str]
    ) -> tuple[list[Table], list[Table]]:
        """The files that count customers, and the others."""
        parsed = {name: self._parse(name, choices) for name in self._files}
        reading.sheet = next((each.sheet.title for each in parsed.values() if each.sheet.title), "")
        reading.first_rows = {
            name: {h: [*map(spelled, cells[:_ROWS_SHOWN])] for h, cells in each.sheet.cells.items()}
            for name, each in parsed.items()
        }
        layouts = {}
        for name, (sheet, profiles, file_notes) in parsed.items():
            notes += [f"{name}: {note}" if name else note for note in file_notes]
            for_file = for_one_of_several(choices, profiles, reading.headings)
            with _about(name):
                layouts[name] = Layout(sheet, profiles, for_file, name)
        best = max(layout.standing for layout in layouts.values())
        counting = [name for name in layouts if layouts[name].standing == best]
        counting = counting if best > 2 else counting[:1]
        others = [
            Table(name, parsed[name].sheet, layout.profiles, layout.of_side_file())
            for name, layout in layouts.items()
            if name not in counting
        ]
        has_service = any(role in table.match.columns for table in others for role in SERVICE)
        customers = [
            Table(name, parsed[name].sheet, layout.profiles, layout.of_customers(has_service))
            for name, layout in layouts.items()
            if name in counting
        ]
        _describe(customers[0], [*customers, *others], choices, reading)
        return customers, others

    def _parse(self, name: str, choices: Choices) -> _Parsed:
        if (name, choices.sheet) not in self._parsed:
            data, share = self._files[name], 0.5 / len(self._files)
            start = share * list(self._files).index(name)
            with _about(name):
                is_book = isinstance(data, bytes) and workbooks.is_workbook(data)
                book = workbooks.Workbook(data) if is_book else None
                titles = book.titles if book else []
                self._titles += [title for title in titles if title not in self._titles]
                has_it = choices.sheet.strip().casefold() in map(str.casefold, titles)
                title = choices.sheet if has_it or not name else ""
                progress = within(self._progress, start, start + share)
                sheet = read_sheet(book or data, count_known, title, choices.encoding, progress)
                notes = list(sheet.notes)
                sheet = data_rows.data_rows(sheet, notes)
            self._parsed[name, choices.sheet] = _Parsed(sheet, profiles_of(sheet), notes)
            cells = {n: len(p.sheet.rows) * len(p.profiles) for (n, _), p in self._parsed.items()}
            if sum(cells.values()) > limits.MAX_CELLS:
                raise InputError(
                    f"Together the files have more than {limits.MAX_CELLS:,} cells. Export fewer "
                    "rows or columns."
                )
        return self._parsed[name, choices.sheet]


def _describe(main: Table, tables: Sequence[Table], choices: Choices, reading: Reading) -> None:
    for role in ROLES:
        if names := [heading for table in tables for heading in table.match.columns.get(role, ())]:
            reading.columns[role] = tuple(dict.fromkeys(names))
    for table in tables:  # a sale's time or amount may identify it too
        pairs = sorted(table.match.columns.items(), key=lambda pair: pair[0] != "event_id")
        reading.roles[table.name] = {heading: role for role, names in pairs for heading in names}
    reading.is_events = main.match.is_events
    if status := main.match.one("status"):
        reading.statuses = outcomes.meanings_of(main.sheet.column(status), choices)
    if site := main.match.one("site_column"):
        reading.sites = list(dict.fromkeys(sites.names_in(main.sheet, site)))[: sites.MOST_SITES]
