"""Results go to standard output, and progress to standard error."""

import json
import math
import sys
import time
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from wom_core.business.record import Business, new_id
from wom_core.business.timeline import labels
from wom_core.formats.business_file import dump_business
from wom_core.formats.csv_export import decimals, replacing
from wom_core.progress import Progress


def print_json(result: Any) -> None:
    print(json.dumps(_plain(result), indent=2, allow_nan=False))


def _plain(value: Any) -> Any:
    """A table becomes a list of rows; a number that JSON cannot hold becomes null."""
    if isinstance(value, pd.DataFrame):
        value = value.to_dict("records")
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def printable(text: str) -> str:
    """A user's text without the control characters that a terminal would act on."""
    return "".join(character if character.isprintable() else " " for character in text)


def print_sentences(*sentences: str) -> None:
    """A line each, without the marks for bold, and then an empty one."""
    for sentence in filter(None, sentences):
        print(printable(sentence.replace("**", "")).replace("−", "-"))
    print()


def dated(table: pd.DataFrame, business: Business) -> pd.DataFrame:
    """With its dates as ISO text."""
    starts, unit = table["date"].to_numpy(), business.period
    return table.assign(date=labels(starts, unit)) if unit and business.start else table


def write_business(business: Business, target: Path) -> None:
    with replacing(target) as file:
        is_new = business.today and not business.id
        file.write(dump_business(replace(business, id=new_id()) if is_new else business))


def print_warnings(business: Business) -> None:
    for warning in business.warnings:
        print(warning, file=sys.stderr)


def print_table(table: pd.DataFrame) -> None:
    formats = {
        name: f"{{:,.{decimals(table[name])}f}}".format for name in table.select_dtypes("float")
    }
    print(table.to_string(index=False, formatters=formats, na_rep="-"))


def progress_line(label: str, after: float = 0) -> Progress:
    """Rewrites one line on a terminal; elsewhere it writes a line for each tenth.

    It stays silent for the first `after` seconds.
    """
    started, shown = time.monotonic(), 0
    steps = 100 if sys.stderr.isatty() else 10

    def report(share: float) -> None:
        nonlocal shown
        if int(share * steps) > shown and time.monotonic() - started >= after:
            shown = int(share * steps)
            left = (time.monotonic() - started) * (1 - share) / share
            end = "\r" if steps == 100 and share < 1 else "\n"
            print(f"{label}: {share:4.0%}, about {left:.0f} s left  ", end=end, file=sys.stderr)

    return report
