"""A map of two inputs with `grid`, against a loop of `solve` and `voi_parts`."""

from statistics import median
from typing import Any

import numpy as np

from benchmarks.measure import in_child, report, timed
from wom_core import Scenario, examples, grid, solve
from wom_core.analysis.sweeps import natural_range
from wom_core.model.scenario import changed

SIDE, EVERY = 101, 17  # the loop solves one cell in so many, spread over the whole map
_PEAK = """import numpy as np
from wom_core import examples, grid
grid(examples["noodle bar"], capacity=np.linspace(50, 1400, 101), wom_weight=np.linspace(0, 1, 101))
"""


def speed_up(s: Scenario, x: str, y: str) -> tuple[float, float]:
    """How many times as fast the grid is, and its seconds."""
    axes: dict[str, Any] = {name: np.linspace(*natural_range(s, name), SIDE) for name in (x, y)}
    seconds, table = timed(lambda: grid(s, **axes))
    cells = table[[x, y]].iloc[::EVERY].to_dict("records")
    loop, _ = timed(lambda: [solve(changed(s, cell)).voi_parts for cell in cells])
    return loop * len(table) / len(cells) / seconds, seconds


def main() -> None:
    for name, x, y in (
        ("new escape room", "capacity", "wom_weight"),
        ("noodle bar", "capacity", "wom_weight"),
        ("busy bistro", "price", "ad_resistance"),
    ):
        runs = [speed_up(examples[name], x, y) for _ in range(5)]
        ratio, seconds = map(median, zip(*runs, strict=True))
        report(f"101 x 101, {name}: over a loop", ratio, "x", least=20, note=f"{seconds:.2f} s")
    report("  peak memory", in_child(_PEAK)[1], " MB", most=500)
