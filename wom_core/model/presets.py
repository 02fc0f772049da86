"""Named scenarios: made-up businesses, as illustrations of the model."""

from wom_core.model.scenario import Scenario
from wom_core.model.seasons import Wave

NOODLE_BAR = Scenario(  # where word of mouth makes the gap, and the naive firm booms and busts
    initial_reputation=0.65,
    ad_low=0.15,
    ad_high=0.55,
    ad_resistance=3.5,
    wom_weight=0.9,
    market_size=1800,
    reputation_value=41,
    reservation_utility=2,
    price=14,
    capacity_cost=8,
    ad_cost=4800,
    periods=12,
    capacity=360,
)
RESTAURANT = Scenario(  # where looking ahead makes the gap
    initial_reputation=0.35,
    ad_low=0.3,
    ad_high=0.6,
    ad_resistance=3,
    wom_weight=0.7,
    market_size=2000,
    reputation_value=40,
    reservation_utility=3,
    price=18,
    capacity_cost=6,
    ad_cost=2000,
    periods=16,
    capacity=350,
)
BISTRO = Scenario(  # where the naive firm over-advertises
    initial_reputation=0.8,
    ad_low=0.3,
    ad_high=0.8,
    ad_resistance=2,
    wom_weight=0.8,
    market_size=2750,
    reputation_value=38,
    reservation_utility=3,
    price=25,
    capacity_cost=7,
    ad_cost=4750,
    periods=12,
    capacity=370,
)
CALL_CENTRE = Scenario(
    initial_reputation=0.5,
    ad_low=0.3,
    ad_high=0.8,
    ad_resistance=5,
    wom_weight=0.7,
    market_size=20_000,
    reputation_value=30,
    reservation_utility=4,
    price=12,
    capacity_cost=6,
    ad_cost=12_000,
    periods=24,
    capacity=3000,
)
CLEANING = Scenario(
    initial_reputation=0.3,
    ad_low=0.4,
    ad_high=0.7,
    ad_resistance=4,
    wom_weight=0.15,
    market_size=2500,
    reputation_value=45,
    reservation_utility=4,
    price=20,
    capacity_cost=9,
    ad_cost=2000,
    periods=12,
    capacity=None,
)
AIRLINE = Scenario(
    initial_reputation=0.35,
    ad_low=0.4,
    ad_high=0.7,
    ad_resistance=4,
    wom_weight=0.35,
    market_size=2_000_000,
    reputation_value=1000,
    reservation_utility=60,
    price=450,
    capacity_cost=250,
    ad_cost=40_000_000,
    periods=12,
    capacity=500_000,
)
BEACH_CAFE = Scenario(
    initial_reputation=0.6,
    ad_low=0.2,
    ad_high=0.6,
    ad_resistance=2,
    wom_weight=0.6,
    market_size=4000,
    reputation_value=22,
    reservation_utility=2,
    price=14,
    capacity_cost=3,
    ad_cost=4000,
    periods=12,
    capacity=800,
    satisfaction=0.85,
    serving_cost=4,
    market_index=Wave(length=12, peak=7, strength=0.5).index(12),
)

OPENING = NOODLE_BAR  # what the dashboard opens on
DEFAULT = RESTAURANT  # fills in what a link leaves out; released links rely on it

ILLUSTRATIONS = {
    "Noodle bar (illustration)": NOODLE_BAR,
    "New restaurant (illustration)": RESTAURANT,
    "Busy bistro (illustration)": BISTRO,
    "Call centre (illustration)": CALL_CENTRE,
    "Cleaners (illustration)": CLEANING,
    "Airline (illustration)": AIRLINE,
    "Seasonal beach café (illustration)": BEACH_CAFE,
}
