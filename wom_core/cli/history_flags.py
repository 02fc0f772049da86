"""The flags that say how to read a history."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from wom_core.errors import InputError
from wom_core.files.sheets import read_sheet
from wom_core.files.text import read_file
from wom_core.history import TOP_LEVEL, History
from wom_core.reading import roles
from wom_core.reading.table import read_history, without


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="CSV, TSV or xlsx, with a row a period")
    columns = parser.add_argument_group("columns", "Overrule the match by heading, or say 'none'.")
    for role in roles.ROLES:
        columns.add_argument(f"--{role.replace('_', '-')}", metavar="HEADING")
    add(
        "--full-spend", type=float, metavar="AMOUNT",
        help=f"the spend that is ad level 1 (default: the largest spend is level {TOP_LEVEL})",
    )  # fmt: skip
    add("--decimal", choices=[".", ","], default="", metavar="MARK", help="'.' or ','")
    add(
        "--leave-out", action="append", default=[], metavar="PERIOD",
        help="do not fit this period, as the file spells it; may be repeated",
    )  # fmt: skip


def read(options: Namespace) -> tuple[History, dict[str, str]]:
    """The history, and the heading that filled each role."""
    sheet = read_sheet(read_file(options.file), roles.count_known)
    given = {role: name for role in roles.ROLES if (name := getattr(options, role)) is not None}
    chosen = {role: None if name == "none" else name for role, name in given.items()}
    try:
        matched = roles.match(sheet.headings, chosen)
        history = read_history(sheet, matched, options.decimal, options.full_spend)
    except InputError as error:
        flag = f" The flag is --{error.field.replace('_', '-')}." if error.field else ""
        raise InputError(f"{error}{flag}") from None
    return without(history, options.leave_out), matched
