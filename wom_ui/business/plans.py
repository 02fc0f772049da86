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
    bare, apart = _bare(business), _is_heavy(business)
    return jobs.private("plan", bare, lambda: jobs.run("Planning", tracking_of, bare, apart=apart))


def advice(business: Business) -> Advice:
    """A plain scenario's does not move with what was tracked."""
    if answers_of(business):
        return tracking(business).advice
    bare = replace(_bare(business), actuals=())
    return jobs.cached("Planning", advice_for, bare, apart=_is_heavy(business))


def following(business: Business, plan: Advice | Tracking) -> Business:
    """The business with the plan adopted, as it is saved and tracked."""
    kept = {n: getattr(business, n) for n in ("id", "name", "options", "actuals", "disputed")}
    return replace(plan.business, **kept)


def _is_heavy(business: Business) -> bool:
    """A week's settings meet half as many runs, so its usual 26 weeks wait behind no study."""
    is_by_day = business.answers and business.answers.week
    return jobs.is_heavy(_SETTINGS_TRIED // (2 if is_by_day else 1), business.scenario.periods)


def _bare(business: Business) -> Business:
    return replace(business, id="", name="", options=(), disputed=())
