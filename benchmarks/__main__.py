"""Run the named benchmarks, or all of them. The exit status is 1 if a target is missed."""

import argparse
import importlib
import sys
from pathlib import Path

from benchmarks import measure

PARTS = (
    "solver",
    "uneven",
    "seasons",
    "horizons",
    "grid",
    "study",
    "stress",
    "advice",
    "own_problem",
    "sentences",
    "tracking",
    "scenario_advice",
    "fitting",
    "reading",
    "public",
    "latency",
    "visits",
    "load",
    "small_host",
    "room",
)

parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
parser.add_argument("parts", nargs="*", help=f"any of: {', '.join(PARTS)}")
parser.add_argument("--histories", type=Path, metavar="FOLDER", help="the files of the part public")
options = parser.parse_args()
parts = options.parts or PARTS
if unknown := set(parts) - set(PARTS):
    parser.error(f"no benchmark is called {', '.join(unknown)}; choose from {', '.join(PARTS)}")
for part in parts:
    print(f"\n{part}", flush=True)
    main = importlib.import_module(f"benchmarks.{part}").main
    if part != "public":
        main()
    elif options.histories:
        main(options.histories)
    else:
        print("Skipped: give --histories FOLDER.")
sys.exit(bool(measure.missed))
