"""A plain scenario's tracked periods: the reputation that they imply, and the rule's next move."""

from dataclasses import replace

import numpy as np
import pandas as pd

from wom_core import limits
from wom_core.analysis.draws import Draws
from wom_core.analysis.implied_reputation import follow, tracked
from wom_core.business.planner.source import NOTABLE_MISS, RECENT_PERIODS, Course
from wom_core.business.planner.sources.stated_runs import Timing, testing_draws
from wom_core.business.record import Actual, Business
from wom_core.errors import InputError
from wom_core.model import period_step
from wom_core.model.arrays import Floats
from wom_core.model.period_step import Market, calendar_of, columns_of, step
from wom_core.model.seasons import rest_of
from wom_core.progress import Progress, silent
from wom_core.wording import significant

_RARE = 1  # per cent of runs, on either side: low, as the test is made anew in each period
_LOW = np.zeros(1, dtype=bool)


def timing_of(business: Business, progress: Progress = silent) -> Timing:
    setting = business.adopted.setting if business.adopted else None
    return Timing.of(business.scenario, setting, business.unsure, progress)


def stated_course(business: Business, timing: Timing) -> Course:
    s, done = business.scenario, len(business.actuals)
    if done > s.periods:
        raise InputError(
            f"{business.terms.span(done)} are tracked, but the plan has only {s.periods}. "
            "Plan for longer."
        )
    replay = _Replay(business, timing)
    actuals = tuple(replay.advance(t, actual) for t, actual in enumerate(business.actuals))
    is_high = replay.advises_high(done) if done < s.periods else None
    demand = np.array([*replay.demands, *replay.ahead(done, is_high)])

    low, middle, high = np.percentile(demand, [5, 50, 95], axis=1)
    business = replace(business, actuals=actuals)
    table = business.actuals_table(s.periods).assign(forecast=middle, low=low, high=high)
    recent = np.flatnonzero(table["requests"].notna())[-RECENT_PERIODS:]
    total, in_runs = float(table["requests"][recent].sum()), demand[recent].sum(axis=0)
    least, usual, most = np.percentile(in_runs, [_RARE, 50, 100 - _RARE]).tolist()
    return Course(
        business=business,
        table=table.assign(reputation=pd.Series(replay.reputations)),
        reputation=replay.reputations[-1],
        advertising=None if is_high is None else "LH"[is_high],
        ad_spend=None if is_high is None else replay.spends[is_high],
        recent=len(recent),
        miss=total / usual - 1 if usual else None,
        is_far_off=not least <= total <= most and abs(total - usual) > NOTABLE_MISS * usual,
    )


def starting_again(business: Business, period: int, reputation: float) -> Business:
    """For as many periods again, from that period and reputation."""
    rest = before = business.as_before
    if period <= limits.MAX_PERIODS:
        rest = rest_of(replace(before, periods=period), period, reputation)
    starts = business.terms.starts(period)
    return replace(
        business,
        scenario=replace(rest, periods=before.periods),
        start=business.start if starts is None else starts[-1].item(),
        adopted=None,
        actuals=(),
    )


class _Replay:
    """The tracked reputation, beside runs that spend and serve as the business really did."""

    def __init__(self, business: Business, timing: Timing) -> None:
        s = self._scenario = business.scenario
        self._timing, self._calendar = timing, calendar_of([s])
        self._draws, self._exact = testing_draws(business), Draws.exact(business.unsure)
        self._true = self._draws.markets(s).start
        self._seen = np.full(self._true.shape, s.initial_reputation)  # as each run would track it
        self._campaigns_left = timing.max_campaigns + 1e-6
        self.spends = [significant(s.ad_cost * level, 12) for level in (s.ad_low, s.ad_high)]
        self.reputations, self.demands = [s.initial_reputation], list[Floats]()

    def advises_high(self, t: int) -> bool:
        by_rule = self._timing.rule.policy(t, np.array(self.reputations[-1:]))[0]
        return bool(by_rule and self._campaigns_left >= 1)

    def advance(self, t: int, actual: Actual) -> Actual:
        """Take one period in, and return its figures with the gaps filled."""
        s, (quiet, campaign), planned = self._scenario, self.spends, self.advises_high(t)
        spend = self.spends[planned] if actual.ad_spend is None else actual.ad_spend
        level = min(spend / s.ad_cost, 1) if s.ad_cost else (s.ad_low, s.ad_high)[planned]
        price = actual.price or s.price
        self._campaigns_left -= (
            max(spend - quiet, 0) / (campaign - quiet) if campaign > quiet else planned
        )

        chosen = {"ad_low": level, "ad_high": level, "price": price}
        columns = columns_of([s]) | {name: np.array([value]) for name, value in chosen.items()}
        stated, true = (d.market(columns, self._calendar).at(t) for d in (self._exact, self._draws))
        shock = None if self._draws.shocks is None else self._draws.shocks[t]
        runs, before = step(true, self._true, _LOW, shock), np.array(self.reputations[-1:])
        self.demands.append(runs.demand)
        if actual.requests is None or actual.status == "closed":
            after, served = step(stated, before, _LOW).next_reputation, actual.served
            in_runs, self._true = runs.served, runs.next_reputation
        else:
            if actual.capacity:
                stated = stated._replace(capacity=np.array([actual.capacity]))
            fitting = period_step.serve(stated, np.array([actual.requests]))[0].item()
            served = fitting if actual.served is None else actual.served
            after = tracked(stated, before, _LOW, np.array([actual.requests]), np.array([served]))
            fill = np.array(served / actual.requests if actual.requests else 1)
            in_runs = runs.demand * fill
            asked = np.array(actual.requests)
            self._true = period_step.reputation_after(true, runs.lifted, asked, asked * fill)
        self._seen = tracked(stated, self._seen, _LOW, runs.demand, in_runs)
        self.reputations.append(float(after[0]))
        return replace(actual, served=served, ad_spend=spend, price=price)

    def ahead(self, done: int, is_high: bool | None) -> list[Floats]:
        """Each run's requests in the periods to come, the first of them advertised as advised."""
        s, policy = self._scenario, self._timing.rule.policy
        runs = follow(
            self._draws.markets(s)._replace(start=self._true),
            Market.of(s)._replace(start=self._seen),
            lambda t, seen: np.array([is_high]) if t == done else policy(t, seen),
            range(done, s.periods),
            self._draws.shocks,
            self._campaigns_left,
        )
        return [period.demand for _, period in runs]
