"""What a run of the study shows. Intervals are 95 %, from resampling whole base scenarios."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from wom_core.model import Floats
from wom_core.paper.design import MODES, Mode, varied_in

_RESAMPLES = 1000
_EFFECT_BINS = 8
VOI_BINS = (
    "0",
    *(f"{start}–{start + 10}" for start in range(0, 100, 10)),
    "100",
)


class Estimate(NamedTuple):
    value: float
    low: float
    high: float


def estimate(samples: Floats) -> Estimate:
    """From a statistic of `Resampled`."""
    defined = samples[1:][~np.isnan(samples[1:])]
    low, high = np.percentile(defined, [2.5, 97.5]) if len(defined) else (np.nan, np.nan)
    return Estimate(float(samples[0]), float(low), float(high))


class Resampled:
    """One capacity mode's rows. A statistic is an array: the run's own value, then resampled."""

    def __init__(self, study: pd.DataFrame, mode: Mode) -> None:
        self.rows = study[study["mode"] == mode]
        self.parameters = varied_in(mode)
        self._base = self.rows["base"].to_numpy()
        count = int(self._base.max()) + 1
        random = np.random.default_rng(MODES.index(mode))
        drawn = random.multinomial(count, np.full(count, 1 / count), _RESAMPLES)
        self._weights = np.vstack([np.ones(count), drawn])
        self.voi = self.rows["voi_percent"]
        self.operates = self.rows["aware_profit"] > 0
        series = self.rows.groupby(["base", "varied"])
        self._spread = series["voi_percent"].transform("std")
        self._rank = (series["value"].rank(method="first") - 0.5) / series["value"].transform(
            "size"
        )

    def mean(self, values: pd.Series, where: pd.Series) -> Floats:
        chosen, size = where.to_numpy(), self._weights.shape[1]
        totals = np.bincount(self._base[chosen], values.to_numpy(float)[chosen], size)
        counts = self._weights @ np.bincount(self._base[chosen], minlength=size)
        return self._weights @ totals / np.where(counts > 0, counts, np.nan)

    def varying(self, name: str) -> pd.Series:
        return self.rows["varied"] == name

    def swing(self, name: str) -> Floats:
        """The standard deviation of VoI as one parameter varies, averaged over base scenarios."""
        return self.mean(self._spread, self.varying(name))

    def median_swing(self) -> Floats:
        return np.median([self.swing(name) for name in self.parameters], axis=0)

    def third(self, name: str, which: int) -> Floats:
        """Mean VoI in the low (0), middle (1) or high (2) third of each base scenario's values."""
        return self.mean(self.voi, self.varying(name) & (self._rank * 3 // 1 == which))

    def naive_stays_out(self) -> Floats:
        """In per cent of the instances in which the aware firm profits."""
        return 100 * self.mean(self.rows["naive_profit"] == 0, self.operates)


@dataclass(frozen=True)
class Findings:
    """For one capacity mode. Tables have the columns value, low and high."""

    swings: pd.DataFrame  # by parameter, the largest first
    effects: pd.DataFrame  # mean VoI, by parameter and its mean value in a bin
    by_states: pd.DataFrame  # mean VoI by Ω where the aware firm profits, with `instances`
    distribution: pd.Series  # per cent of those instances in each of VOI_BINS
    mean_voi: Estimate
    naive_stays_out: Estimate
    aware_operates: float  # per cent of all instances


def findings(data: Resampled) -> Findings:
    swings = _table({name: data.swing(name) for name in data.parameters})
    states = data.rows["states"]
    counts = states[data.operates].value_counts().sort_index()
    by_states = _table(
        {s: data.mean(data.voi, data.operates & (states == s)) for s in counts.index}
    )
    voi = data.voi[data.operates].to_numpy()
    bins = np.where(voi < 1e-9, 0, voi // 10 + 1).astype(int)
    shares = 100 * np.bincount(bins, minlength=len(VOI_BINS)) / max(len(voi), 1)
    return Findings(
        swings.sort_values("value", ascending=False),
        pd.concat({name: _effect(data, name) for name in data.parameters}),
        by_states.assign(instances=counts),
        pd.Series(shares, VOI_BINS),
        estimate(data.mean(data.voi, data.operates)),
        estimate(data.naive_stays_out()),
        100 * float(data.operates.mean()),
    )


def _effect(data: Resampled, name: str) -> pd.DataFrame:
    values = data.rows["value"].where(data.varying(name))
    bins = pd.qcut(values, _EFFECT_BINS, labels=False, duplicates="drop")
    centres = values.groupby(bins).mean()
    return _table({centre: data.mean(data.voi, bins == b) for b, centre in centres.items()})


def _table(statistics: dict) -> pd.DataFrame:
    rows = [estimate(samples) for samples in statistics.values()]
    return pd.DataFrame(rows, index=list(statistics), columns=Estimate._fields)
