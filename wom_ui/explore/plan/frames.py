"""The first screen as data: a frame for one scenario, and the frames along one input's range.

The browser draws these as they are. It works out no figure of the model, and writes no sentence.
"""

import base64
import json
import math
import time
import zlib
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from wom_core.analysis.sweeps import natural_range
from wom_core.model.arrays import Floats
from wom_core.model.batches import batches
from wom_core.model.outcome import Outcome, Result, with_far_sighted
from wom_core.model.parameters import PARAMETERS
from wom_core.model.period_step import Market, Period, play
from wom_core.model.plans import as_flags
from wom_core.model.scenario import Scenario, changed
from wom_core.progress import Progress, silent, within
from wom_core.solver.solve import solve_many
from wom_core.theory.bands import StateBands, bands_by_period
from wom_ui.explore.plan import words
from wom_ui.explore.plan.charts import LABEL_GAP, moving_letters
from wom_ui.explore.plan.reasons import why_they_differ
from wom_ui.explore.states.bands import state_labels, threshold_labels
from wom_ui.kit.text import amount, number

Frame = dict[str, Any]
FIRMS = ("aware", "naive", "far_sighted")

_MOST_STEPS, _FEWEST_STEPS = 100, 10
_PERIODS_IN_ALL = 3000  # of the frames together, so a long horizon gets fewer
_SECONDS = 0.25  # of solving, so a hard scenario gets fewer


def frame_of(result: Result, name: str, baseline: Result | None, is_fragile: bool) -> Frame:
    """`name` is the input that is dragged."""
    return _frame(result, _paths([result])[0], name, baseline, is_fragile)


def values_along(scenario: Scenario, name: str) -> tuple[float, ...]:
    """Round values that span the input's range in even steps."""
    least, most = natural_range(scenario, name)
    if most <= least:
        return (least,)
    steps = min(max(_PERIODS_IN_ALL // scenario.periods, _FEWEST_STEPS), _MOST_STEPS)
    rough = max((most - least) / steps, 1 if PARAMETERS[name].whole else 0)
    unit = 10.0 ** math.floor(math.log10(rough))
    step = next(size * unit for size in (1, 2, 5, 10) if size * unit >= rough * (1 - 1e-9))
    counts = range(math.floor(least / step), math.ceil(most / step) + 1)
    values = (float(f"{count * step:.12g}") for count in counts)
    return tuple(value for value in values if least <= value <= most) or (least,)


def fewest(values: Sequence[float]) -> tuple[float, ...]:
    return tuple(values[place] for place in _ever_fewer(len(values))[-1])


def _ever_fewer(count: int) -> list[list[int]]:
    """All places, every second, every fourth and every eighth, while enough are left."""
    strides = [n for n in (1, 2, 4, 8) if n == 1 or count // n >= _FEWEST_STEPS]
    return [sorted({*range(0, count, stride), count - 1}) for stride in strides]


def frames_along(
    scenario: Scenario,
    name: str,
    values: Sequence[float],
    baseline: Result | None = None,
    progress: Progress = silent,
) -> list[Frame]:
    """A frame for each value. Where solving is slow, evenly spread ones are left out."""

    def solved(places: Sequence[int], report: Progress) -> dict[int, Result]:
        scenarios = [changed(scenario, {name: values[place]}) for place in places]
        return dict(zip(places, solve_many(scenarios, "scan", report), strict=True))

    sets = _ever_fewer(len(values))
    start = time.thread_time()
    found = solved(sets[-1], within(progress, 0, 0.3))
    affordable = len(found) * _SECONDS / max(time.thread_time() - start, 1e-9)
    wanted = next((places for places in sets if len(places) <= affordable), sets[-1])
    found |= solved([place for place in wanted if place not in found], within(progress, 0.3, 1))
    results = with_far_sighted([found[place] for place in sorted(found)])
    return [
        _frame(result, paths, name, baseline, False)
        for result, paths in zip(results, _paths(results), strict=True)
    ]


def packed_frames(
    scenario: Scenario,
    name: str,
    values: Sequence[float],
    baseline: Result | None,
    progress: Progress = silent,
) -> str:
    """As deflated JSON in base 64, which is about a tenth of its size."""
    text = json.dumps(frames_along(scenario, name, values, baseline, progress))
    return base64.b64encode(zlib.compress(text.encode())).decode()


def baseline_paths(baseline: Result) -> dict[str, list[float]]:
    aware, naive, _ = _paths([baseline])[0]
    return {"aware": _rounded(aware.reputation), "naive": _rounded(naive.reputation)}


def _paths(results: Sequence[Result]) -> list[list[Period]]:
    """Each result's three firms, period by period. Those of one kind are played together."""
    firms: list[Outcome] = [getattr(result, firm) for result in results for firm in FIRMS]
    paths: dict[int, Period] = {}
    for places in batches([firm.scenario for firm in firms]):
        paths |= zip(places, _played([firms[place] for place in places]), strict=True)
    return [[paths[start + n] for n in range(3)] for start in range(0, len(firms), 3)]


def _played(alike: Sequence[Outcome]) -> list[Period]:
    high = np.array([as_flags(firm.plan) for firm in alike]).T
    market = Market.of(*(firm.scenario for firm in alike))
    periods = np.array(list(play(market, lambda t, _: high[t], len(high))))
    return [Period(*own) for own in periods.T]


def _frame(
    result: Result, paths: Sequence[Period], name: str, baseline: Result | None, is_fragile: bool
) -> Frame:
    value, aware = getattr(result.scenario, name), result.aware.earned
    *figures, proof = words.headline(result, baseline, is_fragile)
    parts = result.voi_parts
    answer = f"{words.advice(result)} {why_they_differ(result, (paths[0], paths[1]))}"
    return {
        "value": value,
        "proven": result.proven_optimal,
        "answer": answer.strip(),
        "texts": {
            "value": number(value, 6),
            "proof": proof.value,
            "far_sighted": amount(result.far_sighted.earned),
            **words.parts_of_the_gap(result),
            **{key: n.value for key, n in zip(("aware", "naive", "voi"), figures, strict=True)},
            **{
                f"{key}_change": (n.change or "").replace("-", "−")
                for key, n in zip(("aware", "naive", "voi"), figures, strict=True)
            },
        },
        "voi": round(result.voi_percent, 2),
        "word_of_mouth": round(100 * parts["word_of_mouth"] / aware, 2) if aware else 0,
        "firms": {
            firm: _firm(getattr(result, firm), path)
            for firm, path in zip(FIRMS, paths, strict=True)
        },
        **_bands(tuple(bands_by_period(result.scenario))),
    }


def _firm(firm: Outcome, path: Period) -> dict[str, Any]:
    turned_away = (path.demand - path.served) / np.maximum(path.demand, 1e-300)
    return {
        "profit": float(f"{firm.earned:.5g}"),
        "plan": firm.plan,
        "reputation": _rounded(path.reputation),
        "turned_away": _rounded(turned_away, 2),  # as a share of those who came
    }


@lru_cache(8)  # most inputs leave the bands where they are
def _bands(by_period: Sequence[StateBands]) -> dict[str, Any]:
    """The bands of each period, or one set for all. Only those that stand still have lines."""
    if len(set(by_period)) == 1:
        by_period, lines = by_period[:1], threshold_labels(by_period[0], LABEL_GAP)
        letters = [(state, 0, at) for state, _, at in state_labels(by_period[0], LABEL_GAP)]
    else:
        lines, letters = [], moving_letters(by_period)
    return {
        "bands": [
            [(state, round(low, 3), round(high, 3)) for state, low, high in each.intervals]
            for each in by_period
        ],
        "letters": [(state, period, round(at, 3)) for state, period, at in letters],
        "lines": [(name, round(value, 3), round(at, 3)) for name, value, at in lines],
    }


def _rounded(values: Floats, decimals: int = 3) -> list[float]:
    return values.round(decimals).tolist()
