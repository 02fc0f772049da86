"""Run the named benchmarks, or all of them. The exit status is 1 if a target is missed."""

import argparse
import importlib
import sys

from benchmarks import measure

PARTS = ("solver", "study", "stress", "fitting", "latency", "load")

parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
parser.add_argument("parts", nargs="*", help=f"any of: {', '.join(PARTS)}")
parts = parser.parse_args().parts or PARTS
if unknown := set(parts) - set(PARTS):
    parser.error(f"no benchmark is called {', '.join(unknown)}; choose from {', '.join(PARTS)}")
for part in parts:
    print(f"\n{part}", flush=True)
    importlib.import_module(f"benchmarks.{part}").main()
sys.exit(bool(measure.missed))
