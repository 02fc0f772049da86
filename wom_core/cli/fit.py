"""Fit a history: its calendar, and what advertising and turning customers away do to demand."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

import pandas as pd

from wom_core.business.beliefs.from_fit import WITH_HISTORY, business_from_fit
from wom_core.business.beliefs.from_history import fitted_to
from wom_core.business.fit.estimates import SUPPLIABLE
from wom_core.business.fit.fit import Fit, fit
from wom_core.business.history.read import Reading
from wom_core.business.history.read_options import SEVERAL
from wom_core.business.history.record import History
from wom_core.business.history.sheets.data_rows import named
from wom_core.business.wording.fit_words import ad_scale, calendar_in_words, findings
from wom_core.cli import history_flags
from wom_core.cli.output import print_json, print_warnings, printable, write_business
from wom_core.errors import InputError, quoted
from wom_core.model.scenario_text import VARIABLE
from wom_core.wording import count


def add_arguments(parser: ArgumentParser) -> None:
    history_flags.add_arguments(parser)
    add = parser.add_argument_group("the fit and its plan").add_argument
    add(
        "--set",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help=f"hold one of these at a known value: {', '.join(SUPPLIABLE)}",
    )
    add("--out", type=Path, metavar="FILE", help="write a business that the other commands read")
    add(
        "--answer",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help=f"for --out, in place of an assumed answer: {', '.join(WITH_HISTORY)}",
    )


def run(options: Namespace) -> None:
    supplied = dict(_pair("--set", "wom_weight=0.4", text) for text in options.set)
    answers = dict(
        ("capacity", None)
        if text == f"capacity={VARIABLE}"
        else _pair("--answer", "price=32", text)
        for text in options.answer
    )
    if answers and not options.out:
        raise InputError("--answer is for the business that --out writes. Give --out FILE too.")
    history, reading = history_flags.history_from(options, _other_words(options))
    if not options.json:
        _print_reading(history, reading)
    found = fit(history, supplied)
    if options.out:
        _write(found, answers, options.files, options.out)
    if options.json:
        _print_json(found, reading)
    else:
        _print(found)


def _other_words(options: Namespace) -> list[str]:
    """The flags that were given, but for those about reading."""
    given = {"--set": options.set, "--answer": options.answer, "--out": filter(None, [options.out])}
    words = [word for flag, texts in given.items() for text in texts for word in (flag, str(text))]
    return [*words, "--json"] if options.json else words


def _pair(flag: str, example: str, text: str) -> tuple[str, float]:
    name, _, value = text.partition("=")
    try:
        return name.strip(), float(value)
    except ValueError:
        raise InputError(f"{flag} needs NAME=VALUE, as in {example}, not {quoted(text)}.") from None


def _write(found: Fit, answers: dict[str, float | None], sources: list[Path], target: Path) -> None:
    if target.resolve() in [source.resolve() for source in sources]:
        raise InputError("--out would replace the history itself. Give another name.")
    business = business_from_fit(found, answers, fitted_to([source.name for source in sources]))
    write_business(business, target)
    print_warnings(business)
    needed = ("price", "capacity", "serving_cost", "capacity_cost", "ad_spend")
    if missing := [n for n in needed if getattr(business.answers, n) is None and n not in answers]:
        print(f"Give these with --answer: {' '.join(f'{n}=…' for n in missing)}", file=sys.stderr)


def _print_json(found: Fit, reading: Reading) -> None:
    history, coming = found.history, found.outlook()
    fields = ("value", "low", "high", "identified", "note")
    print_json(
        {
            "summary": history.summary,
            "questions": list(map(history_flags.with_its_answers, reading.doubts)),
            "rows": int(history.known.sum()),
            "beats_baseline": found.check.beats_baseline,
            "evidence": {name: each.verdict for name, each in found.evidence.items()},
            "estimates": {
                name: {field: getattr(estimate, field) for field in fields}
                for name, estimate in found.estimates.items()
            },
            "reputation_today": found.reputation_today,
            "calendar": [term.name for term in found.calendar],
            "market_index": coming.index.round(3).tolist(),
            "forecast": pd.DataFrame(
                {"demand": coming.demand, "low": coming.low, "high": coming.high}
            ),
            "forecast_errors": found.check.errors,
            "columns": {
                role: " + ".join(names) if role in SEVERAL else names[0]
                for role, names in reading.columns.items()
            },
            "unused_columns": reading.unused,
            "warnings": list(found.warnings.values()),
            "notes": [*history.notes, *ad_scale(found), *found.warnings.values()],
        }
    )


def _print_reading(history: History, reading: Reading) -> None:
    columns = [
        f"{role} = {' + '.join(map(quoted, names))}" for role, names in reading.columns.items()
    ]
    details = [f"{history.known.sum():,} periods. Columns: {', '.join(columns)}."]
    if reading.unused:
        details.append(f"Not used: {named([quoted(heading) for heading in reading.unused], 12)}.")
    lines = [history.summary, *(f"  {line}" for line in [*details, *history.notes])]
    lines += map(history_flags.with_its_answers, reading.doubts)
    print(*map(printable, lines), sep="\n", end="\n\n", flush=True)


def _print(found: Fit) -> None:
    for question, verdict, because in findings(found):
        print(f"{question} {verdict}.\n  {because}")
    for warning in found.warnings.values():
        print(f"Warning: {printable(warning)}")
    coming, calendar = found.outlook(1), calendar_in_words(found)
    (demand,), (low,), (high,) = coming.demand, coming.low, coming.high
    requests = f"{count(demand)} requests ({count(low)} to {count(high)}, nine times in ten)"
    print(
        f"\nDemand follows {calendar}." if calendar else "\nNo season or trend was found.",
        f"Next period: {requests if demand else 'closed'}.\n",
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
    print("--out FILE makes a plan's inputs of this, and says what it had to assume.")
    for line in ad_scale(found):
        print(printable(line))
