"""Estimate the model from a history of demand and service."""

from argparse import ArgumentParser, Namespace

import pandas as pd

from wom_core.cli import history_flags
from wom_core.cli.output import print_json
from wom_core.errors import InputError, quoted
from wom_core.fitting.fit import ENTRIES, Fit, fit


def add_arguments(parser: ArgumentParser) -> None:
    history_flags.add_arguments(parser)
    add = parser.add_argument
    add(
        "--set", action="append", default=[], metavar="NAME=VALUE",
        help=f"hold one of these at a known value: {', '.join(ENTRIES)}",
    )  # fmt: skip


def run(options: Namespace) -> None:
    history, matched = history_flags.read(options)
    found = fit(history, tuple(map(_setting, options.set)))
    (_print_json if options.json else _print)(found, matched)


def _setting(text: str) -> tuple[str, float]:
    name, _, value = text.partition("=")
    try:
        return name.strip(), float(value)
    except ValueError:
        raise InputError(
            f"--set needs NAME=VALUE, as in wom_weight=0.4, not {quoted(text)}."
        ) from None


def _print_json(found: Fit, matched: dict[str, str]) -> None:
    fields = ("value", "low", "high", "identified", "note")
    print_json(
        {
            "rows": len(found.used),
            "beats_baseline": found.check.beats_baseline,
            "estimates": {
                name: {field: getattr(estimate, field) for field in fields}
                for name, estimate in found.estimates.items()
            },
            "reputation_today": found.reputation_today,
            "forecast_errors": found.check.errors,
            "columns": matched,
            "notes": list(found.curve.history.notes),
        }
    )


def _print(found: Fit, matched: dict[str, str]) -> None:
    check, errors = found.check, found.check.errors
    print(
        "The model forecasts this history clearly better than simple guesses."
        if check.beats_baseline
        else "The model does NOT clearly beat simple guesses on this history. Do not rely on it."
    )
    print(
        f"Mean error on the last {len(check.held_out)} periods: model {errors['model']:,.1f}, "
        f"the mean {errors['mean']:,.1f}, the last value {errors['last_value']:,.1f}.\n"
    )
    rows = [
        (
            name,
            f"{e.value:,.6g}" if e.supplied else f"{e.value:,.4g}" if e.identified else "unknown",
            "" if e.low is None else f"{e.low:,.4g} to {e.high:,.4g}",
            e.note,
        )
        for name, e in found.estimates.items()
    ]
    print(pd.DataFrame(rows, columns=["", "estimate", "90% interval", ""]).to_string(index=False))
    if not all(e.identified or e.supplied for e in found.estimates.values()):
        print("If you know an unknown value, supply it with --set NAME=VALUE.")
    print(f"\nReputation today: {found.reputation_today:.2f}")
    columns = ", ".join(f"{role} = {quoted(heading)}" for role, heading in matched.items())
    print(f"{len(found.used):,} rows. Columns: {columns}.", *found.curve.history.notes, sep="\n")
