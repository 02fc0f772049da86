"""What a plan leads to, and the comparison of the firms."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from wom_core.model import plans
from wom_core.model.batches import batches
from wom_core.model.far_sighted import far_sighted_plans
from wom_core.model.period_step import Market, Period, Policy, fill_rate, play
from wom_core.model.scenario import Scenario


@dataclass(frozen=True)
class Outcome:
    """A plan and its total profit if the firm operates, which may be negative."""

    scenario: Scenario = field(repr=False)
    plan: str
    profit: float

    @property
    def operates(self) -> bool:
        """False where the profit is not positive: the firm stays out and earns 0."""
        return self.profit > 0

    @property
    def earned(self) -> float:
        """The profit, with a loss counted as 0."""
        return max(self.profit, 0.0)

    @property
    def table(self) -> pd.DataFrame:
        """A row a period. The fill rate is 1 in a period without demand."""
        return period_table(self.plan, trace(self.scenario, self.plan))


@dataclass(frozen=True)
class Result:
    """Both firms in one scenario. No plan earns more than `upper_bound`."""

    scenario: Scenario = field(repr=False)
    aware: Outcome
    naive: Outcome
    proven_optimal: bool
    upper_bound: float

    @property
    def voi_percent(self) -> float:
        return voi_percent(self.aware.profit, self.naive.profit)

    @property
    def switching_points(self) -> plans.SwitchingPoints:
        return plans.switching_points(self.aware.plan, self.naive.plan)

    @cached_property
    def far_sighted(self) -> Outcome:
        """A firm that plans anew each period as if w were 0, and lives in the true market."""
        return _far_sighted_firms([self.scenario])[0]

    @property
    def voi_parts(self) -> dict[str, float]:
        """What the aware firm earns over the naive one, in money and with losses counted as 0.

        "foresight" is what the far-sighted firm earns over the naive one, and can be negative.
        "word_of_mouth" is what the aware firm earns over the far-sighted one.
        """
        aware, between, naive = self.aware.earned, self.far_sighted.earned, self.naive.earned
        # Plans that tie can differ in the rounding of their sums.
        between = next((end for end in (aware, naive) if math.isclose(between, end)), between)
        return {"foresight": between - naive, "word_of_mouth": aware - between}

    def _repr_html_(self) -> str:
        """For Jupyter."""
        firms = {"Aware": self.aware, "Far-sighted": self.far_sighted, "Naive": self.naive}
        rows = [
            (f"{firm.profit:,.2f}", "yes" if firm.operates else "no", plans.compress(firm.plan))
            for firm in firms.values()
        ]
        table = pd.DataFrame(rows, list(firms), ["Profit", "Operates", "Ads, high (H) or low (L)"])
        foresight, word_of_mouth = self.voi_parts.values()
        proof = "proven best" if self.proven_optimal else "the best found"
        return (
            f"{table.to_html()}<p>The value of information is <b>{self.voi_percent:.1f}%</b>: "
            f"{foresight:,.2f} from looking ahead, and {word_of_mouth:,.2f} from knowing word of "
            f"mouth. The aware plan is {proof}.</p>"
        )


def with_far_sighted(results: Sequence[Result]) -> Sequence[Result]:
    """The same results, with `far_sighted` worked out for all at once, which is much quicker."""
    for places in batches([result.scenario for result in results]):
        firms = _far_sighted_firms([results[place].scenario for place in places])
        for place, firm in zip(places, firms, strict=True):
            vars(results[place])["far_sighted"] = firm  # where `cached_property` looks
    return results


def _far_sighted_firms(alike: list[Scenario]) -> list[Outcome]:
    profit, high = far_sighted_plans(Market.of(*alike), alike[0].periods)
    return list(map(Outcome, alike, plans.as_letters(high), profit.tolist()))


def voi_percent(aware: float, naive: float) -> float:
    """The share of the aware firm's profit that the naive firm misses; losses count as 0."""
    return (aware - max(naive, 0.0)) / aware * 100 if aware > 0 else 0.0


def simulate(scenario: Scenario, plan: str) -> Outcome:
    """Follow any plan, spelled out ("HHLLL") or run-length ("2H-3L")."""
    letters = plans.expand(plan, scenario.periods)
    return Outcome(scenario, letters, float(trace(scenario, letters).profit.cumsum()[-1]))


def fixed_policy(*letters: str) -> Policy:
    """Follows one plan everywhere, or a plan for each scenario."""
    high = np.array([plans.as_flags(plan) for plan in letters]).T
    return lambda t, _: high[t]


def trace(scenario: Scenario, plan: str) -> Period:
    """The model's quantities along a spelled-out plan, an entry a period."""
    return traces([(scenario, plan)])[0]


def traces(plans_in: Sequence[tuple[Scenario, str]]) -> list[Period]:
    """`trace` for each scenario and plan. Those of one kind are played together."""
    paths: dict[int, Period] = {}
    for places in batches([scenario for scenario, _ in plans_in]):
        alike, letters = zip(*(plans_in[place] for place in places), strict=True)
        periods = np.array(list(play(Market.of(*alike), fixed_policy(*letters), len(letters[0]))))
        paths |= {place: Period(*path) for place, path in zip(places, periods.T, strict=True)}
    return [paths[place] for place in range(len(plans_in))]


def period_table(plan: str, path: Period) -> pd.DataFrame:
    return pd.DataFrame(period_columns(plan, path))


def period_columns(plan: str, path: Period) -> dict[str, Any]:
    """The columns of `Outcome.table`, for where making a DataFrame would take too long."""
    return {
        "period": np.arange(1, len(plan) + 1),
        "advertising": list(plan),
        "reputation": path.reputation,
        "reputation_after_ads": path.lifted,
        "demand": path.demand,
        "capacity": path.capacity,
        "served": path.served,
        "turned_away": path.demand - path.served,
        "fill_rate": np.where(path.demand > 0, fill_rate(path.served, path.demand), 1.0),
        "ad_spend": path.spend,
        "profit": path.profit,
        "cumulative_profit": path.profit.cumsum(),
        "next_reputation": path.next_reputation,
    }
