"""What the advice rests on: the limits that stop it, and the unsure input that matters most."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from wom_core.business.levers import Setting
from wom_core.business.planner.limits import Limits
from wom_core.business.planner.search import Search
from wom_core.model.arrays import Floats, Ints

MATTERS = 0.01  # the share of the profit that other advice must add, to count as different
_STILL_RISING = 1e-4  # the share of it that one step past a limit must add
_TAIL = 5  # one run in so many stands for an end of an input's range


def held_back(search: Search, setting: Setting) -> dict[str, float]:
    """The limits past which the setting would earn more, each with its value."""
    limits, stake, found = search.limits, search.stake_under(setting), {}
    for name in limits.rungs_of(setting):
        if name not in limits.source.amounts or name in limits.held:
            continue
        for end in (0, -1):
            past = _one_step_past(limits, setting, name, end)
            if past and search.score(past) - search.score(setting) > _STILL_RISING * stake:
                if limits.brief.budget is None or limits.allows(past):
                    found[name] = limits.bounds[name][end]
                else:
                    found["budget"] = limits.brief.budget
    return found | _caps_on_the_rule(search, setting)


def _one_step_past(limits: Limits, setting: Setting, name: str, end: int) -> Setting | None:
    """None unless the lever stands at that end of its ladder, and only a limit keeps it there."""
    value, (floor, ceiling) = getattr(setting, name), limits.source.possible(name)
    step = limits.step(name) * (1 if end else -1)
    if name == "capacity" and setting.week:
        days = zip(setting.week, limits.day_ladders, strict=True)
        week = tuple(
            room + step * (len(rungs) > 1 and room == rungs[end] and room + step > 0)
            for room, rungs in days
        )
        return None if week == setting.week else setting.with_week(week)
    further = value + step
    lacks_evidence = name == "price" and value != limits.ladder(name)[end]
    if value != limits.ladders[name][end] or lacks_evidence or not floor <= further <= ceiling:
        return None
    if name == "capacity" and setting.season:
        least, most = setting.season
        setting = replace(setting, season=(min(least, further), max(most, further)))
    return replace(setting, **{name: further})


def _caps_on_the_rule(search: Search, setting: Setting) -> dict[str, float]:
    """A cap on a rule's campaigns is no end of a ladder, so the search runs again without it."""
    limits, found = search.limits, {}
    if all(form.rhythm is not None for form in limits.forms()):
        return {}
    for cap in ("budget", "max_campaigns"):
        if (value := getattr(limits.brief, cap)) is not None:
            source = limits.source.under(replace(limits.brief, **{cap: None}))  # type: ignore[arg-type]
            free = Search(Limits(source), search.simulation, dict(search.tried))
            gain = free.score(free.run()) - search.score(setting)
            if gain > source.caution.hurdle * search.stake_under(setting):
                found[cap] = value
    return found


class Tail(NamedTuple):
    """The runs at one end of an unsure input's range."""

    value: float  # their median: an effect's size as in `Effects`, or the share an input is off by
    gain: float  # of the advice over carrying on
    instead: Setting | None  # the advice if the input were known to be there, where that differs
    regret: float  # what knowing it would add


class Dependence(NamedTuple):
    """How the advice leans on one unsure input."""

    name: str
    low: Tail
    high: Tail

    @property
    def weight(self) -> tuple[float, float]:
        """First what other advice would add, and then how far the gain moves."""
        return max(self.low.regret, self.high.regret), abs(self.high.gain - self.low.gain)


def dependence(search: Search, setting: Setting) -> Dependence | None:
    """In each tail of each input, the advice is set against all that the search has tried."""
    limits = search.limits
    rivals = [setting, *(s for s in search.tried if limits.is_on_ladders(s) and not s.trial)]
    gains = search.gains(rivals)
    size = gains.shape[1] // _TAIL

    def tail(values: Floats, runs: Ints) -> Tail:
        means, value = gains[:, runs].mean(axis=1), float(np.median(values[runs]))
        regret = float(means.max() - means[0])
        if regret > MATTERS * search.stake_under(setting):
            return Tail(value, float(means[0]), rivals[int(means.argmax())], regret)
        return Tail(value, float(means[0]), None, 0.0)

    found = []
    for name, values in search.simulation.unsure_inputs.items():
        if np.ptp(values) and not (name == "price_drop" and "price" in limits.held):
            order = values.argsort(kind="stable")
            found.append(Dependence(name, tail(values, order[:size]), tail(values, order[-size:])))
    return max(found, key=lambda each: each.weight, default=None)
