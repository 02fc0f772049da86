"""Which terms of the calendar, and which levers, earn their place in a history."""

from dataclasses import dataclass, replace

import numpy as np

from wom_core.business.beliefs.fit import calendar_terms, lever_effects, levers, recurring
from wom_core.business.beliefs.fit.calendar_selection import with_best_calendar
from wom_core.business.beliefs.fit.calendar_terms import Term
from wom_core.business.beliefs.fit.demand_curve import FLAT, Curve
from wom_core.business.beliefs.fit.lever_effects import Effect
from wom_core.business.beliefs.fit.levers import LEVERS, Lever
from wom_core.business.beliefs.fit.occasions import occasions
from wom_core.business.beliefs.fit.regression import Regression, Sample
from wom_core.business.beliefs.fit.spend_rule import spend_follows_demand
from wom_core.business.history.record import History
from wom_core.model.arrays import Flags


@dataclass(frozen=True, eq=False)
class Selection:
    used: Flags
    offered: list[Term]  # of the calendar
    calendar: Regression  # with no lever
    chosen: Regression  # with the levers that earned their place
    effects: dict[Lever, Effect]  # of each lever that could be tested
    spend_follows: bool

    @property
    def found(self) -> set[Lever]:
        return {lever for lever, effect in self.effects.items() if effect.found}

    @property
    def calendar_terms(self) -> list[Term]:
        return _of_calendar(self.chosen)


def select(history: History, used: Flags) -> Selection:
    """Fit the `used` periods."""
    offered, responses = calendar_terms.candidates(history, used), levers.responses(history, used)
    follows = "advertising" in responses and spend_follows_demand(history, used)
    if follows:
        del responses["advertising"]
    places = np.flatnonzero(used)
    sample = Sample(places, history.demand[places], np.zeros(len(places)))
    flat = Curve.of(history, used, False, False, FLAT)
    plain = with_best_calendar(Regression(sample, flat, (), 0, np.zeros(1), noise=0.1), offered)
    alone = with_best_calendar(plain.doubting_outliers(), offered)
    if peaks := recurring.peaks(history, occasions(history), alone.errors):
        offered += peaks
        plain = with_best_calendar(plain.with_terms([*plain.terms, *peaks]), offered)
        alone = with_best_calendar(plain.doubting_outliers(), offered)
    if not responses:
        return Selection(used, offered, alone, alone, {}, follows)

    # A promotion is no outlier once its price is known, so the levers start from no doubts.
    widest = _robust(plain, [*offered, *lever_effects.best_responses(plain, responses)])
    # An effect must be beyond the calendar, so it may not stand in for one of its terms.
    calendar = calendar_terms.merged(alone.terms, _of_calendar(widest))
    effects = lever_effects.measure(widest, calendar, responses)
    # A price that changed only once proves nothing, but it still helps the forecast.
    taken = [
        replace(effect.response, cost=0.0)
        for lever, effect in effects.items()
        if effect.found or (lever == "price" and effect.size > effect.error)
    ]
    chosen = _robust(plain, [*offered, *taken]) if taken else alone
    return Selection(used, offered, alone, chosen, effects, follows)


def _robust(start: Regression, offered: list[Term]) -> Regression:
    return with_best_calendar(with_best_calendar(start, offered).doubting_outliers(), offered)


def _of_calendar(fit: Regression) -> list[Term]:
    return [term for term in fit.terms if term.kind not in LEVERS]
