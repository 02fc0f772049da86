"""Finished games' scores, and what each move cost."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from wom_core.classroom.game import Game
from wom_core.classroom.noisy_demand import expected_and_played, odds
from wom_core.model.outcome import trace
from wom_core.model.scenario import Scenario
from wom_core.model.seasons import rest_of
from wom_core.progress import Progress, silent
from wom_core.solver.solve import solve, solve_many


@dataclass(frozen=True, eq=False)
class Yardstick:
    """The best play and the short-sighted one. With uncertain demand, profits are expected ones."""

    best: float
    naive: float
    best_table: pd.DataFrame
    naive_table: pd.DataFrame
    proven: bool
    revenue: float  # of the best play

    def score(self, gap: float) -> int:
        """100 for no gap to the best and 50 for the naive firm's, falling towards 0.

        Where the two nearly tie, a gap of 1 % of the best play's revenue and costs scores 50.
        """
        stake = max(self.best - self.naive, (2 * self.revenue - self.best) / 100, 1e-9)
        exact = 100 * stake / (stake + max(gap, 0))
        return 100 if exact > 99.9 else min(round(exact), 99)


def yardstick(scenario: Scenario, noisy: bool = False) -> Yardstick:
    if noisy:
        (best, aware), (naive, myopic) = (expected_and_played(scenario, f) for f in (True, False))
        tables, proven = (aware.table, myopic.table), False
    else:
        result = solve(scenario, effort="quick")
        best, naive, proven = result.aware.profit, result.naive.profit, result.proven_optimal
        tables = result.aware.table, result.naive.table
    return Yardstick(best, naive, *tables, proven, scenario.price * tables[0]["served"].sum())


@dataclass(frozen=True, eq=False)
class Debrief:
    yardstick: Yardstick
    # The game's table, with each move's `cost`, and the best move from there: `best_advertising`
    # and `best_capacity`. That would have earned `cost_now` more at once, and left a reputation of
    # `best_leaves` where the move made `leaves` it.
    moves: pd.DataFrame
    proven: bool  # every best continuation is

    @property
    def profit(self) -> float:
        return float(self.moves["cumulative_profit"].iloc[-1])

    @property
    def gap(self) -> float:
        """To the best play known."""
        return float(self.moves["cost"].sum())

    @property
    def score(self) -> int:
        return self.yardstick.score(self.gap)


def debrief(game: Game, progress: Progress = silent) -> Debrief:
    return debriefs((game,), progress)[0]


def debriefs(games: Sequence[Game], progress: Progress = silent) -> list[Debrief]:
    """For games in one market. A move's cost is the best total still possible before it, less the
    same after it."""
    if not games:
        return []
    s = games[0].scenario
    sticks = {noisy: yardstick(s, noisy) for noisy in {game.noisy for game in games}}
    tables = [game.table for game in games]
    states = list(
        {
            (t, reputation)
            for game, table in zip(games, tables, strict=True)
            for t, reputation in enumerate(table["reputation"])
            if not game.noisy
        }
    )
    results = solve_many([rest_of(s, t + 1, min(r, 1)) for t, r in states], "quick", progress)
    best = {}
    for state, result in zip(states, results, strict=True):
        first = trace(result.scenario, result.aware.plan[0])
        opening = (first.capacity[0], first.profit[0], first.next_reputation[0])
        best[state] = (result.aware.plan[0], result.aware.profit, result.proven_optimal, *opening)
    return [
        Debrief(sticks[True], _by_the_odds(s, table), False)
        if game.noisy
        else Debrief(
            sticks[False], *_exactly(table, [best[own] for own in enumerate(table["reputation"])])
        )
        for game, table in zip(games, tables, strict=True)
    ]


def _exactly(table: pd.DataFrame, best: Sequence[tuple]) -> tuple[pd.DataFrame, bool]:
    levels, totals, proofs, capacities, profits, reputations = zip(*best, strict=True)
    earned, costs, ahead = table["profit"].to_numpy(), np.zeros(len(table)), 0.0
    for t in reversed(range(len(table))):
        played = earned[t] + ahead
        ahead = max(totals[t], played)  # the player can beat an unproven plan
        costs[t] = ahead - played
    moves = table.assign(
        cost=costs,
        cost_now=np.array(profits) - earned,
        leaves=table["next_reputation"],
        best_advertising=levels,
        best_capacity=capacities,
        best_leaves=reputations,
    )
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
