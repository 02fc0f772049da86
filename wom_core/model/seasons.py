"""Market and capacity indexes: what they mean for a period, and a season made from its shape."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Self

from wom_core import limits
from wom_core.model.scenario import Scenario, changed


def multipliers(index: tuple[float, ...], periods: int) -> tuple[float, ...]:
    """An index spelled out, an entry a period."""
    entries = index or (1.0,)
    return (entries * math.ceil(periods / len(entries)))[:periods]


def is_seasonal(s: Scenario) -> bool:
    """Whether an index changes any period of the horizon."""
    if not (s.market_index or s.capacity_index):
        return False
    staffing = () if s.capacity is None else s.capacity_index
    return bool(set(s.market_index[: s.periods] + staffing[: s.periods]) - {1.0})


def size_and_capacity(s: Scenario, period: int) -> tuple[float, float | None]:
    """Λₜ and Sₜ, in a period counted from 1."""
    busy, staffed = (
        index[(period - 1) % len(index)] if index else 1.0
        for index in (s.market_index, s.capacity_index)
    )
    return s.market_size * busy, None if s.capacity is None else s.capacity * staffed


def peak_need(s: Scenario) -> float:
    """The constant capacity that could serve the whole market in every staffed period."""
    pairs = zip(
        *(multipliers(i, s.periods) for i in (s.market_index, s.capacity_index)), strict=True
    )
    return s.market_size * (max((busy / staff for busy, staff in pairs if staff), default=0) or 1)


def rest_of(s: Scenario, period: int, reputation: float) -> Scenario:
    """The scenario from a period on, counted from 1, for a firm that then has this reputation."""
    changes: dict[str, object] = {"initial_reputation": reputation}
    for name in ("market_index", "capacity_index"):
        if index := getattr(s, name):
            turn = (period - 1) % len(index)
            changes[name] = index[turn:] + index[:turn]
    return changed(s, changes | {"periods": s.periods - period + 1})


@dataclass(frozen=True)
class Wave:
    """A smooth season: (1 + strength·cos(2π(t - peak)/length)) · (1 + growth)^((t - 1)/length)."""

    length: int  # periods in one cycle
    peak: int  # the busiest of them, from 1
    strength: float  # the share by which the peak is above the middle
    growth: float = 0.0  # the share by which one cycle is above the one before

    def index(self, periods: int) -> tuple[float, ...]:
        """One cycle; or, with growth, whole cycles that cover `periods`, and at least two."""
        if not self.strength and not self.growth:
            return ()
        cycles = max(2, math.ceil(periods / self.length)) if self.growth else 1
        return tuple(round(self._at(t), 3) for t in range(1, cycles * self.length + 1))

    def _at(self, period: int) -> float:
        wave = self.strength * math.cos(2 * math.pi * (period - self.peak) / self.length)
        grown = (1 + self.growth) ** ((period - 1) / self.length)
        return min((1 + wave) * grown, limits.MAX_INDEX)

    @classmethod
    @lru_cache(64)
    def behind(cls, index: tuple[float, ...]) -> Self | None:
        """The wave that gives exactly this index, if there is one in whole per cent."""
        for length in (n for n in range(len(index), 1, -1) if len(index) % n == 0):
            first, second = sum(index[:length]), sum(index[length : 2 * length])
            growth = round(second / first - 1, 2) if first and second else 0.0
            if not -1 < growth <= 1:
                continue
            flat = [value / (1 + growth) ** (t / length) for t, value in enumerate(index[:length])]
            tops = [t for t, value in enumerate(flat, start=1) if value > max(flat) - 3e-3]
            for peak in tops:
                wave = cls(length, peak, round(max(flat) - 1, 2), growth)
                close = all(
                    math.isclose(wave._at(t), value, rel_tol=1e-3, abs_tol=1e-3)
                    for t, value in enumerate(index, start=1)
                )
                if close and 0 <= wave.strength <= 1 and wave.index(len(index)) == index:
                    return wave
        return None
