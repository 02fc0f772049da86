"""The game with uncertain demand. A move is judged by what it is worth before the dice are cast.

Backward induction on a grid of reputations gives what can still be expected from each. That is
close to the best, but not proven to be.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from wom_core.classroom.game import NOISE, Game, market_of
from wom_core.model.arrays import Flags, Floats
from wom_core.model.period_step import Market, step
from wom_core.model.scenario import Scenario

_GRID = np.linspace(0, 1, 301)
_SHOCKS = 1 + NOISE * np.linspace(-1, 1, 41)[1::2]  # the middles of equally likely stretches
_COVERS = 1 + NOISE * np.linspace(-1, 1, 21)  # capacities, as shares of the forecast
_LEVELS = np.array([False, True])


@dataclass(frozen=True, eq=False)
class Odds:
    market: Market
    values: list[Floats]  # for each period and the end, what can be expected from each of `_GRID`

    def worth(
        self, t: int, reputation: Floats, high: Flags, capacity: Floats
    ) -> tuple[Floats, Floats, Floats]:
        """Expected: profit in period `t`, the next reputation, and profit after it."""
        market = self.market.at(t)._replace(capacity=capacity[..., None])
        played = step(market, reputation[..., None], high[..., None], _SHOCKS)
        later = np.interp(played.next_reputation, _GRID, self.values[t + 1])
        return (
            played.profit.mean(axis=-1),
            played.next_reputation.mean(axis=-1),
            later.mean(axis=-1),
        )

    def best(self, t: int, reputation: Floats, foresight: bool = True) -> tuple[Flags, Floats]:
        """The ad level and the capacity, for each reputation."""
        forecast = step(self.market.at(t), reputation).demand.T
        capacity = forecast[:, :, None] * _COVERS  # axes: reputation, level, cover
        now, _, later = self.worth(t, reputation[:, None, None], _LEVELS[:, None], capacity)
        choice = (now + foresight * later).reshape(len(reputation), -1).argmax(axis=1)
        chosen = capacity.reshape(len(reputation), -1)[np.arange(len(reputation)), choice]
        return choice >= len(_COVERS), chosen


@lru_cache(32)
def odds(scenario: Scenario, foresight: bool = True) -> Odds:
    """Without `foresight`, those of a firm that looks at one period only."""
    found = Odds(market_of(scenario), [np.zeros(len(_GRID))] * (scenario.periods + 1))
    for t in reversed(range(scenario.periods)):
        now, _, later = found.worth(t, _GRID, *found.best(t, _GRID, foresight))
        found.values[t] = now + later
    return found


def played_out(game: Game, foresight: bool) -> Game:
    """With the periods that are left played by such a firm, with the class's luck."""
    known = odds(game.scenario, foresight)
    while not game.finished:
        high, capacity = known.best(len(game.moves), game.outlook.reputation[:1], foresight)
        game = game.after(bool(high[0]), float(capacity[0]))
    return game


def expected_and_played(scenario: Scenario, foresight: bool) -> tuple[float, Game]:
    """What such a firm expects at the start, and its whole game."""
    expected = np.interp(scenario.initial_reputation, _GRID, odds(scenario, foresight).values[0])
    return float(expected), played_out(Game(scenario, noisy=True), foresight)
