"""From a scenario to the setting it has today, and from any setting to a scenario."""

import math
from dataclasses import replace

import numpy as np

from wom_core.business.levers import Adopted, Setting
from wom_core.business.planner.ladders import round_step
from wom_core.business.record import Business
from wom_core.model.arrays import Flags, Floats
from wom_core.model.scenario import Scenario, changed
from wom_core.model.seasons import multipliers
from wom_core.wording import significant

_TOP_QUIET = 1 - 1e-6  # of ad levels: a campaign needs room above it


def setting_of(s: Scenario) -> Setting:
    """Carrying on: the low ad level in every period."""
    quiet, campaign = (significant(s.ad_cost * level, 10) for level in (s.ad_low, s.ad_high))
    return Setting(s.price, s.capacity, quiet, campaign)


def capacity_step(capacity: float) -> float:
    step = round_step(capacity / 50)
    return max(step, 1) if capacity >= 8 else step


def capacities(now: Scenario, setting: Setting) -> Floats:
    """Each period's capacity, where that is not flexible."""
    assert setting.capacity is not None
    staffed = np.array(multipliers(now.capacity_index if now.capacity else (), now.periods))
    busy = np.array(multipliers(now.market_index, now.periods))
    if not setting.season or not busy.any():
        return setting.capacity * staffed
    step = capacity_step(sum(setting.season) / 2)
    wanted = setting.capacity * staffed[busy > 0].mean() * busy / busy[busy > 0].mean()
    least, most = (end * staffed for end in setting.season)
    lowest, highest = np.ceil(least / step - 1e-9) * step, np.floor(most / step + 1e-9) * step
    rounded = (np.round(wanted / step) * step).clip(lowest, highest).clip(least, most)
    return np.where(busy > 0, rounded, 0)


def applied(now: Scenario, setting: Setting) -> Scenario:
    """Raises `InputError` if the setting does not fit the business."""
    changes: dict[str, object] = {"price": setting.price, "capacity": setting.capacity}
    if setting.capacity is not None and setting.season:
        index = capacities(now, setting) / setting.capacity
        changes["capacity_index"] = tuple(index.round(7).tolist())
    elif None in (setting.capacity, now.capacity):
        changes["capacity_index"] = ()
    if now.ad_cost:  # free ads have no amounts to choose
        low = min(_level(now, setting.quiet_spend), _TOP_QUIET)
        high = _level(now, setting.campaign_spend)
        changes |= {"ad_low": low, "ad_high": high if high > low else min(2 * low or 0.5, 1)}
    return changed(now, changes)


def _level(s: Scenario, spend: float) -> float:
    level = min(spend / s.ad_cost, 1)
    return next((own for own in (s.ad_low, s.ad_high) if math.isclose(own, level)), level)


def adopting(business: Business, setting: Setting) -> Business:
    now = business.as_before
    return replace(business, scenario=applied(now, setting), adopted=Adopted(setting, now))


def fixed_campaigns(setting: Setting, periods: int) -> Flags:
    """Which periods have one, at the setting's rhythm."""
    so_far = np.floor((setting.rhythm or 0) * np.arange(periods + 1) + 0.5)
    return np.diff(so_far.clip(0, setting.max_campaigns)) > 0
