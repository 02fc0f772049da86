"""The business's one plan, worked out once for all its pages."""

from dataclasses import replace

from wom_core.business.beliefs.from_answers import answers_of
from wom_core.business.planner.advise import advice_for
from wom_core.business.planner.result import Advice
from wom_core.business.planner.track import Tracking, tracking_of
from wom_core.business.record import Business
from wom_ui.shell import jobs

_SETTINGS_TRIED = 400  # about the most, for one piece of advice


def tracking(business: Business) -> Tracking:
    """It stays in the visitor's own session, and out of the cache that visitors share."""
    bare = _bare(business)
    apart = jobs.is_heavy(_SETTINGS_TRIED, business.scenario.periods)
    return jobs.private("plan", bare, lambda: jobs.run("Planning", tracking_of, bare, apart=apart))


def advice(business: Business) -> Advice:
    """A plain scenario's does not move with what was tracked."""
    if answers_of(business):
        return tracking(business).advice
    bare = replace(_bare(business), actuals=())
    apart = jobs.is_heavy(_SETTINGS_TRIED, business.scenario.periods)
    return jobs.cached("Planning", advice_for, bare, apart=apart)


def following(business: Business, plan: Advice | Tracking) -> Business:
    """The business with the plan adopted, as it is saved and tracked."""
    kept = {n: getattr(business, n) for n in ("id", "name", "options", "actuals", "disputed")}
    return replace(plan.business, **kept)


def _bare(business: Business) -> Business:
    return replace(business, id="", name="", options=(), disputed=())
