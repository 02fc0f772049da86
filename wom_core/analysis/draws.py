"""Seeded draws of what the inputs might really be."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from wom_core.analysis.uncertainty import Uncertainty
from wom_core.model.arrays import Floats
from wom_core.model.parameters import PARAMETERS
from wom_core.model.period_step import Market, calendar_of, columns_of
from wom_core.model.scenario import Scenario

# Each use has draws of its own, so that nothing is judged on the draws that it was chosen on.
BUILDING_SEED, TESTING_SEED, CHOOSING_SEED = 1, 2, 3


@dataclass(frozen=True, eq=False)
class Draws:
    uncertainty: Uncertainty
    offsets: Floats  # from -1 to 1; a row an unsure input, a column a draw
    shocks: Floats | None  # multipliers of demand; a row a period, a column a draw

    @classmethod
    def of(cls, uncertainty: Uncertainty, count: int, periods: int, seed: int) -> Self:
        random = np.random.default_rng(seed)
        offsets = _offsets(uncertainty, count, random)
        return cls(uncertainty, offsets, _shocks(uncertainty.noise, (periods, count), random))

    @classmethod
    def exact(cls, uncertainty: Uncertainty) -> Self:
        """The one draw in which every input is as stated."""
        return cls(uncertainty, np.zeros((len(uncertainty.errors), 1)), None)

    def mirrored(self) -> Self:
        """Each draw followed by its opposite, which steadies the mean of a few."""
        offsets = np.stack([self.offsets, -self.offsets], axis=-1)
        offsets = offsets.reshape(len(offsets), 2 * self.offsets.shape[1])
        if self.shocks is None:
            return replace(self, offsets=offsets)
        opposite = 1 / (self.shocks * (1 + self.uncertainty.noise**2))
        shocks = np.stack([self.shocks, opposite], axis=-1).reshape(len(opposite), -1)
        return replace(self, offsets=offsets, shocks=shocks)

    def first(self, count: int) -> Self:
        shocks = None if self.shocks is None else self.shocks[:, :count]
        return replace(self, offsets=self.offsets[:, :count], shocks=shocks)

    def given(self, name: str, offset: float) -> Self:
        """With one input known to lie at `offset`. Those tied to it follow part of the way."""
        ties = self.uncertainty.matrix[[n for n, _ in self.uncertainty.errors].index(name), :, None]
        return replace(self, offsets=ties * offset + np.sqrt(1 - ties**2) * self.offsets)

    @property
    def factors(self) -> dict[str, Floats]:
        pairs = zip(self.uncertainty.errors, self.offsets, strict=True)
        return {name: 1 + error * offset for (name, error), offset in pairs}

    def columns(self, stated: Mapping[str, Floats]) -> dict[str, Floats]:
        """The true inputs, a draw to an entry of the last axis.

        Each stays in its own range, but they may break the orderings between them: a market can
        turn out smaller than the capacity, or a cost higher than the price.
        """
        factors, drawn = self.factors, dict(stated)
        if markets := self.uncertainty.markets:
            rows, count = np.ones_like(stated["price"]), self.offsets.shape[1]
            drawn |= {name: rows * np.resize(own, count) for name, own in markets.items()}
        for name in factors.keys() & drawn.keys():  # a variable capacity has no value to be off
            least, most = PARAMETERS[name].valid
            drawn[name] = (drawn[name] * factors[name]).clip(np.minimum(least, drawn[name]), most)
        ones = np.ones(self.offsets.shape[1])
        return {name: values * ones for name, values in drawn.items()}

    def market(self, stated: Mapping[str, Floats], calendar: Floats | None = None) -> Market:
        market = Market.from_columns(self.columns(stated), calendar)
        return market._replace(threshold=market.threshold.clip(1e-300))

    def markets(self, scenario: Scenario) -> Market:
        return self.market(columns_of([scenario]), calendar_of([scenario]))

    def stacked(self, scenarios: Sequence[Scenario]) -> Market:
        """For scenarios of one horizon and capacity mode: a row each, and a column a draw."""
        columns = {name: values[:, None] for name, values in columns_of(scenarios).items()}
        calendar = calendar_of(scenarios)
        return self.market(columns, None if calendar is None else calendar[..., None])


def _offsets(uncertainty: Uncertainty, count: int, random: np.random.Generator) -> Floats:
    """Uniform; with correlations, through a Gaussian copula."""
    size = len(uncertainty.errors)
    if not uncertainty.correlations:
        return random.uniform(-1, 1, (size, count))
    from scipy.special import erf

    strengths, axes = np.linalg.eigh(uncertainty.matrix)  # rounding can leave one just below 0
    root = axes * np.sqrt(strengths.clip(0)) @ axes.T
    return erf(root @ random.standard_normal((size, count)) / math.sqrt(2))


def _shocks(noise: float, shape: tuple[int, int], random: np.random.Generator) -> Floats | None:
    """Lognormal, with mean 1."""
    if not noise:
        return None
    variance = math.log1p(noise**2)
    return random.lognormal(-variance / 2, math.sqrt(variance), shape)
