"""The flags that say how to read a history."""

from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from dataclasses import fields
from pathlib import Path

from wom_core.business.history.dates.period_grid import DATE_ORDERS
from wom_core.business.history.read import Reading, read
from wom_core.business.history.read_options import PER, ROLES, Choices
from wom_core.business.history.record import TOP_LEVEL, History
from wom_core.business.history.sheets.encoding import read_file
from wom_core.cli.output import progress_line
from wom_core.errors import InputError
from wom_core.progress import silent

# Where a problem has more than one way on. Otherwise it is the flag of the same name.
_FLAGS = {
    "served": "--served or --all-served",
    "status": "--status or --all-served",
    "site": "--site or --sum-sites",
    "last": "--last, --ignore or --per",
}


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="CSV, TSV, xlsx, xls or ods")

    add = parser.add_argument_group("columns", "Overrule the match, or say 'none'.").add_argument
    for role in ROLES:
        several = "several add up" if role == "ad_spend" else None
        add(f"--{role.replace('_', '-')}", action="append", metavar="HEADING", help=several)
    add("--all-served", action="store_true", help="nobody was turned away")
    add("--served-status", action="append", metavar="STATUS", help="one that counts as served")
    add(
        "--full-spend",
        type=float,
        metavar="AMOUNT",
        help=f"the spend that is ad level 1 (default: the largest spend is level {TOP_LEVEL})",
    )

    add = parser.add_argument_group("periods", "A PERIOD may be a range, FIRST..LAST.").add_argument
    add("--site", metavar="NAME", help="read this site alone")
    add("--sum-sites", action="store_true", help="add all sites up")
    add("--per", choices=PER, help="count events, or add rows up, by this period")
    add("--unit", choices=PER, help="how long a row is, where rows have no dates")
    add("--last", type=int, metavar="COUNT", help="keep this many of the latest periods")
    add("--leave-out", action="append", metavar="PERIOD", help="do not fit its demand")
    add("--ignore", action="append", metavar="PERIOD", help="do not read its figures at all")
    add("--country", metavar="CODE", help="whose public holidays apply, such as GB or US")
    add("--keep-zeros", action="store_true", help="a period without demand was open, not closed")
    add("--running-totals", action=BooleanOptionalAction, help="whether the counts accumulate")

    add = parser.add_argument_group("spelling").add_argument
    add("--sheet", metavar="NAME", help="of a workbook")
    add("--encoding", metavar="NAME", help="such as utf-8 or cp1252")
    add("--decimal", choices=[".", ","], metavar="MARK", help="'.' or ','")
    add("--dates", choices=DATE_ORDERS, help="the order of day, month and year")
    add("--year-starts", type=int, choices=range(1, 13), metavar="MONTH", help="of a fiscal year")


def history_from(options: Namespace) -> tuple[History, Reading]:
    data, flags = read_file(options.file), vars(options)
    columns = {
        role: tuple(
            name for name in (names if role == "ad_spend" else names[-1:]) if name != "none"
        )
        for role in ROLES
        if (names := flags[role])
    }
    given = {
        each.name: tuple(value) if isinstance(value, list) else value
        for each in fields(Choices)
        if (value := flags.get(each.name)) is not None
    }
    is_large = len(data) > 2**22
    progress = progress_line("Reading") if is_large else silent
    reading = read(data, Choices(columns=columns, **given), progress)  # type: ignore[arg-type]
    if reading.history is None:
        option = reading.problem and reading.problem.field
        flag = f" Use {_FLAGS.get(option, '--' + option.replace('_', '-'))}." if option else ""
        raise InputError(f"{reading.problem}{flag}")
    return reading.history, reading
