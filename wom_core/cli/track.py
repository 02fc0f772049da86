"""Learn from what really happened, and say what to do next."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from wom_core.business.history.sheets.encoding import read_file
from wom_core.business.planner.track import track
from wom_core.business.wording import plan_words, track_words
from wom_core.cli import advise
from wom_core.cli.output import dated, print_json, print_sentences, print_table, write_business
from wom_core.errors import InputError
from wom_core.formats.business_file import load_business

_RESULTS = ("period", "reputation", "advertising", "ad_spend", "drifted", "miss", "notes")


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="a business or a scenario, as JSON")
    add(
        "actuals",
        type=Path,
        nargs="?",
        metavar="ACTUALS",
        help="a row a period: requests, and any of date, served, ad spend, price and capacity",
    )
    add("--out", type=Path, metavar="FILE", help="write the business with its actuals")


def run(options: Namespace) -> None:
    if options.out and options.actuals and options.out.resolve() == options.actuals.resolve():
        raise InputError("--out would replace the actuals themselves. Give another name.")
    tracking = track(load_business(read_file(options.file)), options.actuals)
    business = tracking.business
    if options.out:
        write_business(business, options.out)
    table = dated(tracking.table, business)
    if options.json:
        results = {name: getattr(tracking, name) for name in _RESULTS}
        if tracking.renewed:
            board = dated(tracking.scoreboard, business)
            results |= {"advice": advise.as_json(tracking.advice), "scoreboard": board}
        print_json(results | {"table": table, "warnings": business.warnings})
        return
    print_sentences(track_words.headline(tracking))
    if tracking.renewed:
        print_sentences(*track_words.doubts(tracking).values(), track_words.score(tracking))
        print_sentences(plan_words.headline(tracking.advice), *track_words.what_changed(tracking))
        table = table.drop(columns="reputation")
    else:
        print_sentences(track_words.reputation(tracking))
    print_table(table.head(tracking.period).dropna(axis=1, how="all"))
    print()
    print_sentences(*tracking.notes, *business.warnings)
