"""Which of the paper's structural results apply to a scenario."""

from typing import NamedTuple

import numpy as np

from wom_core.model import period_step
from wom_core.model.scenario import Scenario
from wom_core.model.seasons import is_seasonal
from wom_core.solver.simple_plans import one_switch_is_best
from wom_core.theory.bands import state_bands


class Statement(NamedTuple):
    name: str
    applies: bool
    says: str
    needs: str


_STATEMENTS = {
    "Proposition 1": "Set capacity equal to demand in every period: neither firm turns anyone "
    "away.",
    "Corollary 1": "A better starting reputation never lowers the aware firm's profit. The paper "
    "says the same of the naive firm, but that can earn less.",
    "Proposition 2": "Advertise high first, if at all: once the aware firm turns to low, it stays "
    "there.",
    "Proposition 3": "The naive firm never advertises high in more periods than the aware firm.",
    "Proposition 4": "Demand can never outgrow the capacity, so one switch from high to low is "
    "best.",
    "Lemma 2": "High advertising always fills the capacity. The best plan advertises high no more "
    "often than the rule “low in state A, high otherwise”.",
    "Proposition 5": "Once low advertising fills the capacity (state A), it always will, so the "
    "aware firm advertises low from then on.",
}


def structural_results(scenario: Scenario) -> list[Statement]:
    variable = scenario.capacity is None
    conditions = dict.fromkeys(_STATEMENTS, (variable, "variable capacity")) | {
        "Proposition 4": (
            not variable and one_switch(scenario),
            "a constant capacity that demand cannot exceed",
        ),
        "Lemma 2": (
            not variable and set(state_bands(scenario).states) <= set("ABD"),
            "a constant capacity that high advertising always fills",
        ),
        "Proposition 5": (
            stays_full(scenario),
            "a constant capacity, and a state A that low advertising never leaves",
        ),
    }
    assumed = as_in_paper(scenario)
    also = "" if assumed else f", and the paper's model, without {' or '.join(_extras(scenario))}"
    return [
        Statement(name, holds and assumed, _STATEMENTS[name], needs + also)
        for name, (holds, needs) in conditions.items()
    ]


def as_in_paper(scenario: Scenario) -> bool:
    """Whether the paper's proofs cover this model. A serving cost only lowers the margin."""
    return not _extras(scenario)


def _extras(s: Scenario) -> list[str]:
    """The additions at work here. Variable capacity turns nobody away, so h and g do nothing."""
    at_work = {
        "a season or staffing schedule": is_seasonal(s),
        "a satisfaction below 1": s.satisfaction != 1,
        "uneven demand": s.capacity is not None and s.unevenness != 0,
        "a turn-away weight other than 1": s.capacity is not None and s.turnaway_weight != 1,
    }
    return [words for words, holds in at_work.items() if holds]


def one_switch(scenario: Scenario) -> bool:
    """Whether the switching point is the aware firm's whole decision."""
    return as_in_paper(scenario) and bool(one_switch_is_best(period_step.Market.of(scenario))[0])


def stays_full(scenario: Scenario) -> bool:
    """Proposition 5's condition, by the least next reputation, which also works at w = 1."""
    bands, market = state_bands(scenario), period_step.Market.of(scenario)
    if bands.x1 is None or market.capacity is None or "A" not in bands.states:
        return False
    if not as_in_paper(scenario):
        return False
    worst = np.clip(period_step.trough(market, market.capacity), market.lift[0], 1.0)
    return bool(period_step.after_service(market, worst, market.capacity)[0] >= bands.x1)
