"""Where on a map word of mouth matters, what plan is best there, and how the visitor's stands."""

import pandas as pd

from wom_core.model.outcome import Result
from wom_core.model.parameters import PARAMETERS
from wom_core.model.plans import kind_of
from wom_core.wording import listed
from wom_ui.explore.what_if.map_chart import SLIGHT, by_word_of_mouth
from wom_ui.kit.text import number, percent

_PLANS = {
    "never": "never advertises high",
    "early only": "advertises high early only",
    "later only": "has one later burst of ads",
    "pulsing": "pulses its ads",
    "always": "always advertises high",
}
_BULK = 0.1  # of the sum of a region's gaps may lie beyond each end that is named


def summary(table: pd.DataFrame, x: str, y: str, now: Result) -> str:
    return f"{_where(table, x, y)}  \n{_your_market(now)}"


def _where(table: pd.DataFrame, x: str, y: str) -> str:
    there, gaps = table[by_word_of_mouth(table)], table["voi_percent"] >= SLIGHT
    if not (table["aware_profit"] > 0).any():
        return "**Neither firm makes a profit anywhere on this map.**"
    if not gaps.any():
        return "**The two firms earn about the same all over this map.**"
    if there.empty:
        return (
            "**Knowing word of mouth is nowhere the main cause of the gap on this map:** looking "
            f"ahead is. Where there is a gap, {_best_plan(table[gaps])}."
        )
    ranges = listed([words for name in (x, y) if (words := _range(there, table[name]))])
    unstable = (~there["stable"].fillna(True)).mean()
    swings = f" Reputation cannot settle in {percent(100 * unstable)} of it." if unstable else ""
    share, mainly = 100 * len(there) / len(table), f", above all with {ranges}" if ranges else ""
    return (
        f"**Knowing word of mouth makes most of the gap on {percent(share)} of this map{mainly}.** "
        f"There {_best_plan(there)}.{swings}"
    )


def _range(there: pd.DataFrame, whole: pd.Series) -> str:
    """Nothing, if the region runs nearly from end to end."""
    gaps = there.groupby(str(whole.name))["voi_percent"].sum()
    low, high = gaps.index[(gaps.cumsum() / gaps.sum()).searchsorted([_BULK, 1 - _BULK])]
    near = 1.5 * _BULK * (whole.max() - whole.min())
    from_start, to_end = low <= whole.min() + near, high >= whole.max() - near
    name, ends = PARAMETERS[str(whole.name)].words.lower(), (number(low, 3), number(high, 3))
    if from_start:
        return "" if to_end else f"{name} up to {ends[1]}"
    return f"{name} from {ends[0]}" + (" up" if to_end else f" to {ends[1]}")


def _best_plan(cells: pd.DataFrame) -> str:
    shares = cells["plan_kind"].value_counts(normalize=True)
    if len(shares) == 1:
        return f"the best plan {_PLANS[shares.index[0]]}"
    return f"the best plan most often {_PLANS[shares.index[0]]} ({percent(100 * shares.iloc[0])})"


def _your_market(now: Result) -> str:
    if not now.aware.operates:
        return "In your market (✕), both firms stay out."
    best = "the best plan" if now.proven_optimal else "the best plan found"
    plan = f"In your market (✕), {best} {_PLANS[kind_of(now.aware.plan)]}"
    if now.voi_percent < SLIGHT:
        return f"{plan}, and the naive firm earns about as much."
    foresight, word_of_mouth = now.voi_parts.values()
    lack = "knowing word of mouth" if word_of_mouth > foresight else "looking ahead"
    return f"{plan}. The naive firm misses {percent(now.voi_percent)}, mainly for not {lack}."


def how_to_read(table: pd.DataFrame) -> str:
    edge = (
        " Past the edge of stability, each rush costs more reputation than it took to draw it."
        if not table["stable"].fillna(True).all()
        else ""
    )
    return (
        "Each cell is your market with these two inputs changed. Point at one for both plans, and "
        "click it (or tap it twice) to open it. Drag a box to zoom. The gap is the share of the "
        "aware firm's profit that the naive firm misses, and it deepens the colour of a cause. "
        f"Blank is where both stay out, or the inputs are not valid.{edge}"
    )
