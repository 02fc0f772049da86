"""Rerun the paper's study: 120,000 instances by default."""

import signal
import warnings
from argparse import ArgumentParser, Namespace
from contextlib import nullcontext
from pathlib import Path

import pandas as pd

from wom_core.cli.output import print_json, print_table, progress_line
from wom_core.errors import InputError
from wom_core.files.export import replacing
from wom_core.paper.claims import SUMMARY_COLUMNS, Summary, summarise
from wom_core.paper.study import Design, study_chunks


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
    summary = summarise(pd.concat(kept, ignore_index=True))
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
    claims = [{"claim": claim.says, "verdict": claim.verdict} for claim in summary.claims]
    print_json(
        {"instances": summary.instances, "proven": summary.proven, **modes, "claims": claims}
    )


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
    print("\nThe paper's claims against this run:")
    for claim in summary.claims:
        print(f"  {claim.verdict:<10}{claim.says}")
