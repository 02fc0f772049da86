"""A business as a source of markets: those of its belief, which learns from tracked periods."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from wom_core import limits
from wom_core.business.answers import Answers
from wom_core.business.beliefs import priors
from wom_core.business.beliefs.belief import Belief, belief_of
from wom_core.business.beliefs.diary import has_queue
from wom_core.business.beliefs.from_answers import is_capacity_guessed
from wom_core.business.beliefs.middle_market import middle_market
from wom_core.business.beliefs.today import weeks_in_a_period
from wom_core.business.levers import Adopted, Range, Setting
from wom_core.business.planner.schedule import levers_of
from wom_core.business.planner.source import STEADY_AMOUNTS, Caution, Costs, MarketSource
from wom_core.business.planner.sources.believed_runs import BelievedRuns, horizon_of
from wom_core.business.record import Business, Planned
from wom_core.errors import InputError
from wom_core.model.scenario import Scenario, changed
from wom_core.wording import significant

CHOOSING_RUNS, TESTING_RUNS = 256, 1024
# The belief may be wrong in ways that it does not cover, so a first plan is cautious. A business
# that tracks can put a mistake right, and fears a loss less; but its plan should stay steady.
_RENEWED_PLAN = Caution(loss_aversion=1.0, large_loss_aversion=2.0, hurdle=0.005, least_gain=0.01)
_FIRST_PLAN = _RENEWED_PLAN._replace(
    large_loss_aversion=4.0, hurdle=0.0025, capacity_shrinkage=0.06
)
# A week's gain comes mostly from moving room between days, which hardly rests on the effects.
_WEEKS_PLAN = _FIRST_PLAN._replace(
    loss_aversion=0.0, large_loss_aversion=0.5, capacity_shrinkage=0.03
)
# A diary's rests on customers whom nobody has counted.
_DIARYS_PLAN = _FIRST_PLAN._replace(large_loss_aversion=8.0, capacity_shrinkage=0.15)
SAFE = 0.95  # of markets, in which a move of the price must gain if nothing shows its effect
_SMALL_MOVE = 0.025  # the share of the price by which that is tried
_SHOWN = 0.7  # figures show the effect of price once its range is this share of the published one
BEYOND_TRIED = 0.08  # how far a price may go past those that were tried: a large trial's swing
_OPENINGS = (2, 4, 8)  # periods of campaign that a new business may begin with


class BelievedMarkets(MarketSource):
    belief: Belief

    def __init__(self, business: Business, answers: Answers) -> None:
        self.business = business
        self.belief = belief = belief_of(answers, business.terms, business.actuals)
        today = belief.today
        self.horizon, self.requests = horizon_of(belief), today.requests
        self.costs = Costs(today.serving_cost, today.capacity_cost, answers.overheads or 0)
        self.has_costs, self.is_new = answers.has_real_costs, answers.is_new
        week = answers.week.capacity if answers.week else None
        self.today = Setting(
            today.price, today.capacity, today.ad_spend, today.campaign_spend, week=week
        )
        self.caution = _WEEKS_PLAN if week else _DIARYS_PLAN if belief.diary else _FIRST_PLAN
        self.caution = _RENEWED_PLAN if belief.done else self.caution
        self.capacity_reach = answers.least_capacity or 0, answers.most_capacity or np.inf
        least_seen = answers.measured.least_spend if answers.measured else 0
        self.usual_spends = min(least_seen, today.ad_spend), today.campaign_spend
        self.last_used = self._last_used()
        self.price_reach = self._price_reach()
        self.held = self._held()
        if self.held.get("price") == "unknown" and (safe := self._safe_prices()):
            self.price_reach, self.is_price_safe = safe, True
            del self.held["price"]
        if self._has_queue():  # a discount or more ads would only lengthen it
            self.price_reach = self.last_used.price, self.price_reach[1]
            if answers.campaign_spend is None:
                self.usual_spends = self.usual_spends[0], today.ad_spend

    def choosing(self) -> BelievedRuns:
        """A plan by the day is long, so its luck evens out in half as many."""
        return BelievedRuns.of(self.belief, CHOOSING_RUNS // (2 if self.belief.week else 1))

    def testing(self) -> BelievedRuns:
        return self._testing

    @cached_property
    def _testing(self) -> BelievedRuns:
        return BelievedRuns.of(self.belief, TESTING_RUNS)

    def _last_used(self) -> Setting:
        belief, used = self.belief, self.belief.lessons.levers
        was_open = np.array([actual.status != "closed" for actual in self.business.actuals], bool)
        opened = np.flatnonzero(was_open & (belief.calendar.open[: belief.done] > 0))
        if not len(opened):
            return self.today
        last = opened[-1]
        capacity = float(used.capacity[last] / (belief.calendar.capacity[last] or 1))
        plan = self.business.actuals[last].planned or Planned()
        setting = replace(
            self.today,
            price=_standing(used.price[last], plan.price, plan.steady_price),
            capacity=significant(capacity, 10) if 0 < capacity < np.inf else self.today.capacity,
            quiet_spend=_standing(used.ad_spend[last], plan.ad_spend, plan.steady_spend),
        )
        if not self.today.week:
            return setting
        rooms = {belief.days[t]: float(used.capacity[t]) for t in opened if used.capacity[t]}
        return setting.with_week(tuple(rooms.get(*day) for day in enumerate(self.today.week)))

    def _has_queue(self) -> bool:
        diary, slots = self.belief.diary, self.last_used.capacity or np.inf
        wait = float(diary.wait(diary.booked[-1], slots)) if diary else 0
        return has_queue(wait, weeks_in_a_period(self.belief.terms))

    def _safe_prices(self) -> Range | None:
        """Those on the side of the last price where a small move gains in nearly every market."""
        now = self.last_used
        moved = [replace(now, price=now.price * (1 + way)) for way in (_SMALL_MOVE, -_SMALL_MOVE)]
        totals = np.add(*self.choosing().totals([now, *moved]))
        up, down = (totals[1:] > totals[0]).mean(axis=1) >= SAFE
        return (now.price, np.inf) if up else (0, now.price) if down else None

    def _price_reach(self) -> Range:
        """A price that only tracked figures have freed stays near those that were tried."""
        belief, is_bounded = self.belief, "price" in dict(self.business.brief.bounds)
        if belief.answers.price_drop or belief.answers.is_measured("price") or is_bounded:
            return 0, np.inf
        tried = _prices_tried(belief)
        return min(tried) * (1 - BEYOND_TRIED), max(tried) * (1 + BEYOND_TRIED)

    def _held(self) -> dict[str, str]:
        """A bound on a lever is the manager's leave to move it. Later reasons overrule earlier."""
        answers, bounded, why = self.belief.answers, dict(self.business.brief.bounds), {}
        if not is_price_known(self.belief) and "price" not in bounded:
            why["price"] = "unknown"
        on_ads = (
            answers.ad_spend,
            answers.campaign_spend,
            answers.ad_lift,
            answers.lasting_ad_lift,
        )
        if not any(on_ads) and not bounded.keys() & {"quiet_spend", "campaign_spend"}:
            why["quiet_spend"] = "unknown"
        if not answers.has_real_costs:
            why |= {name: "no costs" for name in ("price", "quiet_spend") if name not in bounded}
        lacking = (answers.price is None, is_capacity_guessed(answers), answers.ad_spend is None)
        why |= {n: "not given" for n, lacks in zip(STEADY_AMOUNTS, lacking, strict=True) if lacks}
        return why | {"price": "locked"} if answers.price_fixed else why

    def possible(self, name: str) -> Range:
        just_above_costs = (self.costs.serving + self.costs.capacity) * (1 + 1e-5)
        floors = {"price": max(just_above_costs, limits.MIN_AMOUNT), "capacity": limits.MIN_AMOUNT}
        return floors.get(name, 0), np.inf

    def check_price(self, least: float) -> None:
        """Demand is linear in the price, so it ends at p (1 + 1 / elasticity)."""
        elasticity = self.belief.range_of(self.belief.effects.price)[1]
        if least >= (choke_price := self.today.price * (1 + 1 / max(elasticity, 1e-9))):
            money = self.business.terms.money
            raise InputError(
                f"Nobody would buy at {money(least)}: demand is likely to end near "
                f"{money(significant(choke_price, 2))}. Lower the limits on the price.",
                "price",
            )

    def with_campaigns(self, steady: Setting, most_spend: float) -> list[Setting]:
        """Returns to ads diminish, so only a firm that nobody knows yet gains by a burst."""
        brief, horizon = self.business.brief, self.horizon
        if not self.is_new or ("quiet_spend" in self.held and "quiet_spend" not in brief.locked):
            return []
        most = min(horizon.periods, np.inf if brief.max_campaigns is None else brief.max_campaigns)
        return [
            replace(steady, rhythm=1.0, max_campaigns=periods, campaign_spend=most_spend)
            for periods in _OPENINGS
            if horizon.done < periods <= most
        ]

    def following(self, setting: Setting) -> tuple[Business, Scenario]:
        """Its scenario becomes the middle market as it is now believed to be."""
        belief, earlier = self.belief, self.business.adopted
        levers = belief.today._replace(
            price=setting.price, capacity=setting.capacity, ad_spend=setting.quiet_spend
        )
        staffing = None
        if setting.capacity and (setting.season or setting.week):
            ahead = levers_of(setting, self.horizon).capacity / setting.capacity * belief.ahead.open
            staffing = np.append(belief.calendar.capacity[: belief.done], ahead)
        first = None
        if belief.done:
            first = (earlier.first or earlier.setting) if earlier else self.today
        adopted = Adopted(setting, middle_market(belief, belief.today), first)
        scenario = middle_market(belief, levers, staffing)
        business = replace(
            self.business, scenario=scenario, answers=belief.answers, adopted=adopted
        )
        return business, _after(scenario, belief.done)


def is_price_known(belief: Belief) -> bool:
    """Whether a judgement or figures say how demand reacts to it."""
    low, _, high = belief.range_of(belief.effects.price)
    has_varied = len(_prices_tried(belief)) > 1 or belief.answers.is_measured("price")
    is_shown = has_varied and high - low < _SHOWN * priors.published_price_range()
    return belief.answers.price_drop is not None or is_shown


def _prices_tried(belief: Belief) -> set[float]:
    return {belief.today.price, *belief.lessons.levers.price[belief.lessons.taught]}


def without_word_of_mouth(business: Business, answers: Answers) -> BelievedMarkets:
    """Its markets if turning customers away cost nothing later."""
    measured = answers.measured and replace(answers.measured, turning_away=None)
    return BelievedMarkets(
        business, replace(answers, turnaway_drop=None, lasting_turnaway_drop=0, measured=measured)
    )


def _standing(used: float, planned: float | None, steady: float | None) -> float:
    """A trial or a campaign passes, so a manager who kept to it stands at the plan's own amount."""
    return steady if steady is not None and used == planned else float(used)


def _after(scenario: Scenario, done: int) -> Scenario:
    """With its indexes beginning after the periods that are done."""
    turned = {
        name: index[done % len(index) :] + index[: done % len(index)]
        for name in ("market_index", "capacity_index")
        if (index := getattr(scenario, name))
    }
    return changed(scenario, turned)
