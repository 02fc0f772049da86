"""Follow advice in a test market, and sum up many such runs."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from joblib import Parallel, delayed

from benchmarks.markets import Levers, Market, Week
from benchmarks.measure import report

UNSEEN = range(1000, 1210)  # seeds that the method was not developed on
WEEKS = 26


class Gain(NamedTuple):
    """Gains are shares of the profit from carrying on."""

    kind: str
    gain: float
    attainable: float
    in_range: float  # the share of its ranges that held


def follow(market: Market, schedule: pd.DataFrame) -> list[Week]:
    rows = schedule[list(Levers._fields)].to_numpy().tolist()
    return market.run(Levers(*row) for row in rows)


def in_each(run: Callable[[int], Any], seeds: Iterable[int]) -> list[Any]:
    return Parallel(-1)(delayed(run)(seed) for seed in seeds)


def share_of_attainable(outcomes: Sequence[Gain]) -> float:
    return 100 * sum(own.gain for own in outcomes) / sum(own.attainable for own in outcomes)


def losing(outcomes: Sequence[Gain], over: float) -> float:
    return 100 * float(np.mean([own.gain < -over for own in outcomes]))


def by_kind(outcomes: Sequence[Gain]) -> dict[str, float]:
    kinds = dict.fromkeys(own.kind for own in outcomes)
    return {k: share_of_attainable([own for own in outcomes if own.kind == k]) for k in kinds}


def sum_up(
    what: str,
    outcomes: Sequence[Gain],
    share: float | None = None,
    losers: float | None = None,
    holds: tuple[float | None, float | None] = (None, None),
) -> None:
    """The targets are in per cent."""
    gains = 100 * np.array([own.gain for own in outcomes])
    kinds = ", ".join(f"{kind} {value:.0f} %" for kind, value in by_kind(outcomes).items())
    report(
        f"{what}: share of attainable gain",
        share_of_attainable(outcomes),
        " %",
        least=share,
        note=kinds,
    )
    note = f"worst {gains.min():+.1f} %, mean {gains.mean():+.1f} %"
    report("… markets that lose over 2 %", losing(outcomes, 0.02), " %", most=losers, note=note)
    held = 100 * float(np.mean([own.in_range for own in outcomes]))
    report("… the 90 % range holds in", held, " %", least=holds[0], most=holds[1])
