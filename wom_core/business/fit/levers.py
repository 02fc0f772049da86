"""The ways in which demand may answer to price, to advertising and to the share served.

Each way is one column of a regression on log demand. Price acts at once. The others act through a
geometric distributed lag (Koyck, 1954), which for ads is called adstock:

    x_t = λ x_t-1 + (1 - λ) shape(lever_t)          for each memory λ and each shape

A column is scaled so that its coefficient is the lasting effect as `EffectSizes` defines it. After
the history the firm carries on, and a column tends to 0.
"""

from collections.abc import Callable
from functools import partial
from typing import Literal

import numpy as np

from wom_core import limits
from wom_core.business.fit.calendar_terms import Term
from wom_core.business.history.record import History
from wom_core.model.arrays import Flags, Floats

Lever = Literal["advertising", "word_of_mouth", "price"]
LEVERS: tuple[Lever, ...] = ("advertising", "word_of_mouth", "price")

RECENT = 24  # periods that give the usual spend and share served
_CHANGED = 1.5  # the ratio between two spends that are not the same policy
_SETTLED = {"hour": RECENT, "day": 14}  # periods at a new spend, before it is today's; else 4
_VARIED = 0.01  # the least range that counts as variation
_MEMORIES = (0.0, 0.3, 0.5, 0.65, 0.8, 0.9)  # the share of an effect that is left a period later
_Shape = Callable[[Floats], Floats]
# Of spend over its usual amount.
_DIMINISHING: tuple[_Shape, ...] = (
    lambda spend: np.log(spend + 0.1),
    np.sqrt,
    lambda spend: spend / (1 + spend),
)
_POWERS = {1: 0.0, 2: 3.0, 4: 5.0}  # and the cost of each in -2 log-likelihood, as a rarer shape
_MOSTLY = 0.7  # of the periods must have spend, for it to follow demand
_NEAR, _LOOSE = 0.25, 0.4  # the slope's distance from 1; the share of spend's variance left over
_ROUNDING, _DRIFTING = 0.03, 0.5  # a share left over that means nothing; an autocorrelation


def varied(history: History, used: Flags) -> set[Lever]:
    ranges: dict[Lever, float] = {
        "advertising": 0 if history.ad_level is None else np.ptp(history.ad_level[used]),
        "word_of_mouth": np.ptp(history.fill[used & (history.demand > 0)]),
        "price": 0 if history.price is None else np.ptp(np.log(history.price[used])),
    }
    return {lever for lever, extent in ranges.items() if extent >= _VARIED}


def recent_mean(values: Floats, among: Flags) -> float:
    return float(values[among][-RECENT:].mean())


def spending_now(history: History, used: Flags) -> Flags:
    """The `used` periods since spend last changed for good, if that was among the recent ones.

    It has if it has stayed far above or below what went before, for longer than it ever did.
    """
    places, least = np.flatnonzero(used), _SETTLED.get(history.unit or "", 4)
    spend = np.zeros(len(places)) if history.ad_level is None else history.ad_level[places]
    for count in range(least, min(RECENT, len(places) - least)):
        before = spend[:-count][-RECENT:].mean()
        for is_far in (spend < before / 10, spend < before / _CHANGED, spend > before * _CHANGED):
            runs = np.bincount(np.cumsum(~is_far), is_far)
            if runs[-1] == count and count > 1.5 * runs[:-1].max(initial=0):
                return used & (np.arange(len(used)) >= places[-count])
    return used


def usual_level(history: History, used: Flags) -> float:
    """Of advertising, as the firm runs now."""
    ads = history.ad_level
    return 0.0 if ads is None else recent_mean(ads, spending_now(history, used))


def responses(history: History, used: Flags) -> dict[Lever, list[Term]]:
    """For each lever that varied in the `used` periods."""
    levers, memories = varied(history, used), list(_MEMORIES)
    if history.unit in ("hour", "day"):  # an effect may last for weeks all the same
        memories += [0.95, 0.975]
    found: dict[Lever, list[Term]] = {}
    if "price" in levers and history.price is not None:
        cut = np.log(history.price[-1] / history.price)
        found["price"] = [Term("price", "price", np.pad(cut, (0, limits.MAX_PERIODS))[:, None])]
    if "advertising" in levers and history.ad_level is not None:
        now = spending_now(history, used)
        found["advertising"] = _to_advertising(history.ad_level, used, now, memories)
    if "word_of_mouth" in levers:
        found["word_of_mouth"] = _to_service(history, used, memories)
    return found


def _to_service(history: History, used: Flags, memories: list[float]) -> list[Term]:
    """Demand answers from the next period on, to the share served or to its logarithm."""
    talked = history.demand > 0
    among, terms = used & talked, []
    fill = np.where(talked, history.fill / recent_mean(history.fill, among), np.nan)
    busier = np.diff(np.log(history.demand[among]))
    for shaped in (np.log(fill.clip(0.05)), fill):
        crowding = np.clip(np.diff(shaped[among]) @ busier / (busier @ busier + 1e-12), -1, 0)
        for memory, stock in zip(
            memories, _distributed_lags(shaped, among, memories, among), strict=True
        ):
            column = np.append(stock[0], stock[:-1])[:, None]
            feedback = partial(_feedback, crowding, memory)
            terms.append(Term("word_of_mouth", "turning away", column, feedback=feedback))
    return terms


def _feedback(crowding: float, memory: float, changes: Floats) -> Floats:
    return crowding * _averaged(changes, memory, 0)[:-1]


def _to_advertising(level: Floats, used: Flags, now: Flags, memories: list[float]) -> list[Term]:
    """Returns may diminish in each period's spend, or in the stock that it builds."""
    spend = level / (recent_mean(level, now) or level[used].mean())
    ends, most = np.array([1.0, 2.0]), max(spend[used].max(), 1)
    columns: list[tuple[Floats, float]] = []
    for shape in _DIMINISHING:
        doubling = np.diff(shape(ends))
        columns += [
            (stock / doubling, 0.0)
            for stock in _distributed_lags(shape(spend), used, memories, now)
        ]
        for stock in _distributed_lags(spend, used, memories[1:], now):
            built = shape((stock + recent_mean(spend, now)).clip(0))
            columns.append(((built - built[-1]) / doubling, 0.0))
    for power, cost in _POWERS.items():
        # Returns are not taken to go on rising beyond the largest spend seen.
        doubling = 2 * np.minimum(most, 2) ** (power - 1) - 1
        columns += [
            (stock / doubling, cost)
            for stock in _distributed_lags(spend**power, used, memories, now)
        ]
    return [Term("advertising", "advertising", each[:, None], cost=cost) for each, cost in columns]


def _distributed_lags(
    values: Floats, among: Flags, memories: list[float], now: Flags
) -> list[Floats]:
    """Moving averages that forget at each rate, less the recent mean. A blank counts as usual."""
    inflow = np.append(values - recent_mean(values, now), np.zeros(limits.MAX_PERIODS))
    before = inflow[: len(among)][among][:RECENT].mean()
    inflow[np.isnan(inflow)] = inflow[: len(among)][among].mean()
    return [_averaged(inflow[:, None], memory, before)[1:, 0] for memory in memories]


def _averaged(rows: Floats, memory: float, first: float) -> Floats:
    """Down each column, with one more row on top for the value before them."""
    from scipy.linalg.lapack import dtbtrs

    sides = np.vstack([np.full(rows.shape[1], first), (1 - memory) * rows])
    return dtbtrs(np.tile([[1.0], [-memory]], len(sides)), sides, uplo="L")[0]


def spend_follows_demand(history: History, used: Flags) -> bool:
    """Whether spend is a steady multiple of demand or of sales, in this period or the one before.

    Ads that cause demand move it less than in proportion, or leave a ratio that drifts.
    """
    if history.ad_level is None or history.is_paid_search:
        return history.is_paid_search
    for counts in (history.demand, history.served):
        for followed in (counts, np.append(np.nan, counts[:-1])):
            both = used & (followed > 0) & (history.ad_level > 0)
            if both.sum() >= _MOSTLY * used.sum() and _in_step(
                history.ad_level[both], followed[both]
            ):
                return True
    return False


def _in_step(spend: Floats, followed: Floats) -> bool:
    """In logs: the slope is near 1, and their ratio is steadier than spend and does not drift."""
    y, x = (np.log(values) - np.log(values).mean() for values in (spend, followed))
    if min(x @ x, y @ y) < 1e-9:
        return False
    ratio = y - x
    slope, unexplained = x @ y / (x @ x), ratio @ ratio / (y @ y)
    drifts = unexplained > _ROUNDING and ratio[1:] @ ratio[:-1] > _DRIFTING * (ratio @ ratio)
    return bool(abs(slope - 1) < _NEAR and unexplained < _LOOSE and not drifts)
