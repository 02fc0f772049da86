"""What a sweep shows."""

import numpy as np
import pandas as pd

from wom_core.analysis.tornado import by_effect
from wom_core.model.parameters import PARAMETERS
from wom_core.wording import listed
from wom_ui.kit.text import amount, number, percent

_MATTERS = 10  # per cent of the profit
_NOTHING = 0.05
THE_PARTS = (
    "The value of information is the share of the aware firm's profit that the naive firm misses. "
    "Its pink part is what a firm would still miss if it looked ahead, but did not know word of "
    "mouth."
)


def sweep_summary(table: pd.DataFrame, name: str) -> str:
    noun, x, voi = PARAMETERS[name].noun, table[name], table["voi_percent"]
    over = f"{noun} from {number(x.min(), 3)} to {number(x.max(), 3)}"
    if table["aware_profit"].max() <= 0:
        return f"**Neither firm makes a profit** at any {over}."
    if voi.max() < _NOTHING:
        return f"**The two firms earn practically the same** at any {over}."
    if voi.max() < _MATTERS:
        peak = voi.index == voi.idxmax()
        return (
            f"**The naive firm misses little at any {over}.** It misses most at about "
            f"{number(x[voi.idxmax()], 3)}: {percent(voi.max())} of the profit. "
            f"{_cause(table[peak], table, name)}"
        )
    there = voi >= _MATTERS
    return (
        f"**The naive firm misses a tenth of the profit or more for {noun} {_where(x, there)}.** "
        f"{_cause(table[there], table, name)}"
    )


def _cause(gaps: pd.DataFrame, table: pd.DataFrame, name: str) -> str:
    """Of the gap between the firms in `gaps`, which are some rows of `table`."""
    word_of_mouth = gaps["word_of_mouth_percent"]
    leads = word_of_mouth > gaps["foresight_percent"]
    if not word_of_mouth.any():
        return "That is because it does not look ahead: knowing word of mouth adds nothing there."
    # The points crowd where a curve moves fast, so each counts for the stretch that it covers.
    widths = np.gradient(table[name])[gaps.index] if len(gaps) > 1 else None
    share = np.average(leads, weights=widths)
    if not 0.1 < share < 0.9:
        lack = "know word of mouth" if share > 0.5 else "look ahead"
        nearly = " nearly everywhere" if 0 < share < 1 else ""
        return f"The main cause{nearly} is that it does not {lack}."
    where = _where(table[name], leads.reindex(table.index, fill_value=False))
    if where.startswith("in "):  # too many stretches to list
        where = f"in about {percent(round(100 * share, -1))} of that"
    return f"The main cause is not knowing word of mouth {where}, and elsewhere not looking ahead."


def _where(x: pd.Series, holds: pd.Series) -> str:
    """The stretches of `x`; if they are many, their span and how much of it they cover."""
    changes = np.flatnonzero(np.diff(holds, prepend=False, append=False)).reshape(-1, 2)
    stretches = [(x.iloc[first], x.iloc[after - 1]) for first, after in changes]

    def words(low: float, high: float) -> str:
        ends = number(low, 3), number(high, 3)
        return f"at about {ends[0]}" if ends[0] == ends[1] else f"from {ends[0]} to {ends[1]}"

    if len(stretches) <= 2:
        return listed([words(*ends) for ends in stretches])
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
