"""The `wom` command."""

import sys

from wom_core.cli.dashboard import launch


def main() -> None:
    launch(sys.argv[1:])
