"""The stress test as the public interface offers it: for a scenario, or for a business."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from wom_core.analysis.stress_test import RUNS, StressTest, stressed
from wom_core.analysis.uncertainty import Uncertainty
from wom_core.business.beliefs.belief import belief_of
from wom_core.business.beliefs.from_answers import answers_of
from wom_core.business.record import Business, as_business
from wom_core.model.scenario import Scenario
from wom_core.model.seasons import multipliers
from wom_core.solver.solve import solve


def stress_test(
    scenario: Scenario | Business,
    error: float | Mapping[str, float] | None = None,
    noise: float | None = None,
) -> StressTest:
    """Try three ways of advertising in 2,000 markets whose inputs are a little off.

    Args:
        scenario: A scenario, or a business from `describe_business` or `fit_history`.
        error: The share by which α, m, u and Λ may each be off either way, up to 0.5; or a share
            for each of some field names. The default is the markets that
            the business may be in, or else 0.05.
        noise: The standard deviation of demand from period to period, as a share of it. The
            default is the business's own, or else 0.

    Returns:
        A result whose `table` has the rows "fixed" (the aware firm's plan, set in advance), "rule"
        (the feedback rule) and "naive". Its columns are the `mean` total profit, the `margin` of
        that mean's 95 % interval, the `bad_case` (1 run in 20) and `loss_percent`, the share of
        runs with a loss. Both rules see only requests and how many were served.

    Example:
        `stress_test(s, error={"market_size": 0.5}, noise=0).table.loc["rule", "bad_case"]`
    """
    business = as_business(scenario)
    unsure = business.unsure if error is not None else own_uncertainty(business)
    if error is not None:
        shares = error if isinstance(error, Mapping) else dict(Uncertainty.of(error).errors)
        unsure = replace(unsure, errors=tuple(shares.items()), correlations=())
    if noise is not None:
        unsure = replace(unsure, noise=noise)
    return stressed(solve(business.scenario).aware, unsure)


def own_uncertainty(business: Business) -> Uncertainty:
    """For a business with answers, the markets of its belief, at its scenario's ad spends."""
    if (answers := answers_of(business)) is None:
        return business.unsure
    s, random = business.scenario, np.random.default_rng(0)
    belief = belief_of(answers, business.terms, business.actuals).sample(RUNS, 0.5)
    belief = belief.take(random.permutation(RUNS))
    markets = belief.columns | {"initial_reputation": belief.first_reputation}
    level = belief.level.mean + np.sqrt(belief.level.variance) * random.standard_normal(RUNS)
    scale = belief.calendar.demand[: s.periods].sum() / sum(multipliers(s.market_index, s.periods))
    markets["market_size"] = markets["market_size"] * np.exp(level) * scale
    for name in ("ad_low", "ad_high"):
        markets[name] = np.minimum(getattr(s, name) * s.ad_cost / markets["ad_cost"], 1)
    return Uncertainty((), business.unsure.noise, markets=markets)
