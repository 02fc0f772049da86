"""Three ways to act, tried on the same draws of the inputs and of demand."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from wom_core.analysis.draws import TESTING_SEED, Draws
from wom_core.analysis.feedback_rule import FeedbackRule, build_rule
from wom_core.analysis.implied_reputation import follow
from wom_core.analysis.uncertainty import Uncertainty
from wom_core.model.arrays import Flags, Floats
from wom_core.model.batches import batches
from wom_core.model.outcome import Outcome, fixed_policy
from wom_core.model.period_step import Market, Period, Policy, naive_choice, play, step
from wom_core.model.plans import as_flags
from wom_core.progress import Progress, silent, within
from wom_core.solver.simple_rule import ANY_REPUTATION, roundest, rule_in_words, rule_policy

RUNS = 2000
_ALIKE = 0.9  # of the feedback rule's choices and of its profit, for a simple rule to stand for it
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


def simple_form(test: StressTest) -> tuple[str, float] | None:
    """The simple rule that acts most as the feedback rule does, in words, and its mean profit.

    None unless it makes nearly the same choices, and earns nearly as much in the same runs.
    """
    s, mean = test.plan.scenario, float(test.runs["rule"].profit.mean())
    draws = Draws.of(test.uncertainty, RUNS, s.periods, TESTING_SEED)
    thresholds, lead = np.append(np.arange(1, 101) / 100, ANY_REPUTATION), []

    def watched(t: int, reputation: Floats) -> Flags:
        """Notes in how many more runs each threshold agrees with the rule than "low" does."""
        high = test.rule.policy(t, reputation)
        right, wrong = (np.searchsorted(np.sort(reputation[f]), thresholds) for f in (high, ~high))
        lead.append((right - wrong) * RUNS / len(reputation))
        return high

    def runs(policy: Policy) -> list[tuple[Flags, Period]]:
        return list(follow(draws.markets(s), Market.of(s), policy, range(s.periods), draws.shocks))

    lows = sum(RUNS * float(np.mean(~high)) for high, _ in runs(watched))
    agreed = lows + np.cumsum([0 * thresholds, *lead], axis=0)  # a row for each T, from 0
    until = int(agreed.max(axis=1).argmax())
    best = thresholds[agreed[until] == agreed.max()]
    below = min(best.tolist(), key=lambda r: roundest(r - 1e-9, r)[0])
    earned = float(np.mean(sum(period.profit for _, period in runs(rule_policy(below, until)))))
    if agreed.max() < _ALIKE * RUNS * s.periods or mean - earned > (1 - _ALIKE) * abs(mean):
        return None
    return rule_in_words(below, until, s.periods), earned


@lru_cache(256)
def fragility(plan: Outcome) -> float | None:
    """The share of its profit that a plan loses on average at ±1 %, if that is over a tenth."""
    return fragilities([plan])[0]


def fragilities(plans: Sequence[Outcome]) -> list[float | None]:
    draws = Draws.of(Uncertainty.of(FRAGILE_ERROR), _FRAGILE_RUNS, 0, TESTING_SEED)
    found: list[float | None] = [None] * len(plans)
    for places in batches([plan.scenario for plan in plans]):
        means = _mean_profits([plans[place] for place in places], draws)
        for place, mean in zip(places, means.tolist(), strict=True):
            if plans[place].operates and (lost := 1 - mean / plans[place].profit) > _FRAGILE_LOSS:
                found[place] = lost
    return found


def _mean_profits(alike: Sequence[Outcome], draws: Draws) -> Floats:
    high = np.array([as_flags(plan.plan) for plan in alike]).T[..., None]
    periods = play(
        draws.stacked([plan.scenario for plan in alike]), lambda t, _: high[t], len(high)
    )
    return np.mean(sum(period.profit for period in periods), axis=-1)
