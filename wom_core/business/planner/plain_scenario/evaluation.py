"""What a setting earns, in runs that it was not chosen on."""

import numpy as np
import pandas as pd

from wom_core.analysis.draws import TESTING_SEED, Draws
from wom_core.analysis.stress_test import RUNS
from wom_core.business.levers import Setting
from wom_core.business.planner.plain_scenario.settings import applied, capacities
from wom_core.business.planner.plain_scenario.simulation import Timing
from wom_core.business.planner.result import Evaluation
from wom_core.business.record import Business
from wom_core.progress import Progress, silent


def fresh_draws(business: Business) -> Draws:
    return Draws.of(business.unsure, RUNS, business.scenario.periods, TESTING_SEED)


def evaluate(business: Business, setting: Setting, progress: Progress = silent) -> Evaluation:
    """The schedule's spend is the plan if requests come as expected. The rest are means of runs."""
    now = business.as_before
    scenario = applied(now, setting)
    timing = Timing.of(scenario, setting, business.unsure, progress)
    planned = np.array([high[0] for high, _ in timing.runs(scenario, Draws.exact(business.unsure))])
    profit, rows = np.zeros(RUNS), []
    for high, period in timing.runs(scenario, fresh_draws(business)):
        profit += period.profit
        parts = (period.capacity, period.demand, period.demand - period.served, period.profit, high)
        rows.append([np.mean(part) for part in parts])
    room, requests, turned_away, earned, chance = np.array(rows).T
    schedule = pd.DataFrame(
        {
            "period": np.arange(1, now.periods + 1),
            "date": business.terms.starts(now.periods),
            "advertising": np.where(planned, "H", "L"),
            "price": setting.price,
            "ad_spend": np.where(planned, setting.campaign_spend, setting.quiet_spend),
            "capacity": room if setting.capacity is None else capacities(now, setting),
            "requests": requests,
            "turned_away": turned_away,
            "profit": earned,
            "campaign_chance": chance,
        }
    )
    return Evaluation(setting, profit, schedule)
