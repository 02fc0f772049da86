"""Advise on capacity, advertising and price, with reasons and a range."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from wom_core.business.history.sheets.encoding import read_file
from wom_core.business.levers import AMOUNTS, LEVERS, STAFFING
from wom_core.business.planner.advise import advise
from wom_core.business.planner.result import Advice
from wom_core.business.wording import plan_words, reasons, side_by_side, small_print
from wom_core.cli.output import (
    dated,
    print_json,
    print_sentences,
    print_table,
    progress_line,
    write_business,
)
from wom_core.errors import InputError, quoted
from wom_core.formats.business_file import load_business
from wom_core.model.parameters import in_use


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="a business or a scenario, as JSON")
    add("--lock", action="append", choices=LEVERS, help="leave this lever as it is")
    add(
        "--bound",
        action="append",
        default=[],
        metavar="NAME=LEAST..MOST",
        help=f"the limits of one of: {', '.join(AMOUNTS)}",
    )
    add("--budget", type=float, metavar="AMOUNT", help="the most to spend on ads in all")
    add("--max-campaigns", type=int, metavar="COUNT", help="the most periods with a campaign")
    add("--staffing", action="append", choices=STAFFING, help="a kind of capacity to consider")
    add("--no-trials", action="store_true", help="try out no prices or ad spends")
    add("--out", type=Path, metavar="FILE", help="write the business that follows the advice")


def run(options: Namespace) -> None:
    advice = advise(
        load_business(read_file(options.file)),
        lock=options.lock,
        bounds=dict(map(_bound, options.bound)),
        budget=options.budget,
        max_campaigns=options.max_campaigns,
        staffing=options.staffing,
        trials=False if options.no_trials else None,
        progress=progress_line("Advising", after=2),
    )
    if options.out:
        write_business(advice.business, options.out)
    if options.json:
        print_json(as_json(advice))
    else:
        _print(advice)


def _bound(text: str) -> tuple[str, tuple[float, float]]:
    name, _, ends = text.partition("=")
    try:
        least, most = map(float, ends.split(".."))
    except ValueError:
        raise InputError(
            f"--bound needs NAME=LEAST..MOST, as in price=30..36, not {quoted(text)}."
        ) from None
    return name.strip(), (least, most)


def as_json(advice: Advice) -> dict[str, object]:
    names = ("expected_profit", "bad_case", "current_profit", "gain_range", "levers", "held_back")
    return {
        "summary": plan_words.headline(advice).replace("**", ""),
        "scenario": in_use(vars(advice.scenario)),
        **{name: getattr(advice, name) for name in names},
        "depends_on": advice.depends_on,
        "schedule": dated(advice.schedule, advice.business),
        "week": advice.advised.setting.week,
        "reasons": [reason.replace("**", "") for reason in reasons.all_reasons(advice)],
        "risks": [risk.replace("**", "") for risk in small_print.risks(advice)],
        "assumptions": small_print.assumptions(advice),
        "warnings": advice.business.warnings,
    }


def _print(advice: Advice) -> None:
    print_sentences(advice.business.name, plan_words.headline(advice), plan_words.held_back(advice))
    print_sentences(*reasons.all_reasons(advice))
    schedule = dated(advice.schedule, advice.business).dropna(axis=1)
    if advice.belief:
        schedule = schedule.drop(columns=["advertising", "campaign_chance", *advice.invented])
    if advice.source.has_costs:
        print(side_by_side.levers(advice).to_string(index=False), end="\n\n")
    for table in (side_by_side.week(advice), side_by_side.remedies(advice)):
        if len(table):
            print(table.to_string(index=False), end="\n\n")
    print_table(schedule)
    print()
    print_sentences(*small_print.risks(advice))
    print_sentences(*small_print.assumptions(advice), small_print.method(advice))
