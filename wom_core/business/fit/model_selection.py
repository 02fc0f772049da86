"""Which terms of the calendar, and which levers, earn their place in a history."""

from dataclasses import dataclass, replace

import numpy as np

from wom_core.business.fit import calendar_terms, lever_effects, levers, recurring, shocks, steps
from wom_core.business.fit.calendar_selection import with_best_calendar
from wom_core.business.fit.calendar_terms import Term
from wom_core.business.fit.demand_curve import FLAT, Curve
from wom_core.business.fit.lever_effects import Effect
from wom_core.business.fit.levers import LEVERS, Lever, spend_follows_demand
from wom_core.business.fit.occasions import occasions
from wom_core.business.fit.regression import Regression, Sample
from wom_core.business.fit.shocks import AFTERMATH, Episode
from wom_core.business.history.record import History
from wom_core.model.arrays import Flags, Ints

_CALMER = 0.75  # of the noise must be all that is left, for a forecast to do without a shock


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
    plain = with_best_calendar(_constant(history, used), offered)
    alone = with_best_calendar(plain.doubting_outliers(), offered)
    if peaks := recurring.peaks(history, occasions(history), alone):
        offered += peaks
        plain = with_best_calendar(plain.with_terms([*plain.terms, *peaks]), offered)
        alone = with_best_calendar(plain.doubting_outliers(), offered)

    # A promotion is no outlier once its price is known, so the levers start from no doubts.
    likeliest = lever_effects.best_responses(plain, responses)
    widest = _robust(plain, [*offered, *likeliest]) if likeliest else alone
    # An effect must be beyond the calendar, so it may not stand in for one of its terms.
    calendar = calendar_terms.merged(alone.terms, _of_calendar(widest))
    shock = lever_effects.largest_shock(widest, calendar)
    effects = lever_effects.measure(widest, calendar, responses, shock)
    # A price that changed only once proves nothing, but it still helps the forecast.
    taken = [
        replace(effect.response, cost=0.0)
        for lever, effect in effects.items()
        if effect.found or (lever == "price" and effect.size > effect.error)
    ]
    chosen = _robust(plain, [*offered, *taken]) if taken else alone
    if shock and _is_over(shock, plain.sample.places):
        every = np.arange(len(offered[0].columns))
        columns = shocks.aftermath(every, [shock], int(used.sum())).T[:, :, None]
        after = [Term(f"aftermath {n}", AFTERMATH, each) for n, each in enumerate(columns)]
        start = _constant(history, used & shocks.outside(every[: len(used)], [shock]))
        calm = _robust(start, [*offered, *after, *taken])
        if calm.noise < _CALMER * chosen.noise:
            chosen, offered = calm, offered + after
    if shifts := steps.candidates(history, chosen):
        fitted = np.isin(np.arange(len(used)), chosen.sample.places)
        stepped = _robust(
            _constant(history, fitted).with_terms(shifts), [*offered, *shifts, *taken]
        )
        if set(shifts) & set(stepped.terms):
            chosen, offered = stepped, offered + shifts
    return Selection(used, offered, alone, chosen, effects, follows)


def _constant(history: History, used: Flags) -> Regression:
    places = np.flatnonzero(used)
    sample = Sample(places, history.demand[places], np.zeros(len(places)))
    flat = Curve.of(history, used, False, False, FLAT)
    return Regression(sample, flat, (), 0, np.zeros(1), noise=0.1)


def _is_over(shock: Episode, places: Ints) -> bool:
    """Whether it lasted, and enough has been seen since to forecast without it."""
    return shock.first < shock.last and (places > shock.last).sum() >= max(5, len(places) / 16)


def _robust(start: Regression, offered: list[Term]) -> Regression:
    return with_best_calendar(with_best_calendar(start, offered).doubting_outliers(), offered)


def _of_calendar(fit: Regression) -> list[Term]:
    return [term for term in fit.terms if term.kind not in LEVERS]
