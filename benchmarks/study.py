"""The full study against solving its instances one by one."""

import tempfile
from collections import defaultdict
from pathlib import Path
from statistics import mean

from benchmarks import reference
from benchmarks.measure import in_child, report, timed
from wom_core import Scenario
from wom_core.paper.design import MODES
from wom_core.paper.study import Design, instances, run_study

SAMPLE = 2  # instances timed for each capacity mode and horizon


def one_by_one(design: Design) -> float:
    """Estimated seconds, from a sample stratified by mode and horizon."""
    strata: dict[tuple[str, int], list[Scenario]] = defaultdict(list)
    for mode in MODES:
        for base in range(design.bases):
            for _, scenario in instances(design, mode, base):
                strata[mode, scenario.periods].append(scenario)
    total = 0.0
    for (kind, _), members in strata.items():
        method = reference.best_switch if kind == "variable" else reference.enumerate_best
        sample = members[:: max(1, len(members) // SAMPLE)][:SAMPLE]
        total += len(members) * mean(timed(method, s)[0] for s in sample)
    return total


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        command = ["study", "--out", str(Path(folder) / "study.csv")]
        seconds, peak, _ = in_child(f"from wom_core.cli import main; exit(main({command}))")
    slow = one_by_one(Design())
    note = f"{seconds:.0f} s against {slow / 3600:.1f} h"
    report("wom study --out: faster than one by one", slow / seconds, "x", least=300, note=note)
    report("wom study --out: peak memory, with workers", peak, " MB", most=1000)
    run_study(Design(bases=2, values=3))  # imports
    small, large = (timed(run_study, Design(bases=bases))[0] for bases in (20, 200))
    note = f"{small:.1f} s and {large:.1f} s, one worker"
    report("Time for ten times the instances", large / small, "x", most=12, note=note)
