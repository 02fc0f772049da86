"""From effects that a manager can judge to the model's parameters.

This is Little's decision calculus (Management Science, 1970): today is a steady state at today's
spend, and the parameters are those that give the stated effects from there.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from wom_core.analysis.effects import FEWER_SERVED, PRICE_RISE
from wom_core.business.beliefs.fit import demand_curve as entries
from wom_core.business.beliefs.fit.demand_curve import PULL, as_coordinates, as_points
from wom_core.model import period_step
from wom_core.model.arrays import Floats

_LEAST_SHARE = 1e-4


class Target(NamedTuple):
    value: float
    leeway: float  # the share of the value by which it may give, against the other targets


@dataclass(frozen=True, eq=False)
class Firm:
    """A point of the curve, and how the firm is run. Spends are in money."""

    point: Floats
    full_spend: float  # the spend that is ad level 1
    quiet: float
    usual: float
    campaign: float
    fill: float

    def lifted(self, reputation: Floats | float, spend: float) -> Floats:
        lift = np.minimum(spend / self.full_spend, 1.0) ** self.point[1]
        return period_step.advertise(np.asarray(reputation), lift)

    def following(self, reputation: Floats | float, spend: float, fill: float) -> Floats:
        _, _, weight, satisfaction, *_ = self.point
        lifted = self.lifted(reputation, spend)
        return period_step.word_of_mouth(
            lifted, np.asarray(fill), 1 - weight, weight * satisfaction
        )

    @property
    def steady(self) -> float:
        """The reputation that the usual spend and fill rate keep as it is."""
        at_0, at_1 = self.following(np.array([0.0, 1.0]), self.usual, self.fill)
        return float(at_0 / (1 - at_1 + at_0)) if at_1 - at_0 < 1 - 1e-9 else float(self.point[0])

    def share(self, reputation: Floats | float, spend: float, price_rise: float = 0.0) -> float:
        """Of the market that asks for service. It goes below 0, to give the search a slope."""
        *_, threshold, price_share = self.point
        lifted = max(float(self.lifted(reputation, spend)), 1e-9)
        return float(1 - threshold * (1 + price_share * price_rise) / lifted)

    def reputation_for(self, share: float) -> float:
        """The reputation at which the usual spend brings this share of the market."""
        lift = float(self.lifted(0.0, self.usual))
        lifted = self.point[4] / max(1 - share, 1e-9)
        return float(np.clip((lifted - lift) / max(1 - lift, 1e-9), 0, 1))

    @property
    def effects(self) -> dict[str, float]:
        """Each as a share of the usual requests, but `ad_lift`, which is of a quiet period's."""
        now, usual = self.steady, self.usual
        base = self.share(now, usual)

        def change(reputation: Floats | float, spend: float, price_rise: float = 0.0) -> float:
            return (self.share(reputation, spend, price_rise) - base) / max(base, _LEAST_SHARE)

        after_refusals = self.following(now, usual, self.fill * (1 - FEWER_SERVED))
        up, down = change(now, self.campaign), change(now, self.quiet)
        return {
            "price_drop": -change(now, usual, PRICE_RISE),
            "ad_lift": (up - down) / max(1 + down, _LEAST_SHARE),
            "ad_rise": up,
            "ad_echo": change(self.following(now, self.campaign, self.fill), usual),
            "turnaway_drop": -change(after_refusals, usual),
            "turnaway_echo": -change(self.following(after_refusals, usual, self.fill), usual),
        }


def calibrated(
    start: Firm, targets: Mapping[str, Target], free: Collection[int], scale_ads: bool
) -> Firm:
    """The firm nearest to `start` that has these effects, as far as they can all hold.

    The `free` entries of its point may move and, with `scale_ads`, the spend that is level 1.
    """
    from scipy.optimize import least_squares

    moving, origin = sorted(free), as_coordinates(start.point).clip(-4, 4)
    top = np.clip(start.campaign / start.full_spend, 0.01, 0.99)
    first = np.append(origin[moving], [np.log(top / (1 - top))] if scale_ads else [])
    if not len(first):
        return start
    spread = np.append(PULL[moving], [1.5] if scale_ads else [])

    def firm(values: Floats) -> Firm:
        coordinates, point = origin.copy(), start.point.copy()
        coordinates[moving] = values[: len(moving)]
        point[moving] = as_points(coordinates)[moving]
        full = start.campaign * (1 + np.exp(-values[-1])) if scale_ads else start.full_spend
        return replace(start, point=point, full_spend=float(full))

    def misses(values: Floats) -> Floats:
        effects = firm(values).effects
        off = [
            (effects[n] - t.value) / (t.leeway * (abs(t.value) + 0.002)) for n, t in targets.items()
        ]
        return np.concatenate([np.arcsinh(np.array(off) / 30) * 30, (values - first) / spread])

    # Where ads count for most of reputation, effects can hold together that elsewhere cannot.
    starts = [first]
    if entries.RESISTANCE in moving:
        starts.append(
            np.where(np.arange(len(first)) == moving.index(entries.RESISTANCE), -2, first)
        )
    ends = [least_squares(misses, each, bounds=(-14, 14), max_nfev=150) for each in starts]
    return firm(min(ends, key=lambda end: end.cost).x)
