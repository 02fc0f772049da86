"""From a plain scenario to its advice: the setting with the highest mean profit."""

from dataclasses import replace

import numpy as np

from wom_core.analysis.draws import CHOOSING_SEED, Draws
from wom_core.business.planner.plain_scenario.dependence import dependence
from wom_core.business.planner.plain_scenario.evaluation import evaluate, fresh_draws
from wom_core.business.planner.plain_scenario.limits import Scope
from wom_core.business.planner.plain_scenario.search import Search
from wom_core.business.planner.plain_scenario.settings import adopting, setting_of
from wom_core.business.planner.plain_scenario.simulation import Simulation
from wom_core.business.planner.result import Advice, changes_in_order, ranked
from wom_core.business.record import Business
from wom_core.errors import InputError
from wom_core.model.scenario import changed, nobody_buys
from wom_core.progress import Progress, silent, within

CHOOSING_RUNS = 128


def scope_of(business: Business) -> tuple[Scope, Simulation]:
    """What may be chosen, and the runs to choose on."""
    now = business.as_before
    draws = Draws.of(business.unsure, CHOOSING_RUNS // 2, now.periods, CHOOSING_SEED).mirrored()
    return Scope(business, now, setting_of(now)), Simulation.of(now, draws, draws)


def scenario_advice(business: Business, progress: Progress = silent) -> Advice:
    scope, simulation = scope_of(business)
    if nobody_buys(changed(scope.now, {"price": scope.ladders["price"][0]})):
        raise InputError(nobody_buys(scope.now) or "Nobody would buy within the limits on price.")
    search = Search(scope, simulation)
    setting = search.run(within(progress, 0, 0.55))
    leans_on = dependence(search, setting, within(progress, 0.55, 0.75))
    held_back = search.held_back(setting, within(progress, 0.75, 0.85))

    advised = evaluate(business, setting, within(progress, 0.85, 0.95))
    today = advised if setting == scope.today else evaluate(business, scope.today)
    fresh = replace(simulation, true=fresh_draws(business))
    flexible = fresh.profits([replace(setting, capacity=None, season=None), setting]).mean(axis=1)
    changes = changes_in_order(today, advised, lambda each: fresh.profits(each).mean(axis=1))
    followed = adopting(business, setting)
    return Advice(
        followed,
        followed.scenario,
        advised,
        today,
        scope.today,
        ranked(changes),
        held_back,
        leans_on,
        float(-np.diff(flexible)[0]),
        len(search.tried),
    )
