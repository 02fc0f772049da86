"""Advice, as a business and a plain scenario both get it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations, permutations
from typing import NamedTuple

import numpy as np
import pandas as pd

from wom_core.business.levers import Setting
from wom_core.business.record import Actual, Business
from wom_core.model.arrays import Floats
from wom_core.model.scenario import Scenario

WORTH = 0.0025  # a change must add this share of the profit, or today's way is kept
MATTERS = 0.01  # and other advice this share, to count as different
LEAST_WINDOW, WINDOW = 3, 6  # the periods that it takes to tell that demand has drifted

# The levers as they are ranked, and the fields of a setting that each moves.
RANKED = {
    "timing": ("rhythm", "max_campaigns", "toll", "trial"),
    "spend": ("quiet_spend", "campaign_spend"),
    "capacity": ("capacity", "season"),
    "price": ("price",),
}


@dataclass(frozen=True, eq=False)
class Evaluation:
    """What a setting earns, in runs that it was not chosen on."""

    setting: Setting
    profit: Floats = field(repr=False)  # an entry a run
    schedule: pd.DataFrame = field(repr=False)

    @property
    def mean(self) -> float:
        return float(self.profit.mean())

    @property
    def bad_case(self) -> float:
        return float(np.percentile(self.profit, 5))

    def gain_over(self, other: "Evaluation") -> tuple[float, float]:
        """The range that holds the gain in nine runs of ten."""
        low, high = np.percentile(self.profit - other.profit, [5, 95]).tolist()
        return low, high

    @property
    def campaigns(self) -> list[int]:
        """The periods that have one, if requests come as expected."""
        return self.schedule["period"][self.schedule["advertising"] == "H"].tolist()


class End(NamedTuple):
    """One end of an unsure input's range."""

    value: float  # the share by which the input is off; for an effect, its size as in `Effects`
    gain: float  # of the advice over carrying on
    instead: Setting | None  # the advice if the input were known to be this, where that differs
    regret: float  # what knowing it would add


@dataclass(frozen=True)
class Dependence:
    """How the advice leans on one unsure input."""

    name: str
    low: End
    high: End

    @property
    def weight(self) -> tuple[float, float]:
        """First what other advice would add, and then how far the gain moves."""
        return max(self.low.regret, self.high.regret), abs(self.high.gain - self.low.gain)


@dataclass(frozen=True, eq=False)
class Advice:
    """`advise` describes the attributes that are public."""

    business: Business = field(repr=False)
    scenario: Scenario = field(repr=False)
    advised: Evaluation
    today: Evaluation = field(repr=False)
    current: Setting = field(repr=False)  # as in the last tracked period, or else today's
    levers: dict[str, float]
    held_back: dict[str, float]  # the limits that stop it, and their values
    dependence: Dependence | None = field(repr=False)
    flexibility: float = field(repr=False)  # what flexible capacity would add, were it allowed
    tried: int = field(repr=False)

    @property
    def expected_profit(self) -> float:
        return self.advised.mean

    @property
    def bad_case(self) -> float:
        return self.advised.bad_case

    @property
    def current_profit(self) -> float:
        return self.today.mean

    @property
    def gain_range(self) -> tuple[float, float]:
        return self.advised.gain_over(self.today)

    @property
    def depends_on(self) -> str | None:
        return self.dependence.name if self.dependence else None

    @property
    def schedule(self) -> pd.DataFrame:
        return self.advised.schedule.copy()


class Change(NamedTuple):
    lever: str
    before: Setting
    after: Setting
    adds: float


def changes_in_order(
    today: Evaluation, advised: Evaluation, means: Callable[[Sequence[Setting]], Floats]
) -> list[Change]:
    """Each is counted on top of the changes before it, so they add up.

    They are made in the order in which each pays, the best paying first.
    """
    before, after = vars(today.setting), vars(advised.setting)
    moved = [lever for lever, own in RANKED.items() if any(before[n] != after[n] for n in own)]

    def mixed(levers: Sequence[str]) -> Setting:
        return replace(today.setting, **{n: after[n] for lever in levers for n in RANKED[lever]})

    parts = [c for size in range(1, len(moved)) for c in combinations(moved, size)]
    worth = dict(zip(map(frozenset, parts), means([*map(mixed, parts)]).tolist(), strict=True))
    worth |= {frozenset(): today.mean, frozenset(moved): advised.mean}

    def steps(order: tuple[str, ...]) -> list[float]:
        return np.diff([worth[frozenset(order[:n])] for n in range(len(order) + 1)]).tolist()

    orders = list(permutations(moved))
    if advised.setting.trial and not advised.setting.is_opening:  # it costs, wherever it comes
        orders = [own for own in orders if own[-1] == "timing"]
    counted = len(moved) - bool(advised.setting.trial)
    order = max(orders, key=lambda own: (min([0, *steps(own)[:counted]]), steps(own)))
    return [
        Change(lever, mixed(order[:n]), mixed(order[: n + 1]), adds)
        for n, (lever, adds) in enumerate(zip(order, steps(order), strict=True))
    ]


def ranked(changes: Sequence[Change]) -> dict[str, float]:
    """What each lever adds, the largest first."""
    adds = dict.fromkeys(RANKED, 0.0) | {change.lever: change.adds for change in changes}
    return {lever: adds[lever] for lever in sorted(adds, key=lambda lever: -adds[lever])}


@dataclass(frozen=True, eq=False)
class Tracking:
    """`track` describes the attributes that are public. Each kind also has its `advice`."""

    business: Business = field(repr=False)
    period: int
    reputation: float
    advertising: str | None
    ad_spend: float | None
    drifted: bool
    miss: float | None  # recent demand over what was first expected, less 1
    window: int = field(repr=False)  # how many periods count as recent
    table: pd.DataFrame = field(repr=False)
    notes: tuple[str, ...]


def actuals_table(business: Business, rows: int) -> pd.DataFrame:
    """A row a period from the first, with any figures that were tracked."""
    seen = pd.DataFrame(map(vars, business.actuals), columns=list(vars(Actual())))
    table = pd.DataFrame({"period": np.arange(1, rows + 1), "date": business.terms.starts(rows)})
    return table.join(seen.drop(columns="status").astype(float))
