"""Named scenarios: made-up businesses as illustrations, and the paper's experiments."""

from wom_core.paper.experiments import cycling_example, experiments
from wom_core.scenario import Scenario

RESTAURANT = Scenario(
    initial_reputation=0.35, ad_low=0.3, ad_high=0.6, ad_resistance=3, wom_weight=0.7,
    market_size=2000, reputation_value=40, reservation_utility=3,
    price=18, capacity_cost=6, ad_cost=2000, periods=16, capacity=350,
)  # fmt: skip
CALL_CENTRE = Scenario(
    initial_reputation=0.5, ad_low=0.3, ad_high=0.8, ad_resistance=5, wom_weight=0.7,
    market_size=20_000, reputation_value=30, reservation_utility=4,
    price=12, capacity_cost=6, ad_cost=12_000, periods=24, capacity=3000,
)  # fmt: skip
CLEANING = Scenario(
    initial_reputation=0.3, ad_low=0.4, ad_high=0.7, ad_resistance=4, wom_weight=0.15,
    market_size=2500, reputation_value=45, reservation_utility=4,
    price=20, capacity_cost=9, ad_cost=2000, periods=12, capacity=None,
)  # fmt: skip
AIRLINE = Scenario(
    initial_reputation=0.35, ad_low=0.4, ad_high=0.7, ad_resistance=4, wom_weight=0.35,
    market_size=2_000_000, reputation_value=1000, reservation_utility=60,
    price=450, capacity_cost=250, ad_cost=40_000_000, periods=12, capacity=500_000,
)  # fmt: skip

DEFAULT = RESTAURANT

PRESETS = {
    "Restaurant (illustration)": RESTAURANT,
    "Call centre (illustration)": CALL_CENTRE,
    "Cleaners (illustration)": CLEANING,
    "Airline (illustration)": AIRLINE,
    "Paper: cycling example": cycling_example(),
    **{f"Paper: {e.title.lower()}": e.scenario(e.example) for e in experiments().values()},
}
