"""The made-up businesses that the game is played in. Each teaches one thing, in several markets.

Links and result codes name these markets, so none may ever change. Add new ones at the end.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

import numpy as np

from wom_core.errors import InputError, quoted
from wom_core.model.period_step import Period
from wom_core.model.scenario import Scenario, changed
from wom_core.model.scenario_text import unpack
from wom_core.wording import significant

PUBLIC = 3  # the first markets of a story are for playing alone or by code, and the rest for rooms
_TOWNS = ("Harbourside", "Millbrook", "Oakfield", "Northgate", "Riverside", "Old Town", "Hillcrest")


@dataclass(frozen=True)
class Story:
    key: str
    name: str
    teaches: str  # for the teacher
    opening: str
    customers: str = "customers"
    places: str = "places"
    period: str = "week"
    rule: str = ""  # of thumb, as a student could state it
    is_high: Callable[[Period], bool] | None = None  # that rule, from the forecast for L and H
    markets: tuple[str, ...] = ()  # packed


BISTRO = Story(
    "bistro",
    "The Copper Pot",
    "Advertising past capacity brings boom and bust",
    "a small bistro. Your tables and staff are fixed, and anyone who finds you full is sent away",
    "guests",
    "seats",
    rule="Advertise high only when low ads would leave over half your seats empty.",
    is_high=lambda both: both.demand[0] < 0.5 * both.capacity[0],
    markets=(
        "0.7_0.2_0.8_2.5_0.85_3000_47_3_32_8_2000_12_270_0.8_0__",
        "0.85_0.25_0.6_1.5_0.85_3000_40_3_26_8_2250_12_290_0.75_0__",
        "0.65_0.15_0.5_1_0.85_2750_34_3_23_3_2750_12_270_0.8_0__",
        "0.6_0.4_0.8_3.5_0.85_3000_35_3_20_4_2500_12_300_0.7_0__",
        "0.9_0.4_0.8_2.5_0.9_3000_39_3_28_3_1000_12_270_0.85_0__",
        "0.55_0.3_0.7_1.5_0.7_2500_46_3_32_6_1500_12_150_0.75_0__",
        "0.75_0.1_0.5_1_0.8_3000_40_3_29_6_2000_12_270_0.85_0__",
    ),
)
CROWD = replace(  # no longer offered, but links, codes and rooms name its markets
    BISTRO,
    key="crowd",
    teaches="Its earlier markets",
    markets=(
        "0.75_0.2_0.7_2_0.6_2250_35_3_22_5_4000_12_240",
        "0.5_0.2_0.7_2_0.6_2000_37_3_20_6_3500_12_290",
        "0.8_0.2_0.8_2.5_0.8_1750_41_3_26_5_3250_12_310",
        "0.7_0.2_0.7_2_0.7_2500_41_3_24_5_3750_12_300",
        "0.75_0.2_0.8_1.5_0.9_2500_37_3_25_4_4500_12_380",
        "0.8_0.3_0.8_2.5_0.7_2750_30_3_19_7_3750_12_420",
        "0.35_0.3_0.7_1_0.4_2500_36_3_26_6_4250_12_180",
    ),
)
START = Story(
    "start",
    "High Rocks",
    "A new firm must lose money first",
    "a climbing gym that has just opened. The walls are built, and hardly anyone knows of them",
    "climbers",
    rule="Advertise high until low ads alone would fill three quarters of your places.",
    is_high=lambda both: both.demand[0] < 0.75 * both.capacity[0],
    markets=(
        "0.25_0.2_0.7_4_0.3_1750_44_3_23_7_3750_12_700",
        "0.2_0.1_0.7_4_0.3_1500_49_3_18_6_3250_12_950",
        "0.25_0.2_0.7_3.5_0.15_2750_40_3_25_7_4500_12_900",
        "0.4_0.1_0.6_3_0.25_2250_39_3_25_4_4750_12_600",
        "0.2_0.3_0.7_3_0.2_1500_37_3_19_3_5000_12_650",
        "0.2_0.2_0.7_4.5_0.25_2250_37_3_24_4_4000_12_700",
        "0.25_0.1_0.7_2.5_0.3_1750_47_3_24_3_4750_12_750",
    ),
)
STAFF = Story(
    "staff",
    "Fresh Start",
    "Set capacity too, and advertise early",
    "a home-cleaning service. You book your staff anew each week, and pay them busy or not",
    rule="Staff for the forecast, and a tenth over it if demand is uncertain. Advertise high "
    "while that brings a tenth more customers than low.",
    is_high=lambda both: both.demand[1] >= 1.1 * both.demand[0],
    markets=(
        "0.25_0.2_0.8_3.5_0.25_2000_44_3_22_9_2500_12_variable",
        "0.4_0.1_0.7_2.5_0.35_2000_36_3_18_9_3000_12_variable",
        "0.3_0.2_0.7_3.5_0.2_2750_44_3_18_10_2750_12_variable",
        "0.3_0.1_0.7_2.5_0.35_2000_46_3_23_8_2250_12_variable",
        "0.45_0.1_0.6_3.5_0.35_2750_41_3_18_9_2750_12_variable",
        "0.4_0.2_0.8_3.5_0.25_2500_38_3_22_11_1750_12_variable",
        "0.45_0.3_0.6_5_0.35_1500_43_3_17_9_2500_12_variable",
    ),
)
OWN = Story("own", "Your own scenario", "The dashboard's inputs", "a service firm", period="period")
STORIES = {story.key: story for story in (BISTRO, START, STAFF, OWN, CROWD)}


class Branch(NamedTuple):
    """A story's business in one of its markets."""

    story: Story
    number: int  # of the market, from 1
    scenario: Scenario

    @property
    def key(self) -> str:
        return OWN.key if self.story is OWN else f"{self.story.key}-{self.number}"

    @property
    def title(self) -> str:
        return "" if self.story is OWN else f"{self.story.name} in {_TOWNS[self.number - 1]}"


def branch_of(key: str, custom: Callable[[], Scenario]) -> Branch:
    """From a key such as "crowd-2"; without a number it is the first market."""
    if key == OWN.key:
        return Branch(OWN, 1, custom())
    name, _, number = key.partition("-")
    markets = STORIES[name].markets if name in STORIES else ()
    if (number := number or "1") not in map(str, range(1, len(markets) + 1)):
        raise InputError(f"{quoted(key)} is not one of the game's markets. Ask for the link again.")
    return Branch(STORIES[name], int(number), unpack(markets[int(number) - 1]))


@cache
def every_branch() -> list[Branch]:
    return [
        Branch(story, number, unpack(packed))
        for story in STORIES.values()
        for number, packed in enumerate(story.markets, start=1)
    ]


def for_a_room(story: Story, custom: Scenario, seed: int, round_number: int) -> Branch:
    """A market that no earlier round had. A teacher's own is played as it is only in the first."""
    if story is not OWN:
        place = PUBLIC + (seed + round_number) % (len(story.markets) - PUBLIC)
        return branch_of(f"{story.key}-{place + 1}", lambda: custom)
    random = np.random.default_rng([seed, round_number])
    for _ in range(20 if round_number > 1 else 0):
        moved = {
            name: significant(value * (1 + random.choice([-1, 1]) * random.uniform(0.1, 0.3)), 3)
            for name in ("capacity", "ad_cost", "wom_weight", "market_size")
            if (value := getattr(custom, name))
        }
        with suppress(InputError):
            start = round(random.uniform(0.2, 0.9), 2)
            return Branch(OWN, 1, changed(custom, moved | {"initial_reputation": start}))
    return Branch(OWN, 1, custom)


_REVIEWS = 3
_PLEASED = (
    "Got in straight away. I have told everyone at work.",
    "No wait at all. We will bring friends next time.",
    "Just what I hoped for, and I keep recommending it.",
    "Room for us at short notice. Passing the word on.",
    "Smooth from start to finish. My neighbours are going too.",
)
_UNEASY = (
    "We got in, but others were sent away.",
    "Good, if you can get a place.",
    "Very busy. I would warn a friend to try early.",
)
_ANGRY = (
    "Turned away. I am telling my friends not to bother.",
    "Full up. Why invite us if there is no room?",
    "No place for us. We went elsewhere, and said so.",
    "Sent away, like half the people I know.",
)


class Review(NamedTuple):
    stars: int
    text: str


def reviews(period: int, rating: float) -> list[Review]:
    """What customers say of a period, made up from the rating that they pass on.

    That is usually the share served, and then about the share turned away are angry.
    """
    unserved = _REVIEWS * (1 - rating)
    angry = round(unserved)
    uneasy = int(unserved - angry > 0.06)
    moods = [(1, _ANGRY)] * angry + [(3, _UNEASY)] * uneasy + [(5, _PLEASED)] * _REVIEWS
    return [
        Review(stars, texts[(2 * period + place) % len(texts)])
        for place, (stars, texts) in enumerate(moods[:_REVIEWS])
    ]
