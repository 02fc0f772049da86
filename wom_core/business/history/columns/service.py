"""From any of the ways to state service to the number served."""

from typing import NamedTuple, Self

import numpy as np

from wom_core.business.history.columns.headings import PARTIAL, says
from wom_core.business.history.columns.value_profiles import Profile
from wom_core.model.arrays import Floats

_AS_SHARE = {"served": "fill_rate", "lost": "loss_rate"}


def role_by_values(role: str, profile: Profile, demand: Profile) -> str:
    """A column headed "Abandoned" may hold a share, and not a count."""
    if role not in _AS_SHARE or not len(profile.known) or not len(demand.known):
        return role
    # Customers come whole: beside whole demand, broken figures of up to 100 are per cent.
    broken = demand.is_whole and np.mean(profile.known % 1 > 0) > 0.3 and profile.known.max() <= 100
    is_share = (
        profile.has_percent_sign
        or says(profile.heading, "percent")
        or (profile.is_fraction and np.median(demand.known) > 5)
        or (broken and np.median(demand.known) > 150)
    )
    return _AS_SHARE[role] if is_share else role


def as_share(values: Floats, profile: Profile, role: str) -> Floats:
    """Per cent without a sign, as a share. A lone fill rate just above 1 stays, as a slip."""
    known = values[~np.isnan(values)]
    if profile.has_percent_sign or not len(known) or known.max() <= 1:
        return values
    looks_it = {"fill_rate": np.median(known) > 2, "loss_rate": (known > 1).mean() > 0.1}
    return values / 100 if says(profile.heading, "percent|pct|pc") or looks_it.get(role) else values


def cancellations(values: Floats, profile: Profile, demand: Floats) -> Floats:
    """As a count, also where the column has a share."""
    is_share = profile.has_percent_sign or profile.is_fraction
    if is_share or says(profile.heading, "rate|percent|pct|pc|share"):
        return as_share(values, profile, "loss_rate").clip(0, 2) * demand.clip(0, 1e100)
    return values


def served_from(role: str, given: Floats, demand: Floats) -> Floats:
    """`given` is a count, or for the two rates a share."""
    if role == "capacity":
        return np.minimum(demand, given)
    count = given * demand if role in _AS_SHARE.values() else given
    return count if role in ("served", "fill_rate") else demand - count


class ServiceColumn(NamedTuple):
    """A column that might say how many were served, and what it would say."""

    rank: int
    role: str
    profile: Profile
    served: Floats
    is_possible: bool  # nearly always from 0 to demand, and not always 0

    @classmethod
    def of(cls, rank: int, role: str, profile: Profile, demand: Profile) -> Self:
        role = role_by_values(role, profile, demand)
        given = (
            as_share(profile.values, profile, role)
            if role in _AS_SHARE.values()
            else profile.values
        )
        served = served_from(role, given.clip(-1e100, 1e100), demand.values.clip(-1e100, 1e100))
        known = ~np.isnan(served)
        within = (served >= 0) & (served <= demand.values * (1 + 1e-9))
        is_possible = known.any() and within[known].mean() >= 0.8 and (served[known] > 0).any()
        return cls(rank, role, profile, served, bool(is_possible))

    @property
    def standing(self) -> tuple[bool, bool, bool, int]:
        """The least is the best. A capacity only implies how many were served."""
        return self.rank == PARTIAL, not self.is_possible, self.role == "capacity", self.rank
