"""Which of the paper's structural results apply to a scenario."""

from typing import NamedTuple

import numpy as np

from wom_core import model
from wom_core.scenario import Scenario
from wom_core.solver.rules import serves_everyone
from wom_core.theory.bands import state_bands


class Statement(NamedTuple):
    name: str
    applies: bool
    says: str
    needs: str


def structural_results(scenario: Scenario) -> list[Statement]:
    variable = scenario.capacity is None
    flexible = "variable capacity"
    return [
        Statement(
            "Proposition 1", variable,
            "Set capacity equal to demand in every period: neither firm turns anyone away.",
            flexible,
        ),
        Statement(
            "Corollary 1", variable,
            "A better starting reputation never lowers profit.",
            flexible,
        ),
        Statement(
            "Proposition 2", variable,
            "Advertise high first, if at all. Once the aware firm turns to low, it stays there.",
            flexible,
        ),
        Statement(
            "Proposition 3", variable,
            "The naive firm never advertises high in more periods than the aware firm.",
            flexible,
        ),
        Statement(
            "Proposition 4", not variable and one_switch(scenario),
            "Demand can never outgrow the capacity, so one switch from high to low is best.",
            "a constant capacity that demand cannot exceed",
        ),
        Statement(
            "Lemma 2", not variable and set(state_bands(scenario).states) <= set("ABD"),
            "High advertising always fills the capacity. The best plan advertises high no more "
            "often than the rule “low in state A, high otherwise”.",
            "a constant capacity that high advertising always fills",
        ),
        Statement(
            "Proposition 5", stays_full(scenario),
            "Once low advertising fills the capacity (state A), it always will, so the aware "
            "firm advertises low from then on.",
            "a constant capacity, and a state A that low advertising never leaves",
        ),
    ]  # fmt: skip


def one_switch(scenario: Scenario) -> bool:
    """Whether the switching point is the aware firm's whole decision."""
    return bool(serves_everyone(model.Market.of(scenario))[0])


def stays_full(scenario: Scenario) -> bool:
    """Proposition 5's condition, by the least next reputation, which also works at w = 1."""
    bands, market = state_bands(scenario), model.Market.of(scenario)
    if bands.x1 is None or market.capacity is None or "A" not in bands.states:
        return False
    worst = np.clip(model.trough(market, market.capacity), market.lift[0], 1.0)
    return bool(model.after_service(market, worst, market.capacity)[0] >= bands.x1)
