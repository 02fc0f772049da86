"""Solve a scenario file at many values of one parameter."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from wom_core import limits
from wom_core.analysis.sweeps import evenly, natural_range, sweep
from wom_core.business.history.sheets.encoding import read_file
from wom_core.cli.output import print_json, print_table, print_warnings
from wom_core.errors import InputError
from wom_core.formats.business_file import load_business
from wom_core.model.parameters import PARAMETERS, parameter
from wom_core.model.plans import compress
from wom_core.model.scenario import Scenario
from wom_core.model.scenario_text import parse_value

_POINTS = 21


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="a scenario, as JSON")
    add("parameter", metavar="PARAMETER", help=f"one of: {', '.join(PARAMETERS)}")
    add("--from", dest="least", metavar="X", help="the first value (default: a natural range)")
    add("--to", dest="most", metavar="X", help="the last value")
    add("--points", type=int, metavar="N", help=f"how many values (default: {_POINTS})")
    add("--values", metavar="X,Y,...", help="these values, instead of a range")


def run(options: Namespace) -> None:
    business = load_business(read_file(options.file))
    scenario = business.scenario
    table = sweep(scenario, options.parameter, _values(scenario, options))
    print_warnings(business)
    if options.json:
        print_json(table)
    else:
        plans = ["aware_plan", "naive_plan"]
        table[plans] = table[plans].map(compress)
        print_table(table)


def _values(scenario: Scenario, options: Namespace) -> list:
    name = parameter(options.parameter).name
    if options.values is not None:
        if (options.least, options.most, options.points) != (None, None, None):
            raise InputError("Give either --values or a range (--from, --to, --points), not both.")
        return [parse_value(name, text) for text in options.values.split(",")]
    points = _POINTS if options.points is None else options.points
    if not 2 <= points <= limits.MAX_SWEEP_POINTS:
        raise InputError(f"--points must be from 2 to {limits.MAX_SWEEP_POINTS:,}.")
    least, most = (
        natural if given is None else parse_value(name, given)
        for given, natural in zip(
            (options.least, options.most), natural_range(scenario, name), strict=True
        )
    )
    if least is None or most is None or least > most:
        raise InputError("--from and --to must be numbers, with --from the smaller. Give both.")
    return evenly(name, least, most, points).tolist()
