"""Solve a scenario file for the aware, the far-sighted and the naive firm."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

import pandas as pd

from wom_core.business.history.sheets.encoding import read_file
from wom_core.business.record import Business
from wom_core.cli.output import print_json, print_table, printable
from wom_core.formats.business_file import about, load_business
from wom_core.formats.csv_export import replacing
from wom_core.formats.links import about_to_query, to_query
from wom_core.model.outcome import Outcome, Result
from wom_core.model.parameters import in_use
from wom_core.model.plans import compress
from wom_core.model.scenario import nobody_buys
from wom_core.solver.simple_rule import SimpleRule, simple_rule, verdict
from wom_core.solver.solve import solve

_COLUMNS = ["period", "advertising", "reputation", "demand", "served", "fill_rate", "profit"]


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a scenario, as JSON")
    parser.add_argument(
        "--html",
        type=Path,
        nargs="?",
        const=Path("report.html"),
        metavar="OUT",
        help="also write the first screen as one file that works offline (default: report.html)",
    )


def run(options: Namespace) -> None:
    business = load_business(read_file(options.file))
    result = solve(business.scenario)
    rule = simple_rule(business.scenario)
    if options.html:
        _write_report(business, result, options.html)
    known = {"business": about(business), "warnings": business.warnings}
    if options.json:
        print_json(
            {
                "scenario": in_use(vars(result.scenario)),
                "aware": _as_json(result.aware),
                "naive": _as_json(result.naive),
                "far_sighted": _as_json(result.far_sighted),
                "simple_rule": vars(rule) | {"words": verdict(rule, result.aware.profit)},
                "voi_percent": result.voi_percent,
                "voi_parts": result.voi_parts,
                "proven_optimal": result.proven_optimal,
                "upper_bound": result.upper_bound,
                **(known if business != Business(scenario=business.scenario) else {}),
            }
        )
    else:
        _print(result, rule, business)


def _write_report(business: Business, result: Result, target: Path) -> None:
    from wom_ui.explore.exports.report import report

    query = to_query(vars(business.scenario)) | about_to_query(business)
    with replacing(target) as file:
        file.write(report(business, result, f"http://127.0.0.1:8501/?{urlencode(query)}"))
    print(f"Wrote {printable(str(target))}.", file=sys.stderr)


def _as_json(outcome: Outcome) -> dict[str, Any]:
    return {name: getattr(outcome, name) for name in ("plan", "profit", "operates", "table")}


def _print(result: Result, rule: SimpleRule, business: Business) -> None:
    if heading := ". ".join(filter(None, [business.name, business.terms.in_words])):
        print(f"{printable(heading)}\n")
    print(f"{verdict(rule, result.aware.profit)}\n")
    firms = {"aware": result.aware, "far-sighted": result.far_sighted, "naive": result.naive}
    rows = [
        (firm, outcome.profit, "yes" if outcome.operates else "no", compress(outcome.plan))
        for firm, outcome in firms.items()
    ]
    print_table(pd.DataFrame(rows, columns=["firm", "profit", "operates", "plan"]))
    print(f"\nValue of information: {result.voi_percent:.1f}%")
    parts = result.voi_parts
    print(f"Looking ahead is worth {parts['foresight']:,.2f} (far-sighted less naive).")
    print(f"Knowing word of mouth is worth {parts['word_of_mouth']:,.2f} (aware less far-sighted).")
    if fault := nobody_buys(result.scenario):
        print(f"{fault} For a real business, start from My business in the dashboard, or wom fit.")
    if result.proven_optimal:
        print("The aware plan is proven optimal.")
    else:
        print(f"The aware plan is the best found. No plan earns over {result.upper_bound:,.2f}.")
    for warning in business.warnings:
        print(warning)
    for firm, outcome in firms.items():
        print(f"\nThe {firm} firm")
        print_table(outcome.table[_COLUMNS])
