"""The `wom` command. Bad input gives one line on standard error and exit status 2."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from wom_core import __version__
from wom_core.cli import advise, dashboard, fit, solve, study, sweep, track
from wom_core.errors import InputError

_COMMANDS = {
    "solve": solve,
    "sweep": sweep,
    "study": study,
    "fit": fit,
    "advise": advise,
    "track": track,
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See '{self.prog} --help'.")


def _parser() -> _Parser:
    parser = _Parser(
        prog="wom",
        description="Plan advertising and capacity when word of mouth drives demand.",
        epilog="With no command, wom opens the dashboard. Streamlit's flags, such as "
        "--server.port 8600, pass through.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"wom {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, module in _COMMANDS.items():
        summary = (module.__doc__ or "").splitlines()[0]
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        module.add_arguments(command)
        command.add_argument("--json", action="store_true", help="print the result as JSON")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    if not words or (words[0].startswith("--") and "." in words[0].split("=")[0]):
        dashboard.launch(words)
        return 0
    if isinstance(sys.stdout, io.TextIOWrapper):  # not every console has Greek letters
        sys.stdout.reconfigure(errors="replace")
    try:
        options = _parser().parse_args(words)
        _COMMANDS[options.command].run(options)
        sys.stdout.flush()
    except InputError as error:
        print(f"wom: {' '.join(str(error).split())}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("\nwom: interrupted.", file=sys.stderr)
        return 130
    except BrokenPipeError:  # as in `wom … | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0
