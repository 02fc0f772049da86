"""Games' scores, and what each move cost. The naive player completes an unfinished game."""

import threading
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd
from cachetools import LRUCache

from wom_core.classroom.game import Game, capacity_unit, market_of
from wom_core.classroom.noisy_demand import expected_and_played, odds, played_out
from wom_core.model.outcome import trace
from wom_core.model.period_step import naive_choice, step
from wom_core.model.scenario import Scenario
from wom_core.model.seasons import rest_of
from wom_core.progress import Progress, silent
from wom_core.solver.solve import solve, solve_many

_State = tuple[int, float]  # a period, from 0, and the reputation at its start


class _Best(NamedTuple):
    """The best move from a state, and the `total` that can still be earned from there."""

    level: str
    total: float
    proven: bool
    capacity: float
    profit: float
    leaves: float


@dataclass(frozen=True, eq=False)
class Yardstick:
    """The best play and the short-sighted one. With uncertain demand, profits are expected ones."""

    best: float
    naive: float
    best_table: pd.DataFrame
    naive_table: pd.DataFrame
    proven: bool
    revenue: float  # of the best play
    far_sighted: float | None  # the profit of looking ahead, but not knowing of word of mouth

    def score(self, gap: float) -> int:
        """100 for no gap to the best and 50 for the naive firm's, falling towards 0.

        Where the two nearly tie, a gap of 1 % of the best play's revenue and costs scores 50.
        """
        stake = max(self.best - self.naive, (2 * self.revenue - self.best) / 100, 1e-9)
        exact = 100 * stake / (stake + max(gap, 0))
        return 100 if exact > 99.9 else min(round(exact), 99)


@lru_cache(64)
def yardstick(scenario: Scenario, noisy: bool = False) -> Yardstick:
    if noisy:
        (best, aware), (naive, myopic) = (expected_and_played(scenario, f) for f in (True, False))
        tables, proven, far_sighted = (aware.table, myopic.table), False, None
    else:
        result = solve(scenario, effort="quick")
        best, naive, proven = result.aware.profit, result.naive.profit, result.proven_optimal
        tables, far_sighted = (result.aware.table, result.naive.table), result.far_sighted.profit
    revenue = scenario.price * tables[0]["served"].sum()
    return Yardstick(best, naive, *tables, proven, revenue, far_sighted)


def completed(game: Game) -> Game:
    """With any periods that are left played by the yardstick's naive player."""
    if game.noisy:
        return played_out(game, foresight=False)
    unit = capacity_unit(game.scenario)
    while not game.finished:
        high = bool(naive_choice(game.outlook))
        game = game.after(high, game.outlook.demand[int(high)] + 0.499 * unit)  # room for all
    return game


@dataclass(frozen=True, eq=False)
class Debrief:
    game: Game  # as far as the player got
    yardstick: Yardstick
    # The completed game's table, with each move's `cost`, and the best move from there:
    # `best_advertising` and `best_capacity`. That would have earned `cost_now` more at once, and
    # left a reputation of `best_leaves` where the move made `leaves` it.
    moves: pd.DataFrame
    proven: bool  # every best continuation is

    @cached_property
    def profit(self) -> float:
        return float(self.moves["cumulative_profit"].iloc[-1])

    @cached_property
    def gap(self) -> float:
        """To the best play known."""
        return float(self.moves["cost"].sum())

    @property
    def score(self) -> int:
        return self.yardstick.score(self.gap)

    @cached_property
    def mistakes(self) -> pd.DataFrame:
        """The player's own moves that a different one would have bettered, each with its `kind`.

        That is the ad level chosen, "H" or "L", where the other was better; or else "capacity".
        """
        made = self.moves.iloc[: len(self.game.moves)]
        level, cost = made["advertising"].to_numpy(), made["cost"].to_numpy()
        wrong_ads = level != made["best_advertising"].to_numpy()
        off = np.abs(made["capacity"].to_numpy() - made["best_capacity"].to_numpy())
        wrong = (wrong_ads | (off >= capacity_unit(self.game.scenario))) & (cost >= 0.005)
        return made.assign(kind=np.where(wrong_ads, level, "capacity"))[wrong]

    @cached_property
    def costliest(self) -> pd.Series | None:
        return None if self.mistakes.empty else self.mistakes.loc[self.mistakes["cost"].idxmax()]


# A projector scores the whole class, and then each phone asks for its own game.
_scored, _lock = LRUCache[Game, Debrief](500), threading.Lock()


def debrief(game: Game, progress: Progress = silent) -> Debrief:
    return debriefs((game,), progress)[0]


def debriefs(games: Sequence[Game], progress: Progress = silent) -> list[Debrief]:
    """For games in one market. A move's cost is the best total still possible before it, less the
    same after it."""
    with _lock:
        found = {game: _scored[game] for game in games if game in _scored}
    if new := list(set(games) - set(found)):
        found.update(zip(new, _debriefs(new, progress), strict=True))
        with _lock:
            _scored.update(found)
    return [found[game] for game in games]


def _debriefs(games: Sequence[Game], progress: Progress) -> list[Debrief]:
    s, whole = games[0].scenario, [completed(game) for game in games]
    paths = [[(t, float(p.reputation)) for t, p in enumerate(game.periods)] for game in whole]
    exact = {
        state for game, path in zip(games, paths, strict=True) for state in path if not game.noisy
    }
    best = _best_moves(s, exact, progress)
    return [
        Debrief(game, yardstick(s, True), _by_the_odds(s, full.table), False)
        if game.noisy
        else Debrief(game, yardstick(s), *_exactly(full.table, [best[state] for state in path]))
        for game, full, path in zip(games, whole, paths, strict=True)
    ]


def _best_moves(s: Scenario, states: Collection[_State], progress: Progress) -> dict[_State, _Best]:
    results = solve_many([rest_of(s, t + 1, min(r, 1)) for t, r in states], "quick", progress)
    best = {}
    for state, result in zip(states, results, strict=True):
        first = trace(result.scenario, result.aware.plan[0])
        opening = (first.capacity[0], first.profit[0], first.next_reputation[0])
        best[state] = _Best(
            result.aware.plan[0], result.aware.profit, result.proven_optimal, *opening
        )
    return best


def is_due_to_crowds(scenario: Scenario, move: pd.Series) -> bool:
    """Whether the best move gains later by leaving a lower reputation, where this one's overfills
    the firm even with low ads, and would not if those who are turned away kept quiet."""
    gains_later = move.cost - move.cost_now >= 0.005 and move.period < scenario.periods
    if scenario.capacity is None or not gains_later or move.best_leaves >= move.leaves:
        return False
    following = step(market_of(scenario).at(move.period), np.array([move.leaves]))
    if not move.demand or (following.demand - following.served).item(0) < 0.5:
        return False
    lower, higher = (move.period, move.best_leaves), (move.period, move.leaves)
    quiet = _best_moves(replace(scenario, turnaway_weight=0), (lower, higher), silent)
    return quiet[lower].total < quiet[higher].total + 0.005


def _exactly(table: pd.DataFrame, best: Sequence[_Best]) -> tuple[pd.DataFrame, bool]:
    levels, totals, proofs, capacities, profits, reputations = zip(*best, strict=True)
    earned, costs, ahead = table["profit"].to_numpy(), np.zeros(len(table)), 0.0
    for t in reversed(range(len(table))):
        played = earned[t] + ahead
        ahead = max(totals[t], played)  # the player can beat an unproven plan
        costs[t] = ahead - played
    added = {
        "cost": costs,
        "cost_now": np.array(profits) - earned,
        "leaves": table["next_reputation"],
        "best_advertising": levels,
        "best_capacity": capacities,
        "best_leaves": reputations,
    }
    moves = pd.concat([table, pd.DataFrame(added)], axis=1)
    return moves, all(proofs)


def _by_the_odds(scenario: Scenario, table: pd.DataFrame) -> pd.DataFrame:
    known, rows = odds(scenario), []
    for t, move in enumerate(table.itertuples()):
        reputation = np.array([move.reputation])
        (high,), (capacity,) = known.best(t, reputation)
        both = np.array([move.advertising == "H", high]), np.array([move.capacity, capacity])
        now, leaves, later = known.worth(t, reputation, *both)
        rows.append(
            {
                "cost": max(np.diff(now + later)[0], 0),
                "cost_now": now[1] - now[0],
                "leaves": leaves[0],
                "best_advertising": "LH"[int(high)],
                "best_capacity": capacity,
                "best_leaves": leaves[1],
            }
        )
    return table.join(pd.DataFrame(rows))
