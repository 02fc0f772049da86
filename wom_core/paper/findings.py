"""What a run of the study shows. Intervals come from resampling whole base scenarios."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from wom_core.model.arrays import Floats
from wom_core.paper import comparisons
from wom_core.paper.design import MODES, Mode, varied_in

_RESAMPLES = 2000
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


def estimate(samples: Floats, level: float = 95) -> Estimate:
    """From a statistic of `Resampled`."""
    defined = samples[1:][~np.isnan(samples[1:])]
    ends = [50 - level / 2, 50 + level / 2]
    low, high = np.percentile(defined, ends) if len(defined) else (np.nan, np.nan)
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
        self.operating = self.rows[self.operates].assign(
            more_highs=lambda rows: rows["aware_highs"] - rows["naive_highs"],
            many_states=lambda rows: rows["states"].str.len() >= 4,
        )

    def mean(self, values: pd.Series, where: pd.Series) -> Floats:
        chosen, size = where.to_numpy(), self._weights.shape[1]
        totals = np.bincount(self._base[chosen], values.to_numpy(float)[chosen], size)
        counts = self._weights @ np.bincount(self._base[chosen], minlength=size)
        return self._weights @ totals / np.where(counts > 0, counts, np.nan)

    def over_bases(self, by_base: pd.Series) -> tuple[Floats, int]:
        """The mean of a number for each of some base scenarios, and how many those are."""
        weights = self._weights[:, by_base.index.to_numpy(int)]
        counts = weights.sum(axis=1)
        return weights @ by_base.to_numpy(float) / np.where(counts > 0, counts, np.nan), len(
            by_base
        )

    def naive_stays_out(self) -> Floats:
        """In per cent of the instances in which the aware firm profits."""
        return 100 * self.mean(self.rows["naive_profit"] == 0, self.operates)


@dataclass(frozen=True)
class Findings:
    """For one capacity mode. Tables have the columns value, low and high, for a 95 % interval."""

    swings: pd.DataFrame  # by parameter, the largest first
    effects: dict[str, pd.DataFrame]  # for each parameter, mean VoI by its mean value in a bin
    by_states: pd.DataFrame  # mean VoI by Ω where the aware firm profits, with `instances`
    distribution: pd.Series  # per cent of those instances in each of VOI_BINS
    mean_voi: Estimate
    naive_stays_out: Estimate
    aware_operates: float  # per cent of all instances


def findings(data: Resampled) -> Findings:
    swings = _table({name: _swing(data, name) for name in data.parameters})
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
        {name: _effect(data, name) for name in data.parameters},
        by_states.assign(instances=counts),
        pd.Series(shares, VOI_BINS),
        estimate(data.mean(data.voi, data.operates)),
        estimate(data.naive_stays_out()),
        100 * float(data.operates.mean()),
    )


def _swing(data: Resampled, name: str) -> Floats:
    """Among the markets in which the aware firm operates; in a run too small for that, in all."""
    by_base = comparisons.swing(data.operating, name)
    if by_base.empty:
        by_base = data.rows[data.rows["varied"] == name].groupby("base")["voi_percent"].std()
    return data.over_bases(by_base.dropna())[0]


def _effect(data: Resampled, name: str) -> pd.DataFrame:
    """Each base scenario's own level is taken out, as they operate over different ranges."""
    values = data.rows["value"].where((data.rows["varied"] == name) & data.operates)
    if values.nunique() < 2:
        return _table({})
    voi = data.voi.where(values.notna())
    levelled = voi - voi.groupby(data.rows["base"]).transform("mean") + voi.mean()
    bins = pd.qcut(values, _EFFECT_BINS, labels=False, duplicates="drop")
    centres = values.groupby(bins).mean()
    return _table({centre: data.mean(levelled, bins == b) for b, centre in centres.items()})


def _table(statistics: dict) -> pd.DataFrame:
    rows = [estimate(samples) for samples in statistics.values()]
    return pd.DataFrame(rows, index=list(statistics), columns=Estimate._fields, dtype=float)
