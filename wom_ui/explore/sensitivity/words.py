"""What a sweep shows."""

import numpy as np
import pandas as pd

from wom_core.analysis.maps import by_effect
from wom_core.business.money_and_dates import listed
from wom_core.model.parameters import PARAMETERS
from wom_ui.kit.text import amount, number, percent

_MATTERS = 10  # per cent of the profit


def sweep_summary(table: pd.DataFrame, name: str) -> str:
    noun, x, voi = PARAMETERS[name].noun, table[name], table["voi_percent"]
    over = f"{noun} from {number(x.min(), 3)} to {number(x.max(), 3)}"
    if table["aware_profit"].max() <= 0:
        return f"**Neither firm makes a profit** at any {over}."
    if voi.max() < 0.05:
        return f"**Ignoring word of mouth costs next to nothing** at any {over}."
    if voi.max() < _MATTERS:
        return (
            f"**Word of mouth matters little at any {over}.** Ignoring it costs most at about "
            f"{number(x[voi.idxmax()], 3)}: {percent(voi.max())} of the profit."
        )
    is_out = (table["aware_profit"] > 0) & (table["naive_profit"] <= 0)
    out = (
        f" The naive firm stays out, and misses it all, {_where(x, is_out)}."
        if is_out.any()
        else ""
    )
    return (
        f"**Word of mouth matters for {noun} {_where(x, voi >= _MATTERS)}**: there, ignoring it "
        f"costs a tenth of the profit or more.{out}"
    )


def _where(x: pd.Series, holds: pd.Series) -> str:
    """The stretches of `x`; if they are many, their span and how much of it they cover."""
    changes = np.flatnonzero(np.diff(holds, prepend=False, append=False)).reshape(-1, 2)
    stretches = [(x.iloc[first], x.iloc[after - 1]) for first, after in changes]

    def words(low: float, high: float) -> str:
        ends = number(low, 3), number(high, 3)
        return f"at about {ends[0]}" if ends[0] == ends[1] else f"from {ends[0]} to {ends[1]}"

    if len(stretches) <= 2:
        return listed([words(*own) for own in stretches])
    low, high = stretches[0][0], stretches[-1][1]
    covered = sum(b - a for a, b in stretches) / (high - low)
    return f"in {'most' if covered > 0.6 else 'parts'} of the range {words(low, high)}"


def unproven(table: pd.DataFrame) -> str:
    count = int((~table["proven_optimal"]).sum())
    if not count:
        return "Every point is a proven best plan."
    return (
        f"At {count:,} of {len(table):,} points the aware plan is the best found in a short "
        "search, so its profit and the value of information may be higher than shown."
    )


def map_summary(table: pd.DataFrame) -> str:
    share = table["operates"].value_counts(normalize=True).mul(100)
    both, aware, neither = (percent(share.get(key, 0)) for key in ("both", "aware", "neither"))
    return (
        f"**On {aware} of this map, only a firm that plans for word of mouth makes a profit.** "
        f"Both firms do on {both}, and neither on {neither}."
    )


def tornado_summary(table: pd.DataFrame, column: str, change: int) -> str:
    effects = by_effect(table, column)
    voi = column == "voi_percent"
    measure = "the value of information" if voi else "the aware firm's profit"
    if effects.iloc[0] < 1e-9:
        return f"**No change of {change}% in a single input moves {measure}.**"
    return (
        f"**{PARAMETERS[effects.index[0]].label} matters most**: a change of {change}% in it "
        f"moves {measure} by up to {amount(effects.iloc[0])}{' points' if voi else ''}."
    )
