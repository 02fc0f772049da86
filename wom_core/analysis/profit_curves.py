"""The constant capacity and price at which each firm's exact profit peaks.

Profit jumps and has several peaks, so the search covers the whole range with a grid and then
looks ever more closely round each firm's best few points. That finds a best; it proves none.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from wom_core.analysis.sweeps import ample_capacity, results_table
from wom_core.errors import InputError
from wom_core.model.arrays import Floats
from wom_core.model.outcome import Result
from wom_core.model.scenario import Scenario, changed, valid_range, valid_variants
from wom_core.model.seasons import peak_need
from wom_core.progress import Progress, silent, within
from wom_core.solver.solve import solve_many

FIRMS = ("aware", "naive")
NEAR = 0.01  # a profit this close to the best counts as near it

# By the number of levers: points on a side of the first grid, peaks followed, points on a side
# of each closer look, and the number of looks.
_SEARCH = {1: (601, 10, 9, 3), 2: (41, 8, 5, 4)}
_SURFACE_SIDE = 25


def most_solves(levers: int) -> int:
    side, peaks, closer, looks = _SEARCH[levers]
    return side**levers + len(FIRMS) * peaks * looks * closer**levers


@dataclass(frozen=True)
class Choice:
    scenario: Scenario
    profit: float  # 0 if no choice is profitable
    near: dict[str, tuple[float, float]]  # each lever's least and most within NEAR of the profit
    unbroken: bool  # one lever, and every value tried in that range is within NEAR


@dataclass(frozen=True)
class Decision:
    levers: tuple[str, ...]
    tried: pd.DataFrame
    best: dict[str, Choice]  # by firm
    surface: pd.DataFrame | None  # for two levers, an even grid to draw


def decide(scenario: Scenario, levers: tuple[str, ...], progress: Progress = silent) -> Decision:
    """`levers` is ("capacity",), ("price",) or ("price", "capacity")."""
    if "price" in levers and _top_price(scenario) <= valid_range(scenario, "price")[0]:
        raise InputError(
            "No price works: the keenest customer would not even pay what serving them costs. "
            "Raise the value of reputation, or lower the capacity or serving cost."
        )
    side, peaks, closer, looks = _SEARCH[len(levers)]
    spots = _cube(np.linspace(0, 1, side), len(levers))
    tried = scan([_at(scenario, levers, spot) for spot in spots], levers, within(progress, 0, 0.5))
    reach = 1 / (side - 1)
    for look in range(looks):
        centres = [
            c for firm in FIRMS for c in _peaks(spots, tried[f"{firm}_profit"], reach, peaks)
        ]
        if not centres:
            break
        offsets = _cube(np.linspace(-reach, reach, closer), len(levers))
        more = np.unique(np.concatenate([c + offsets for c in centres]).clip(0, 1), axis=0)
        report = within(progress, 0.5 + 0.4 * look / looks, 0.5 + 0.4 * (look + 1) / looks)
        table = scan([_at(scenario, levers, spot) for spot in more], levers, report)
        spots, tried = np.concatenate([spots, more]), pd.concat([tried, table])
        reach *= 2 / (closer - 1)

    surface = _surface(scenario, within(progress, 0.9, 1)) if len(levers) == 2 else None
    as_now = all(getattr(scenario, name) is not None for name in levers)
    # The present choice comes first, so that it stays on a tie.
    everything = pd.concat([scan([scenario], levers, silent) if as_now else None, tried, surface])
    tried = everything.drop_duplicates(list(levers), ignore_index=True)
    best = {firm: _best(scenario, levers, tried, firm) for firm in FIRMS}
    return Decision(levers, tried.sort_values(list(levers), ignore_index=True), best, surface)


def scan(scenarios: list[Scenario], levers: Sequence[str], progress: Progress) -> pd.DataFrame:
    return results_table(solve_many(scenarios, "sketch", progress), levers)


def _cube(side: Floats, dimensions: int) -> Floats:
    return np.array(list(product(side, repeat=dimensions)))


def _top_price(s: Scenario) -> float:
    return s.reputation_value - s.reservation_utility


def _at(s: Scenario, levers: Sequence[str], spot: Floats) -> Scenario:
    """A point of the unit cube as a scenario, with values rounded as they will be shown.

    Capacity is measured against the most demand that the price allows, as the best choices often
    lie along that line. It goes well past it, to show profit falling away.
    """
    shares = dict(zip(levers, spot.tolist(), strict=True))
    if "price" in shares:
        cost = s.capacity_cost + s.serving_cost
        price = cost + shares["price"] * (_top_price(s) - cost)
        s = _with_rounded(s, "price", price)
    if "capacity" in shares:
        most = ample_capacity(s, peak_need(s) * max(1 - s.purchase_threshold, 1e-3))
        s = _with_rounded(s, "capacity", max(shares["capacity"], 1e-3) * most)
    return s


def _with_rounded(s: Scenario, name: str, value: float) -> Scenario:
    least, most = valid_range(s, name)
    return changed(s, {name: min(max(float(f"{value:.5g}"), least), most)})


def _peaks(spots: Floats, profit: pd.Series, apart: float, count: int) -> list[Floats]:
    """The most profitable spots that are not each other's neighbours."""
    left = profit.to_numpy().copy()
    found: list[Floats] = []
    while len(found) < count and left.max() > 0:
        found.append(spots[left.argmax()])
        left[np.abs(spots - found[-1]).max(axis=1) < 1.5 * apart] = 0
    return found


def _surface(s: Scenario, progress: Progress) -> pd.DataFrame:
    shares = np.linspace(0, 1, _SURFACE_SIDE + 1)[1:]
    prices = [_at(s, ["price"], np.array([share])).price for share in shares]
    cheapest = changed(s, {"price": prices[0]})
    capacities = [
        _at(cheapest, ["capacity"], np.array([share])).capacity or 0 for share in shares * 0.8
    ]
    axes = {"price": prices, "capacity": capacities}
    return scan(list(valid_variants(s, axes)), list(axes), progress)


def _best(scenario: Scenario, levers: Sequence[str], tried: pd.DataFrame, firm: str) -> Choice:
    profit = tried[f"{firm}_profit"]
    values: dict[str, Any] = {name: tried[name][profit.idxmax()] for name in levers}
    is_near = profit >= (1 - NEAR) * profit.max()
    near = {name: (tried[name][is_near].min(), tried[name][is_near].max()) for name in levers}
    unbroken = len(levers) == 1 and is_near[tried[levers[0]].between(*near[levers[0]])].all()
    return Choice(changed(scenario, values), float(profit.max()), near, bool(unbroken))


def flexibility(decision: Decision, flexible: Result) -> pd.DataFrame:
    """For each firm, at the present price: profit at its best fixed capacity, and if flexible."""
    table = pd.DataFrame(
        {
            "fixed": [decision.best[firm].profit for firm in FIRMS],
            "flexible": [flexible.aware.earned, flexible.naive.earned],
        },
        index=FIRMS,
    )
    return table.assign(worth=table["flexible"] - table["fixed"])
