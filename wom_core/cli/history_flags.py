"""The flags that say how to read a history."""

import os
import shlex
import subprocess
from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from collections.abc import Sequence
from dataclasses import fields
from pathlib import Path

from wom_core.business.history.dates.period_grid import DATE_ORDERS
from wom_core.business.history.question import Question
from wom_core.business.history.read import File, Reading, read
from wom_core.business.history.read_options import LOSSES, MEANINGS, PER, ROLES, SEVERAL, Choices
from wom_core.business.history.record import TOP_LEVEL, History
from wom_core.business.history.sheets.encoding import read_file
from wom_core.cli.output import progress_line
from wom_core.errors import InputError
from wom_core.progress import silent

_HELP = {
    "demand": "'none' counts the rows",
    "event_id": "lines that share it count once",
    "amount": "gives the average sale",
}


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "files",
        nargs="+",
        type=Path,
        metavar="FILE",
        help="CSV, TSV, xlsx, xls or ods; several are joined by date",
    )

    add = parser.add_argument_group("columns", "Overrule the match, or say 'none'.").add_argument
    for role in ROLES:
        several = "several add up" if role in SEVERAL else _HELP.get(role)
        add(f"--{role.replace('_', '-')}", action="append", metavar="HEADING", help=several)
    add("--all-served", action="store_true", help="nobody was turned away")
    add("--unused", action="append", metavar="HEADING", help="a column that is to have no role")
    add(
        "--status-means",
        action="append",
        metavar="STATUS=MEANING",
        help=f"what one status means: {', '.join(MEANINGS)}",
    )
    add("--served-status", action="append", metavar="STATUS", help="one that counts as served")
    add(
        "--turned-away-status",
        action="append",
        metavar="STATUS",
        help="one that means there was no room",
    )
    add(
        "--losses",
        choices=LOSSES,
        help="why customers were lost; all-no-room includes cancellations",
    )
    add(
        "--no-other-ads",
        action="store_true",
        help="nothing was spent on dates that no report covers",
    )
    add("--paid-search", action=BooleanOptionalAction, help="whether spend follows clicks")
    add(
        "--full-spend",
        type=float,
        metavar="AMOUNT",
        help=f"the spend that is ad level 1 (default: the largest spend is level {TOP_LEVEL})",
    )

    add = parser.add_argument_group("periods", "A PERIOD may be a range, FIRST..LAST.").add_argument
    add("--site", metavar="NAME", help="read this site alone")
    add("--sum-sites", action="store_true", help="add all sites up")
    add("--sites-closed", action="store_true", help="those whose rows stop early have closed")
    add("--per", choices=PER, help="count events, or add rows up, by this period")
    add("--unit", choices=PER, help="how long a row is, where rows have no dates")
    add("--last", type=int, metavar="COUNT", help="keep this many of the latest periods")
    add("--leave-out", action="append", metavar="PERIOD", help="do not fit its demand")
    add("--ignore", action="append", metavar="PERIOD", help="do not read its figures at all")
    add("--country", metavar="CODE", help="whose public holidays apply, such as US or GB-SCT")
    add("--time-zone", metavar="ZONE", help="the firm's, such as Europe/Paris or UTC-8")
    add("--keep-zeros", action="store_true", help="a period without demand was open, not closed")
    add("--running-totals", action=BooleanOptionalAction, help="whether the counts accumulate")

    add = parser.add_argument_group("spelling").add_argument
    add("--sheet", metavar="NAME", help="of a workbook")
    add("--encoding", metavar="NAME", help="such as utf-8 or cp1252")
    add("--decimal", choices=[".", ","], metavar="MARK", help="'.' or ','")
    add("--dates", choices=DATE_ORDERS, help="the order of day, month and year")
    add("--year-starts", type=int, choices=range(1, 13), metavar="MONTH", help="of a fiscal year")


def history_from(options: Namespace, other_words: Sequence[str]) -> tuple[History, Reading]:
    """A refusal lists the answers. Any command that it suggests keeps the `other_words`."""
    files, flags = [File(path.name, read_file(path)) for path in options.files], vars(options)
    columns = {
        role: tuple(name for name in (names if role in SEVERAL else names[-1:]) if name != "none")
        for role in ROLES
        if (names := flags[role])
    }
    given = {
        each.name: tuple(value) if isinstance(value, list) else value
        for each in fields(Choices)
        if (value := flags.get(each.name)) is not None
    }
    given["status_means"] = dict(text.rpartition("=")[::2] for text in options.status_means or ())
    is_large = sum(len(file.data) for file in files) > 2**22
    progress = progress_line("Reading") if is_large else silent
    reading = read(files, Choices(columns=columns, **given), progress)  # type: ignore[arg-type]
    if reading.history is None:
        refusal = " Also: ".join(map(_with_its_flag, reading.problems))
        if reading.suggestion:
            words = ["wom", "fit", *map(str, options.files), *_words(reading.suggestion)]
            refusal += f" Try: {_typed([*words, *other_words])}"
        raise InputError(refusal)
    return reading.history, reading


def with_its_answers(question: Question) -> str:
    return question.with_answers(
        lambda changes: _typed(_words(Choices().changed(changes))) or "no flag"
    )


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _with_its_flag(problem: Question) -> str:
    option, words = problem.field or "", with_its_answers(problem)
    if not option or (_flag(option) in words and option != "time_zone"):
        return words
    return f"{words} {'Or use' if problem.answers else 'Use'} {_flag(option)}."


def _words(choices: Choices) -> list[str]:
    """The flags that make these choices."""
    usual, words = vars(Choices()), []
    chosen = {role: names or ("none",) for role, names in choices.columns.items()}
    chosen |= {
        n: value for n, value in vars(choices).items() if n != "columns" and value != usual[n]
    }
    chosen["status_means"] = tuple(map("=".join, choices.status_means.items()))
    for name, value in chosen.items():
        if isinstance(value, bool):
            words.append(_flag(name if value else f"no_{name}"))
            continue
        for text in map(str, value if isinstance(value, tuple) else [value]):
            words += [f"{_flag(name)}={text}"] if text.startswith("-") else [_flag(name), text]
    return words


def _typed(words: Sequence[str]) -> str:
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)
