"""A finished game's score, and what each move cost."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wom_core.classroom.game import Game
from wom_core.outcome import Result, trace
from wom_core.progress import Progress, silent
from wom_core.seasons import rest_of
from wom_core.solver.batch import solve_many


def score(profit: float, result: Result) -> float:
    """100 for the aware firm's profit and 50 for the naive firm's, falling towards 0.

    It depends on the gap to the aware firm alone, so it works when profits are negative. Where
    the two firms nearly tie, a gap of 1 % of the aware firm's revenue and costs scores 50.
    """
    path = trace(result.scenario, result.aware.plan)
    revenue = result.scenario.price * float(path.served.sum())
    turnover = 2 * revenue - result.aware.profit
    stake = max(result.aware.profit - result.naive.profit, turnover / 100, 1e-9)
    return 100 * stake / (stake + max(result.aware.profit - profit, 0.0))


@dataclass(frozen=True)
class Debrief:
    result: Result
    profit: float
    # The game's table, with each move's `cost` and the best move from there: `best_advertising`,
    # `best_capacity`, `best_profit` and `best_next_reputation`.
    moves: pd.DataFrame
    proven: bool  # every best continuation is

    @property
    def score(self) -> float:
        return score(self.profit, self.result)

    @property
    def gap(self) -> float:
        """To the best plan known. The costs add up to it."""
        return float(self.moves["cost"].sum())


def debrief(game: Game, progress: Progress = silent) -> Debrief:
    """A move's cost is the best total still possible before it, less the same after it."""
    table, periods = game.table, game.scenario.periods
    remaining = [
        rest_of(game.scenario, t + 1, min(reputation, 1))
        for t, reputation in enumerate(table["reputation"])
    ]
    results = solve_many(remaining, "quick", progress)
    best = [trace(r.scenario, r.aware.plan[0]) for r in results]

    costs, ahead = np.zeros(periods), 0.0
    for t in reversed(range(periods)):
        played = table["profit"][t] + ahead
        ahead = max(results[t].aware.profit, played)  # the player can beat an unproven plan
        costs[t] = ahead - played
    moves = table.assign(
        cost=costs,
        best_advertising=[r.aware.plan[0] for r in results],
        best_capacity=[path.capacity[0] for path in best],
        best_profit=[path.profit[0] for path in best],
        best_next_reputation=[path.next_reputation[0] for path in best],
    )
    profit = float(table["cumulative_profit"].iloc[-1])
    return Debrief(results[0], profit, moves, all(r.proven_optimal for r in results))
