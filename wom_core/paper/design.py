"""The instances of the paper's study, drawn from its table of distributions.

docs/paper.md gives the choices made where the paper is silent.
"""

import math
from collections.abc import Mapping
from typing import Any, Literal

import numpy as np

from wom_core.model.parameters import IN_PAPER
from wom_core.model.scenario import Scenario, changed, valid_range

Mode = Literal["variable", "constant"]
MODES: tuple[Mode, ...] = ("variable", "constant")

_LONGEST_VARIABLE_HORIZON = 50
_COUNTS = ("periods", "market_size", "capacity")  # whole numbers throughout the paper
_ENDS = {name: described.study for name, described in IN_PAPER.items() if described.study}
# Those whose distribution depends on another parameter are drawn last.
_DRAW_ORDER = sorted(_ENDS, key=lambda name: any(isinstance(end, str) for end in _ENDS[name]))


def varied_in(mode: Mode) -> list[str]:
    """The twelve parameters that the study varies."""
    left_out = "capacity" if mode == "variable" else "capacity_cost"
    return [name for name in IN_PAPER if name != left_out]


def draw_base(random: np.random.Generator, mode: Mode) -> Scenario:
    """A scenario in which somebody would buy, as the paper assumes: u + p < m."""
    while True:
        values: dict[str, Any] = {"capacity": None}
        for name in _DRAW_ORDER:
            if name != "capacity" or mode == "constant":
                (values[name],) = _draw(random, name, *_distribution(name, mode, values), 1)
        scenario = Scenario(**values)
        if scenario.purchase_threshold < 1:
            return scenario


def draw_variants(
    random: np.random.Generator, base: Scenario, name: str, count: int
) -> list[Scenario]:
    """`base` with one parameter redrawn, from the part of its distribution that is valid."""
    least, most = _distribution(name, "constant" if base.capacity else "variable", vars(base))
    floor, ceiling = valid_range(base, name)
    values = _draw(random, name, max(least, floor), min(most, ceiling), count)
    return [changed(base, {name: value}) for value in values]


def _distribution(name: str, mode: Mode, values: Mapping[str, Any]) -> tuple[float, float]:
    least, most = (values[end] if isinstance(end, str) else end for end in _ENDS[name])
    return least, _LONGEST_VARIABLE_HORIZON if (name, mode) == ("periods", "variable") else most


def _draw(random: np.random.Generator, name: str, least: float, most: float, count: int) -> list:
    if name in _COUNTS:
        return random.integers(math.ceil(least), int(most), count, endpoint=True).tolist()
    return random.uniform(least, most, count).tolist()
