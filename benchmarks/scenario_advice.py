"""Whether advice for a plain scenario earns what it promises where its equations are true."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, product

import numpy as np

from benchmarks import draws, reference
from benchmarks.measure import report, timed
from wom_core import Scenario, advise, solve
from wom_core.analysis.draws import Draws
from wom_core.analysis.profit_curves import decide
from wom_core.analysis.uncertainty import Uncertainty
from wom_core.business.planner.result import Advice
from wom_core.business.planner.sources.stated_course import timing_of
from wom_core.business.record import Business
from wom_core.model.period_step import Policy, columns_of
from wom_core.model.presets import DEFAULT
from wom_core.model.seasons import Wave
from wom_core.solver.solve import solve_many

_TRUTHS, _SEED = 400, 2027


def businesses(count: int, seed: int) -> Iterator[Business]:
    """Profitable draws of the paper's."""
    drawn = (s for s in draws.paper(40 * count, 20, seed) if solve(s).aware.profit > 5000)
    for s in islice(drawn, count):
        yield Business(scenario=s, uncertainty=Uncertainty.of(0.05, 0.05))


def earned(s: Scenario, truths: Draws, is_high: Policy) -> float:
    """The mean over the true inputs, for a firm that sees only its requests and service."""
    true = truths.columns(columns_of([s]))
    return float(reference.in_true_markets(s, true, truths.shocks, is_high).mean())


def _fixed(plan: str) -> Policy:
    return lambda t, _: np.array(plan[t] == "H")


def outcomes(advice: Advice, business: Business, seed: int) -> dict[str, float]:
    s, rule = business.scenario, timing_of(advice.business).rule
    truths = Draws.of(business.unsure, _TRUTHS, s.periods, seed)
    ladders = advice.limits.ladders
    prices, capacities = (
        ladders[n][:: -max(len(ladders[n]) // 12, 1)] for n in ("price", "capacity")
    )
    tried = [replace(s, price=p, capacity=c) for p, c in product(prices, capacities)]
    tried += [advice.scenario] * (advice.advised.setting.rhythm != 0)  # and its ad amounts
    exact = max(solve_many(tried, "scan"), key=lambda result: result.aware.profit)
    return {
        "promised": advice.expected_profit,
        "advice": earned(advice.scenario, truths, rule.policy),
        "carrying on": earned(s, truths, _fixed("L" * s.periods)),
        "today's exact plan": earned(s, truths, _fixed(solve(s).aware.plan)),
        "the exact optimum in the limits": earned(exact.scenario, truths, _fixed(exact.aware.plan)),
    }


def main() -> None:
    rows = [outcomes(advise(b), b, _SEED + n) for n, b in enumerate(businesses(20, _SEED))]
    got, promised = (np.array([row[name] for row in rows]) for name in ("advice", "promised"))
    off = 100 * abs(promised.sum() / got.sum() - 1)
    note = f"worst single one {100 * np.abs(promised / got - 1).max():.1f} %"
    report("20 scenarios: promised mean off what is earned by", off, " %", most=5, note=note)
    for name in list(rows[0])[2:]:
        other = np.array([row[name] for row in rows])
        ahead = 100 * np.mean((got - other) / got)
        note = f"ahead in {(got > other).sum()}, behind by over 1 % in {(got < 0.99 * other).sum()}"
        report(f"… mean lead over {name}", ahead, " %", least=0, note=note)

    year = replace(DEFAULT, periods=52)
    seasonal = replace(year, market_index=Wave(52, 20, 0.3).index(52))
    advise(DEFAULT)  # loads SciPy
    for name, scenario in (("52 periods", year), ("52 with a season", seasonal)):
        new, old = timed(advise, scenario)[0], timed(decide, scenario, ("price", "capacity"))[0]
        note = f"{new:.1f} s against {old:.1f} s"
        report(
            f"{name}: advice over the exact curves of both levers",
            new / old,
            "x",
            most=3,
            note=note,
        )
