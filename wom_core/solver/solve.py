"""Solve scenarios: those of one kind and horizon go through the solver as one array."""

from collections.abc import Sequence

import numpy as np

from wom_core.model.batches import batches
from wom_core.model.outcome import Outcome, Result
from wom_core.model.period_step import Market
from wom_core.model.plans import as_letters
from wom_core.model.scenario import Scenario
from wom_core.progress import Progress, silent, within
from wom_core.solver.effort import Effort, stages
from wom_core.solver.refine import Race
from wom_core.solver.simple_plans import Plans, best_switch, naive_plans, one_switch_is_best


def solve(scenario: Scenario, *, effort: Effort = "full") -> Result:
    """Find what the aware and the naive firm do and earn.

    `effort` matters only past 25 periods: "full" takes a few seconds at
    worst, "quick" and "scan" a few hundredths. `proven_optimal` says whether the search finished.
    """
    return solve_with(scenario, effort)


def solve_with(scenario: Scenario, effort: Effort, progress: Progress = silent) -> Result:
    return solve_many([scenario], effort, progress)[0]


def solve_many(
    scenarios: Sequence[Scenario], effort: Effort = "full", progress: Progress = silent
) -> list[Result]:
    """Each result is the one that `solve` gives for that scenario alone."""
    results: dict[int, Result] = {}
    for places in batches(scenarios):
        shares = (len(results) / len(scenarios), (len(results) + len(places)) / len(scenarios))
        solved = _solve_alike([scenarios[i] for i in places], effort, within(progress, *shares))
        results.update(zip(places, solved, strict=True))
        progress(shares[1])
    return [results[place] for place in range(len(scenarios))]


def _solve_alike(scenarios: list[Scenario], effort: Effort, progress: Progress) -> list[Result]:
    market, periods = Market.of(*scenarios), scenarios[0].periods
    ladder = stages(effort, periods)
    naive = naive_plans(market, periods)
    profit, high = naive.profit.copy(), naive.high.copy()
    bound, proven = naive.profit.copy(), np.ones(len(scenarios), dtype=bool)

    settled = one_switch_is_best(market)
    if settled.any():
        index = np.flatnonzero(settled)
        switch = best_switch(market.take(index), periods)
        wins = switch.profit >= profit[index]  # only rounding can make it lose
        profit[index[wins]] = bound[index[wins]] = switch.profit[wins]
        high[:, index[wins]] = switch.high[:, wins]
    if not settled.all():
        index = np.flatnonzero(~settled)
        race = Race(market.take(index), Plans(profit[index], high[:, index]))
        race.run(ladder, progress)
        profit[index], high[:, index] = race.profit, race.high
        bound[index], proven[index] = race.upper_bound, race.proven

    aware_firms = map(Outcome, scenarios, as_letters(high), profit.tolist())
    naive_firms = map(Outcome, scenarios, as_letters(naive.high), naive.profit.tolist())
    return list(map(Result, scenarios, aware_firms, naive_firms, proven.tolist(), bound.tolist()))
