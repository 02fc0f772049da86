"""Rerun the paper's study: 120,000 instances by default."""

import signal
import warnings
from argparse import ArgumentParser, Namespace
from collections.abc import Mapping
from contextlib import nullcontext
from pathlib import Path
from typing import Any

import pandas as pd

from wom_core.cli.output import print_json, print_table, progress_line
from wom_core.errors import InputError
from wom_core.formats.csv_export import replacing
from wom_core.paper.rule_and_balance import BALANCES, ENOUGH, MUCH
from wom_core.paper.split import GROUPS, NOTABLE
from wom_core.paper.study import Design, study_chunks
from wom_core.paper.verdicts import LEVEL, SUMMARY_COLUMNS, Summary, Tested, summarise

# For each finding of ours, a heading and a label for each of its figures.
_FINDINGS = {
    "voi_parts": (
        "What mean VoI is made of",
        "looking ahead, in points",
        "knowing word of mouth, in points",
        "word of mouth's share of the two, in %",
        f"% of instances with a VoI above {NOTABLE}% in which it is the larger part",
    ),
    "simple_rule": (
        f"The best simple rule, where VoI is above {NOTABLE}%",
        f"% of instances in which it earns {ENOUGH}% of the best or more",
        "mean % of the gap that it closes",
    ),
    "balance": (
        "Word of mouth's part by the balance, under constant capacity",
        "% of the profitable instances",
        f"% of these in which it is over {MUCH} points",
        "% of all of its points",
    ),
}


def add_arguments(parser: ArgumentParser) -> None:
    add, full = parser.add_argument, Design()
    add("--out", type=Path, metavar="FILE.csv", help="write a row for each instance")
    for flag, default, meaning in (
        ("--bases", full.bases, "base scenarios for each capacity mode"),
        ("--values", full.values, "values of each parameter"),
        ("--seed", full.seed, "the seed of the draws"),
    ):
        add(flag, type=int, default=default, metavar="N", help=f"{meaning} (default: {default})")
    add("--workers", type=int, metavar="N", help="processes (default and most: one for each core)")


def run(options: Namespace) -> None:
    from joblib import cpu_count

    design = Design(options.bases, options.values, options.seed)
    if options.workers is not None and options.workers < 1:
        raise InputError("--workers must be at least 1.")
    workers = min(options.workers or cpu_count(), cpu_count())
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that it tidies up too
    warnings.filterwarnings("ignore", module="joblib")  # on an interrupt it counts lost tasks
    kept: list[pd.DataFrame] = []
    with replacing(options.out) if options.out else nullcontext() as file:
        for chunk in study_chunks(design, workers, progress_line("Solving")):
            if file:
                chunk.to_csv(file, index=False, header=not kept)
            kept.append(chunk[SUMMARY_COLUMNS])
    summary = summarise(pd.concat(kept, ignore_index=True), design)
    (_print_json if options.json else _print)(summary)


def _print_json(summary: Summary) -> None:
    modes = {
        mode: {
            "mean_voi_percent": found.mean_voi._asdict(),
            "naive_stays_out_percent": found.naive_stays_out._asdict(),
            "swings": found.swings.to_dict("index"),
        }
        for mode, found in summary.findings.items()
    }
    totals = {"instances": summary.instances, "proven": summary.proven}
    with_f, without = (mean._asdict() for mean in summary.by_state_f)
    ours = _as_json(summary.our_own) | {"voi_with_f": with_f, "voi_without_f": without}
    parts = {
        key: {
            group: {name: figure._asdict() for name, figure in found._asdict().items()}
            for group, found in groups.items()
        }
        for key, groups in _ours(summary).items()
    }
    claims = list(map(_as_json, summary.claims))
    print_json(totals | modes | parts | {"claims": claims, "our_own": ours})


def _ours(summary: Summary) -> dict[str, Mapping[Any, Any]]:
    return {"voi_parts": summary.splits, "simple_rule": summary.rules, "balance": summary.balances}


def _as_json(tested: Tested) -> dict[str, object]:
    return tested._asdict() | {"estimate": tested.estimate._asdict()}


def _print(summary: Summary) -> None:
    print(f"{summary.instances:,} instances, {summary.proven:,} proven optimal.")
    for mode, found in summary.findings.items():
        print(
            f"\n{mode.capitalize()} capacity. Where the aware firm profits, mean VoI is "
            f"{found.mean_voi.value:.1f}% and the naive firm stays out "
            f"{found.naive_stays_out.value:.1f}% of the time.\n"
            "Swing in VoI, in points, with its 95% interval:"
        )
        print_table(found.swings.rename(columns={"value": "swing"}).reset_index(names="parameter"))
    _print_our_findings(summary)
    print(f"\nThe paper's claims as we read them, each with its {LEVEL}% interval:")
    for tested in (*summary.claims, summary.our_own):
        value, low, high = tested.estimate
        why = f" No verdict: {tested.withheld}." if tested.withheld else ""
        print(f"  {tested.verdict:<10}{tested.claim} ({tested.place})")
        print(f"  {'':<10}{tested.reading}: {value:.3g} ({low:.3g} to {high:.3g}).{why}")


def _print_our_findings(summary: Summary) -> None:
    for key, groups in _ours(summary).items():
        heading, *labels = _FINDINGS[key]
        print(f"\n{heading}, with 95% intervals. This is ours, not the paper's.")
        for group, found in groups.items():
            print(f"  {(GROUPS | BALANCES)[group]}")
            for label, (value, low, high) in zip(labels, found, strict=True):
                figure = "no data" if pd.isna(value) else f"{value:.1f} ({low:.1f} to {high:.1f})"
                print(f"    {label}: {figure}")
