"""Three ways to act, tried on the same draws of the inputs and of demand."""

from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from wom_core.analysis.draws import TESTING_SEED, Draws
from wom_core.analysis.feedback_rule import FeedbackRule, build_rule
from wom_core.analysis.implied_reputation import follow
from wom_core.analysis.uncertainty import Uncertainty
from wom_core.model.arrays import Floats
from wom_core.model.outcome import Outcome, fixed_policy
from wom_core.model.period_step import Market, Policy, naive_choice, play, step
from wom_core.progress import Progress, silent, within

RUNS = 2000
FAN = (5, 50, 95)  # percentiles of reputation

FRAGILE_ERROR = 0.01
_FRAGILE_LOSS = 0.1
_FRAGILE_RUNS = 200


class Runs(NamedTuple):
    profit: Floats  # an entry a run
    fan: Floats  # a row for each of FAN, a column a period


@dataclass(frozen=True)
class StressTest:
    plan: Outcome
    uncertainty: Uncertainty
    rule: FeedbackRule = field(repr=False)
    runs: dict[str, Runs] = field(repr=False)  # by strategy: fixed, rule and naive

    @property
    def table(self) -> pd.DataFrame:
        """By strategy. `margin` is half of the mean's 95 % interval; the bad case is 1 in 20."""
        return pd.DataFrame(
            {
                "mean": profit.mean(),
                "margin": _margin(profit),
                "bad_case": np.percentile(profit, 5),
                "loss_percent": 100 * (profit < 0).mean(),
            }
            for profit, _ in self.runs.values()
        ).set_axis(list(self.runs))

    @property
    def advice(self) -> str:
        """The simplest strategy that the best does not beat clearly and by over 1 %."""
        best = max((runs.profit for runs in self.runs.values()), key=np.mean)
        for name in ("fixed", "naive"):
            behind = best - self.runs[name].profit
            if behind.mean() <= max(_margin(behind), 0.01 * abs(best.mean())):
                return name
        return "rule"


def _margin(values: Floats) -> float:
    return float(1.96 * values.std(ddof=1) / np.sqrt(len(values)))


def stressed(plan: Outcome, uncertainty: Uncertainty, progress: Progress = silent) -> StressTest:
    rule = build_rule(plan.scenario, uncertainty, within(progress, 0, 0.85))
    return StressTest(plan, uncertainty, rule, try_strategies(plan, uncertainty, rule))


def try_strategies(plan: Outcome, uncertainty: Uncertainty, rule: FeedbackRule) -> dict[str, Runs]:
    """All three decide from the stated inputs. The two rules also track reputation."""
    scenario = plan.scenario
    draws = Draws.of(uncertainty, RUNS, scenario.periods, TESTING_SEED)
    stated, markets = Market.of(scenario), draws.markets(scenario)
    policies: dict[str, Policy] = {
        "fixed": fixed_policy(plan.plan),
        "rule": rule.policy,
        "naive": lambda t, reputation: naive_choice(step(stated.at(t), reputation)),
    }
    ranks = [RUNS * percentile // 100 for percentile in FAN]
    runs = {}
    for name, policy in policies.items():
        profit, fan = np.zeros(RUNS), []
        for _, period in follow(markets, stated, policy, range(scenario.periods), draws.shocks):
            profit += period.profit
            fan.append(np.sort(period.reputation)[ranks])
        runs[name] = Runs(profit, np.array(fan).T)
    return runs


@lru_cache(256)
def fragility(plan: Outcome) -> float | None:
    """The share of its profit that a plan loses on average at ±1 %, if that is over a tenth."""
    if not plan.operates:
        return None
    draws = Draws.of(Uncertainty.of(FRAGILE_ERROR), _FRAGILE_RUNS, 0, TESTING_SEED)
    periods = play(draws.markets(plan.scenario), fixed_policy(plan.plan), len(plan.plan))
    lost = 1 - float(np.mean(sum(period.profit for period in periods))) / plan.profit
    return lost if lost > _FRAGILE_LOSS else None
