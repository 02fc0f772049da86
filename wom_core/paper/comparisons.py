"""Comparisons within a base scenario, among the markets in which the aware firm operates.

Each gives a number for every base scenario that has what it needs. Counting "both stay out" as a
value of 0 would mix up whether a market is worth entering with what information is worth in it.
"""

from collections.abc import Callable
from typing import TypeAlias

import pandas as pd

Rows: TypeAlias = pd.DataFrame
Where = Callable[[Rows], pd.Series]

_LEAST_VALUES = 4  # of an input, for its halves, thirds or spread


def can_bind(rows: Rows) -> pd.Series:
    """Whether demand can fill the capacity, which is when Ω is no subset of {C, E, F}."""
    return rows["states"].str.startswith("A")


def never_binds(rows: Rows) -> pd.Series:
    return ~can_bind(rows)


def both_operate(rows: Rows) -> pd.Series:
    return rows["naive_profit"] > 0


def varying(rows: Rows, name: str) -> Rows:
    own = rows[rows["varied"] == name]
    return own[own.groupby("base")["value"].transform("nunique") >= _LEAST_VALUES]


def _parts(rows: Rows, name: str, measure: str, count: int) -> pd.DataFrame:
    """The measure's mean in each of `count` equal parts of an input's values, the lowest first."""
    own = varying(rows.dropna(subset=measure), name)
    values = own.groupby("base")["value"]
    part = ((values.rank() - 0.5) / values.transform("size") * count).astype(int)
    means = own.groupby(["base", part])[measure].mean().unstack()
    return means.reindex(columns=range(count)).dropna()


def rise(rows: Rows, name: str, measure: str) -> pd.Series:
    """From the lower half of an input's values to the upper."""
    halves = _parts(rows, name, measure, 2)
    return halves[1] - halves[0]


def dip(rows: Rows, name: str) -> tuple[pd.Series, pd.Series]:
    """By how much VoI is higher in the first and in the last third of the values than between."""
    thirds = _parts(rows, name, "voi_percent", 3)
    return thirds[0] - thirds[1], thirds[2] - thirds[1]


def swing(rows: Rows, name: str) -> pd.Series:
    """The standard deviation of VoI as one input varies."""
    return varying(rows, name).groupby("base")["voi_percent"].std()


def lead(rows: Rows, where: pd.Series) -> pd.Series:
    """Mean VoI in the rows `where`, less that in the others."""
    means = [rows[side].groupby("base")["voi_percent"].mean() for side in (where, ~where)]
    return (means[0] - means[1]).dropna()


def mean(rows: Rows, values: pd.Series) -> pd.Series:
    return values.groupby(rows["base"]).mean()
