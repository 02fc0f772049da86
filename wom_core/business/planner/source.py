"""What the planner asks of a source of markets. `sources/` has the two that there are.

A source says what a setting earns in each of its markets, and what is known of today. Limits,
search, evaluation and results are the same for any source.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Protocol, Self

import pandas as pd

from wom_core.business.beliefs.belief import Belief
from wom_core.business.beliefs.today import Levers
from wom_core.business.levers import Brief, Range, Setting
from wom_core.business.planner.schedule import Horizon
from wom_core.business.record import Business
from wom_core.model.arrays import Flags, Floats
from wom_core.model.period_step import Period
from wom_core.model.scenario import Scenario

STEADY_AMOUNTS = ("price", "capacity", "quiet_spend")  # the levers of a plan without campaigns
RECENT_PERIODS = 6  # over which demand is set against what was first expected
NOTABLE_MISS = 0.05  # a smaller share changes no plan, however sure it is


class Totals(NamedTuple):
    """A row a setting, and a column a run."""

    profit: Floats
    terminal_value: Floats  # what the change in reputation earns after the last period


class Trajectory(NamedTuple):
    """One setting, period by period."""

    levers: Levers  # as planned, if requests come as expected
    is_campaign: Flags  # the same
    campaign_chance: Floats  # the share of runs with a campaign
    runs: Period  # each field has a row a period, and a column a run
    wait: Floats | None = None  # for a diary: at the end of each period, in the same shape


class Simulation(Protocol):
    """A run is one market with its own luck. All settings meet the same runs."""

    def totals(self, settings: Sequence[Setting]) -> Totals: ...

    def path(self, setting: Setting) -> Trajectory: ...

    @property
    def unsure_inputs(self) -> dict[str, Floats]:
        """By name, the value that each takes in each run."""


class Caution(NamedTuple):
    """How far the choice leans towards carrying on. `search.py` has the equation."""

    loss_aversion: float = 0.0  # λ₁: the further weight of any loss
    large_loss_aversion: float = 0.0  # λ₂: and that of a large one
    hurdle: float = 0.0025  # the share of the profit that a change must add, to be made
    capacity_shrinkage: float = 0.0  # the share of its worth that a change gives up, to be smaller
    least_gain: float = 0.0  # the share of the profit that all changes together must add


class Costs(NamedTuple):
    serving: float  # of one customer
    capacity: float  # of room for one
    overheads: float = 0.0  # in a period


@dataclass(frozen=True, eq=False, kw_only=True)
class Course:
    """What a source makes of the tracked periods."""

    business: Business = field(repr=False)  # as it is to be saved
    table: pd.DataFrame = field(repr=False)  # each period's figures, beside their forecasts
    reputation: float  # that the figures imply
    advertising: str | None  # in the coming period; None once the plan is over
    ad_spend: float | None
    miss: float | None  # recent demand over what was first expected, less 1
    recent: int = field(repr=False)  # how many periods that rests on
    is_far_off: bool = field(repr=False)  # the miss is notable, and more than chance explains


class MarketSource(ABC):
    """The attributes that have a value here are those of a source with nothing special to say."""

    business: Business
    horizon: Horizon
    costs: Costs
    requests: float  # in a usual period
    today: Setting  # carrying on as at set-up
    last_used: Setting  # in the last tracked period, or else today's
    usual_spends: Range  # on ads, in a period
    held: dict[str, str]  # levers that it has no grounds to move, and why

    belief: Belief | None = None  # only a business has one, and so learns and runs trials
    has_costs: bool = True  # without which no profit can be worked out
    is_new: bool = False
    is_really_run: bool = True  # so that today's profit, and not the best, is the yardstick
    amounts: tuple[str, ...] = STEADY_AMOUNTS  # the levers that the search moves
    price_reach: Range = (0.0, float("inf"))  # the prices that its evidence covers
    is_price_safe: bool = False  # its effect is unknown, but a small move gains nearly everywhere
    capacity_reach: Range = (0.0, float("inf"))  # the least staffing, and a ceiling
    caution: Caution = Caution()
    is_rugged: bool = False  # whether profit has many local peaks

    @abstractmethod
    def choosing(self) -> Simulation:
        """The runs that a setting is chosen on."""

    @abstractmethod
    def testing(self) -> Simulation:
        """Other runs, and more of them, for every figure that is shown."""

    @abstractmethod
    def possible(self, name: str) -> Range:
        """The values of an amount at which its markets are defined."""

    @abstractmethod
    def check_price(self, least: float) -> None:
        """Raise `InputError` if nobody would buy even at this price."""

    @abstractmethod
    def with_campaigns(self, steady: Setting, most_spend: float) -> list[Setting]:
        """The setting with each kind of campaign that is worth a search, the simpler first."""

    @abstractmethod
    def following(self, setting: Setting) -> tuple[Business, Scenario]:
        """The business with the setting adopted, and its scenario from the coming period on."""

    def under(self, brief: Brief) -> Self:
        """The same markets, for another brief."""
        other = copy(self)
        other.business = replace(self.business, brief=brief)
        return other

    def campaign_ladders(self) -> dict[str, list[float]]:
        """Any further fields of a setting that the search moves, with their values."""
        return {}

    def completed(self, setting: Setting) -> Setting | None:
        """With the fields that follow from the others; None if it makes no sense here."""
        return setting
