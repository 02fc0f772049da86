"""From a business's belief to its one plan. docs/advice.md explains the method."""

from bisect import bisect_left
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from wom_core.business.answers import Answers
from wom_core.business.beliefs.belief import Belief, belief_of
from wom_core.business.beliefs.middle_market import middle_market
from wom_core.business.levers import Adopted, Setting
from wom_core.business.planner import trials
from wom_core.business.planner.ladders import ladder
from wom_core.business.planner.limits import Limits
from wom_core.business.planner.result import Advice, Change, changes_in_order, ranked
from wom_core.business.planner.runs import CHOOSING_RUNS, TESTING_RUNS, Runs
from wom_core.business.planner.schedule import levers_of
from wom_core.business.planner.search import Search
from wom_core.business.record import Business
from wom_core.model.scenario import Scenario, changed
from wom_core.progress import Progress, silent, within

SERVICE = 0.95  # the share of requests to serve, where costs are not known


@dataclass(frozen=True, eq=False)
class Plan(Advice):
    """Advice to a business, with what its reasons are worked out from."""

    limits: Limits = field(repr=False)
    changes: list[Change] = field(repr=False)
    trial: trials.Case | None = field(repr=False)
    is_too_small: bool = field(repr=False)  # for a trial to tell anything
    afterwards: float = field(repr=False)  # what its change in reputation earns after the plan

    @property
    def belief(self) -> Belief:
        return self.limits.belief

    @property
    def invented(self) -> list[str]:
        """The schedule's columns that rest on a stand-in, and are not to be shown."""
        columns = {"price": "price", "capacity": "capacity", "quiet_spend": "ad_spend"}
        own = [columns[name] for name, why in self.limits.held.items() if why == "not given"]
        return own + ["profit"] * (not self.belief.answers.has_real_costs)

    @cached_property
    def runs(self) -> Runs:
        return Runs.of(self.belief, TESTING_RUNS)

    @cached_property
    def without_word_of_mouth(self) -> Setting:
        """The advice if turning customers away cost nothing later."""
        answers, business = self.belief.answers, self.limits.business
        measured = answers.measured and replace(answers.measured, turning_away=None)
        answers = replace(answers, turnaway_drop=None, lasting_turnaway_drop=0, measured=measured)
        limits = Limits(business, belief_of(answers, business.terms, business.actuals))
        return _chosen(Search(limits, Runs.of(limits.belief, CHOOSING_RUNS)))


def plan_for(business: Business, answers: Answers, progress: Progress = silent) -> Plan:
    belief = belief_of(answers, business.terms, business.actuals)
    limits = Limits(business, belief)
    search = Search(limits, Runs.of(belief, CHOOSING_RUNS))
    setting = _chosen(search, within(progress, 0, 0.7))
    case, is_too_small = trials.best_case(search, setting)
    has_costs = answers.has_real_costs
    held_back = search.held_back(setting) if has_costs else {}
    dependence = search.dependence(setting) if has_costs else None
    setting = replace(setting, trial=case.trial if case else None)

    progress(0.85)
    runs = Runs.of(belief, TESTING_RUNS)
    advised = runs.evaluate(setting)
    today = advised if setting == limits.today else runs.evaluate(limits.today)
    changes = changes_in_order(today, advised, lambda each: runs.totals(each).profit.mean(axis=1))
    flexible = replace(setting, capacity=None, season=None)
    profit, afterwards = (
        own.mean(axis=1) for own in search.runs.totals([setting, flexible, limits.today])
    )
    followed = following(business, belief, setting, limits.today)
    return Plan(
        followed,
        _from_period(followed.scenario, belief.done),
        advised,
        today,
        limits.current,
        ranked(changes),
        held_back,
        dependence,
        float(profit[1] - profit[0]) * has_costs,
        len(search.tried),
        limits,
        changes,
        case,
        is_too_small,
        float(afterwards[0] - afterwards[2]),
    )


def _chosen(search: Search, progress: Progress = silent) -> Setting:
    limits = search.limits
    if limits.belief.answers.has_real_costs:
        return search.run(progress)
    price, spend = (
        min(limits.ladders[name], key=lambda rung: abs(rung - getattr(limits.current, name)))
        for name in ("price", "quiet_spend")
    )
    setting = replace(limits.current, price=price, quiet_spend=spend)
    if setting.capacity is None:
        return setting
    rungs = limits.ladders["capacity"]
    if len(rungs) > 1 and "capacity" not in dict(limits.brief.bounds):  # the share is the limit
        rungs = ladder(rungs[0], 3 * rungs[-1], limits.step("capacity"), *rungs, on=rungs[-1])
    more = [room for room in rungs if room >= setting.capacity]
    enough = serving_capacity(Runs.of(limits.belief, TESTING_RUNS), setting, more or rungs[-1:])
    return replace(setting, capacity=enough)


def share_served(runs: Runs, setting: Setting) -> float:
    path = runs.path(setting)
    return float(path.served.sum() / path.demand.sum()) if path.demand.any() else 1.0


def serving_capacity(runs: Runs, setting: Setting, rooms: list[float]) -> float:
    """The least of `rooms` that serves the share `SERVICE`, or else the most."""

    def serves(room: float) -> float:
        return share_served(runs, replace(setting, capacity=room))

    return rooms[min(bisect_left(rooms, SERVICE, key=serves), len(rooms) - 1)]


def following(business: Business, belief: Belief, setting: Setting, today: Setting) -> Business:
    """The business with the setting adopted, and its scenario as it is now believed to be."""
    levers = belief.today._replace(
        price=setting.price, capacity=setting.capacity, ad_spend=setting.quiet_spend
    )
    staffing = None
    if setting.capacity and setting.season:
        ahead = levers_of(setting, belief).capacity / setting.capacity * belief.ahead.open
        staffing = np.append(belief.calendar.capacity[: belief.done], ahead)
    first = None
    if belief.done:
        first = (business.adopted.first or business.adopted.setting) if business.adopted else today
    adopted = Adopted(setting, middle_market(belief, belief.today), first)
    scenario = middle_market(belief, levers, staffing)
    return replace(business, scenario=scenario, answers=belief.answers, adopted=adopted)


def _from_period(s: Scenario, done: int) -> Scenario:
    """With its indexes beginning after the periods that are done."""
    turned = {
        name: index[done % len(index) :] + index[: done % len(index)]
        for name in ("market_index", "capacity_index")
        if (index := getattr(s, name))
    }
    return changed(s, turned)
