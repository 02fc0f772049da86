"""Profit and the value of information as one parameter varies."""

from collections.abc import Iterable, Sequence
from itertools import islice, pairwise
from typing import Any

import numpy as np
import pandas as pd

from wom_core import limits
from wom_core.errors import InputError, quoted
from wom_core.model.arrays import Floats
from wom_core.model.outcome import Result, with_far_sighted
from wom_core.model.parameters import PARAMETERS, field
from wom_core.model.scenario import Scenario, changed, valid_range
from wom_core.model.seasons import peak_need
from wom_core.progress import Progress, silent, within
from wom_core.solver.effort import Effort
from wom_core.solver.solve import solve_many
from wom_core.theory.bands import bands_by_period, states_in

SPLIT_COLUMNS = ["far_sighted_profit", "foresight_percent", "word_of_mouth_percent"]

_FIRST_POINTS = 97
_JUMP = 0.02  # a step of more than this share of a curve's height may be a jump
_ZOOMS, _STEPS_ZOOMED, _PIECES = 2, 10, 6
CURVE_POINTS = _FIRST_POINTS + 1 + _ZOOMS * _STEPS_ZOOMED * (_PIECES - 1)  # at most


def sweep(
    scenario: Scenario,
    name: str,
    values: Iterable[float],
    *,
    effort: Effort = "full",
    progress: Progress = silent,
) -> pd.DataFrame:
    """Solve the scenario at each value of one parameter: a row a value, losses shown as 0.

    `progress` is called with the share that is done.
    """
    scenarios = [changed(scenario, {name: value}) for value in values_of(name, values)]
    return results_table(solve_many(scenarios, effort, progress), [name])


def values_of(name: str, values: Iterable[Any]) -> list[Any]:
    """Of one input, in a sweep or a grid."""
    described, most = field(name), limits.MAX_SWEEP_POINTS
    if not isinstance(values, Iterable) or isinstance(values, str):
        raise described.error(f"needs a list of values, as in [1, 2], not {quoted(values)}.")
    if len(chosen := list(islice(values, most + 1))) > most:
        raise InputError(f"A sweep takes at most {most:,} values of an input. Give fewer.")
    return chosen


def results_table(results: Sequence[Result], inputs: Sequence[str] = ()) -> pd.DataFrame:
    return pd.DataFrame(
        {
            **{name: [getattr(r.scenario, name) for r in results] for name in inputs},
            "aware_profit": [r.aware.earned for r in results],
            "naive_profit": [r.naive.earned for r in results],
            "voi_percent": [r.voi_percent for r in results],
            "states": [states_in(bands_by_period(r.scenario)) for r in results],
            "aware_plan": [r.aware.plan for r in results],
            "naive_plan": [r.naive.plan for r in results],
            "proven_optimal": [r.proven_optimal for r in results],
        }
    )


def split_table(results: Sequence[Result]) -> pd.DataFrame:
    """The far-sighted firm's profit, and the two parts that add up to `voi_percent`."""
    table = pd.DataFrame(
        [result.voi_parts for result in with_far_sighted(results)],
        columns=["foresight", "word_of_mouth"],
    )
    shares = table.div([r.aware.earned or np.inf for r in results], axis=0).mul(100)
    shares.insert(0, "far_sighted", [r.far_sighted.earned for r in results])
    return shares.set_axis(SPLIT_COLUMNS, axis=1)


def natural_range(scenario: Scenario, name: str) -> tuple[float, float]:
    """A range worth looking at: valid throughout, and with the current value inside."""
    s, value = scenario, getattr(scenario, name)
    least, most, _ = PARAMETERS[name].slider
    if name == "capacity":
        least, most = most_demand(s) / 100, ample_capacity(s, most_demand(s))
    elif name == "price":
        least, most = 0, s.reputation_value - s.reservation_utility
    elif name == "reservation_utility":
        least, most = 0, s.reputation_value - s.price
    elif name in ("capacity_cost", "serving_cost"):
        least, most = 0, s.price
    elif name == "reputation_value":
        least, most = s.price + s.reservation_utility, 2 * value
    elif name in ("market_size", "ad_cost") and value:
        least, most = value / 10, value * 3
    elif name == "periods":
        most = max(25, value)
    if value is not None:
        least, most = min(least, value), max(most, value if most >= value else value * 1.25)
    floor, ceiling = valid_range(s, name)
    least = least if least < ceiling else ceiling / 100
    return max(least, floor), min(most, ceiling)


def most_demand(scenario: Scenario) -> float:
    """In the busiest period, at a perfect reputation; never under a twentieth of the market."""
    return peak_need(scenario) * max(1 - scenario.purchase_threshold, 0.05)


def ample_capacity(scenario: Scenario, demand: float) -> float:
    """More than is worth having for this demand. Peaks in demand call for more to spare."""
    return max(min(demand * 1.25 * 100**scenario.unevenness, scenario.market_size), demand * 1.25)


def evenly(name: str, least: float, most: float, count: int) -> Floats:
    values = np.linspace(least, most, count)
    return np.unique(values.round() if PARAMETERS[name].whole else values)


def curve(
    scenario: Scenario, name: str, least: float, most: float, progress: Progress = silent
) -> pd.DataFrame:
    """A sweep for drawing, with extra points where a curve moves fast, and `split_table`."""
    values = evenly(name, least, most, _FIRST_POINTS)
    current = getattr(scenario, name)
    if current is not None and least <= current <= most:
        values = np.union1d(values, [current])
    results: list[Result] = []
    zooms = 0 if PARAMETERS[name].whole else _ZOOMS
    shares = [0, *np.linspace(0.5, 1, zooms + 1)]
    for start, end in pairwise(shares):
        scenarios = [changed(scenario, {name: value}) for value in values]
        results += solve_many(scenarios, "sketch", within(progress, start, end))
        results.sort(key=lambda result: getattr(result.scenario, name))
        if not len(values := _closer(results, name)):
            break
    return results_table(results, [name]).join(split_table(results))


def _closer(results: list[Result], name: str) -> Floats:
    """More values inside the largest steps of profit and of the value of information."""
    x = [getattr(result.scenario, name) for result in results]
    heights = np.array([(r.aware.earned, r.naive.earned, r.voi_percent) for r in results])
    top = max(heights[:, 0].max(), 1e-300)
    size = (np.abs(np.diff(heights, axis=0)) / (top, top, 100)).max(axis=1)
    large = [i for i in np.argsort(-size, kind="stable")[:_STEPS_ZOOMED] if size[i] > _JUMP]
    return np.ravel([np.linspace(x[i], x[i + 1], _PIECES + 1)[1:-1] for i in large])
