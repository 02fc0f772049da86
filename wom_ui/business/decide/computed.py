"""The advice and the options of a business, through the shared cache."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any

from wom_core.business.advice.advise import Advice, advice_for, work
from wom_core.business.advice.plain_scenario.evaluation import Prospect, prospect
from wom_core.business.advice.plain_scenario.settings import as_now
from wom_core.business.levers import Brief
from wom_core.business.record import Business
from wom_core.errors import InputError
from wom_ui.shell import jobs

Compute = Callable[..., Any]  # `jobs.cached`, or `jobs.unseen` where there is no page to draw on


def _bare(business: Business) -> Business:
    """Without what makes no difference to advice, so that changing it computes nothing again."""
    unused: dict[str, Any] = {"name": "", "baseline": None, "options": (), "actuals": ()}
    return replace(business, scenario=as_now(business), adopted=None, **unused)


def advice(business: Business, compute: Compute = jobs.cached) -> Advice:
    apart = jobs.is_heavy(work(business.scenario), business.scenario.periods)
    found: Advice = compute(
        "Trying prices, capacities and ads", advice_for, _bare(business), apart=apart
    )
    own = replace(business, scenario=found.scenario, adopted=found.business.adopted)
    return replace(found, business=own)


def options(business: Business, compute: Compute = jobs.cached) -> dict[str, Prospect]:
    """Those that still fit the business."""
    bare, found = replace(_bare(business), brief=Brief()), {}
    for option in business.options:
        with suppress(InputError):
            found[option.name] = compute("Trying an option", prospect, bare, option.setting)
    return found
