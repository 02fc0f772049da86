"""A game in progress: a scenario and the moves made so far."""

import hashlib
import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from wom_core import limits
from wom_core.errors import InputError
from wom_core.model.arrays import Floats
from wom_core.model.outcome import period_table
from wom_core.model.period_step import Market, Period, step
from wom_core.model.scenario import Scenario
from wom_core.model.scenario_text import pack
from wom_core.model.seasons import multipliers

NOISE = 0.3  # in a noisy game, demand is off its forecast by up to this share either way


class Move(NamedTuple):
    high: bool
    units: int = 0  # of capacity, where that is variable; see `capacity_unit`


def capacity_unit(scenario: Scenario) -> float:
    """Capacity is set in whole customers, or in finer steps if the market is under 100."""
    return min(1.0, 10.0 ** (math.floor(math.log10(scenario.market_size)) - 2))


@lru_cache(64)
def most_units(scenario: Scenario) -> int:
    if scenario.capacity is not None:
        return 0
    peak = max(multipliers(scenario.market_index, scenario.periods))
    return math.ceil(scenario.market_size * max(peak, 1) / capacity_unit(scenario))


@lru_cache(64)
def luck(scenario: Scenario) -> Floats:
    """Each period's demand over its forecast. It is the same for all who play this market."""
    texts = (f"{pack(scenario)}/{t}".encode() for t in range(scenario.periods))
    draws = np.array([int.from_bytes(hashlib.sha256(text).digest()[:4]) for text in texts])
    return 1 + NOISE * (draws / 2**31 - 1)


@lru_cache(64)
def market_of(scenario: Scenario) -> Market:
    """As in the model, capacity that is chosen each period follows the peaks of demand."""
    market = Market.of(scenario)
    return market._replace(unevenness=None) if scenario.capacity is None else market


@lru_cache(4096)
def _played(scenario: Scenario, noisy: bool, moves: tuple[Move, ...]) -> tuple[Period, ...]:
    """A game grows by one move at a time, so each call usually costs one step."""
    if not moves:
        return ()
    before, market, move = _played(scenario, noisy, moves[:-1]), market_of(scenario), moves[-1]
    now = market.at(t := len(before))
    if scenario.capacity is None:
        now = now._replace(capacity=np.array([move.units * capacity_unit(scenario)]))
    reputation = np.array([before[-1].next_reputation]) if before else market.start
    period = step(now, reputation, np.array([move.high]), luck(scenario)[[t]] if noisy else None)
    return (*before, Period._make(field.item() for field in period))


@dataclass(frozen=True)
class Game:
    scenario: Scenario
    moves: tuple[Move, ...] = ()
    informed: bool = False  # the player sees how word of mouth works
    practice: bool = False  # the player may undo
    noisy: bool = False

    def __post_init__(self) -> None:
        if self.scenario.periods > limits.MAX_GAME_PERIODS:
            raise InputError(
                f"A game has at most {limits.MAX_GAME_PERIODS} periods, and this scenario has "
                f"{self.scenario.periods}. Shorten it in the dashboard's sidebar."
            )
        if self.noisy and self.scenario.capacity is not None:
            raise InputError("Uncertain demand is for a game in which you choose the capacity.")
        if len(self.moves) > self.scenario.periods:
            raise InputError("There are more moves than periods.")
        most = most_units(self.scenario)
        if not all(0 <= move.units <= most for move in self.moves):
            raise InputError("A capacity must be from 0 to the size of the market.")

    @property
    def finished(self) -> bool:
        return len(self.moves) == self.scenario.periods

    @property
    def plan(self) -> str:
        return "".join("LH"[move.high] for move in self.moves)

    def after(self, high: bool, capacity: float = 0) -> "Game":
        units = min(round(capacity / capacity_unit(self.scenario)), most_units(self.scenario))
        return replace(self, moves=(*self.moves, Move(high, units)))

    @cached_property
    def periods(self) -> tuple[Period, ...]:
        """Those played so far, in plain numbers."""
        return _played(self.scenario, self.noisy, self.moves)

    @property
    def table(self) -> pd.DataFrame:
        """A row for each move made."""
        columns = np.reshape(self.periods, (-1, len(Period._fields))).T
        return period_table(self.plan, Period(*columns))

    @property
    def latest(self) -> Period:
        return self.periods[-1]

    @property
    def profit(self) -> float:
        return float(sum(period.profit for period in self.periods))

    @cached_property
    def outlook(self) -> Period:
        """The forecast for the coming period under L (entry 0) and H (entry 1)."""
        market = market_of(self.scenario)
        now = market.at(min(len(self.moves), self.scenario.periods - 1))
        both = step(now, np.array([self.latest.next_reputation]) if self.moves else market.start)
        return Period(*(np.array([field.item(0), field.item(-1)]) for field in both))
