"""Short episodes of a history that no finding may rest on, such as a lockdown.

A shock is found by a likelihood-ratio scan for a change in variance. If m of the n periods hold the
share s of the squared errors, giving them a variance of their own gains

    -m log(s n / m) - (n - m) log((1 - s) n / (n - m))
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wom_core.model.arrays import Flags, Floats, Ints

AFTERMATH = "aftermath of a shock"
_LONGEST_SHOCK, _SHORT = 1 / 4, 1 / 8  # as shares of the history
_SHOCK_GAIN = 20.0  # in -2 log-likelihood; chance gives it about once in 200
_LASTING = 3.0  # usual errors, by which demand stays off for two periods in three
_RECOVERIES = (np.inf, 1 / 12)  # how long an aftermath takes to fade, as a share of the history


class Episode(NamedTuple):
    """Its first and last period, counted from 0."""

    first: int
    last: int


class Errors(NamedTuple):
    whole: Floats
    fresh: Floats  # what the periods before did not foretell


def outside(places: Ints, stretches: Sequence[Episode]) -> Flags:
    kept = np.ones(len(places), dtype=bool)
    for first, last in stretches:
        kept &= (places < first) | (places > last)
    return kept


def aftermath(places: Ints, stretches: Sequence[Episode], count: int) -> Floats:
    """Columns that let demand come out of each stretch at a new level, or recover slowly."""
    columns = [
        (places > last) * np.exp(-(places - last).clip(0) / (recovery * count))
        for _, last in stretches
        for recovery in _RECOVERIES
        if places[-1] > last and (places[0] < last or recovery < np.inf)
    ]
    return np.reshape(columns, (len(columns), len(places))).T


def largest(places: Ints, candidates: Sequence[Errors]) -> Episode | None:
    """The stretch in which any of these errors are far larger than elsewhere, if there is one.

    A shock that lasts shows where it begins, and hardly where it ends, so its stretch is generous.
    Of one that is only spikes, the largest is taken.
    """
    count = len(places)
    (gain, first, length), errors = max(
        ((_roughest(errors.fresh), errors) for errors in candidates), key=lambda pair: pair[0]
    )
    if gain < _SHOCK_GAIN:
        return None
    before = np.median(errors.whole[max(first - 5, 0) : first] if first else errors.whole)
    held = [np.median(errors.whole[at : at + 3]) for at in range(first, first + length)]
    usual = np.sqrt(np.mean(np.delete(errors.fresh, slice(first, first + length)) ** 2))
    if np.abs(np.array(held) - before).max() > _LASTING * usual:
        short = round(count * _SHORT)
        last = first + max(length + short // 2, round(1.5 * short)) - 1
    else:
        first = last = first + int(np.abs(errors.fresh[first : first + length]).argmax())
    return Episode(int(places[first]), int(places[min(last, count - 1)]))


def _roughest(errors: Floats) -> tuple[float, int, int]:
    """The most that a stretch gains by a larger variance of its own; its start; and its length."""
    count, squares, found = len(errors), errors**2 + 1e-12, [(0.0, 0, 1)]
    for length in {int(each) for each in np.geomspace(1, max(count * _LONGEST_SHOCK, 1), 24)}:
        sums = _moving_sums(squares, length)
        inside, rest = sums.max() / squares.sum(), max(count - length, 1)
        gain = -length * np.log(inside * count / length)
        gain -= rest * np.log(max(1 - inside, 1e-9) * count / rest)
        if inside > length / count:
            found.append((gain, int(sums.argmax()), length))
    return max(found)


def most_telling(places: Ints, effect: Floats, cause: Floats) -> Episode:
    """The short stretch without which these two are least in step."""
    length = max(round(len(places) * _SHORT), 1)
    crossed, squares, spread = (
        products.sum() - _moving_sums(products, length)
        for products in (effect * cause, cause**2, effect**2)
    )
    at = int((crossed / np.sqrt((squares * spread).clip(1e-30))).argmin())
    return Episode(int(places[at]), int(places[at + length - 1]))


def _moving_sums(values: Floats, length: int) -> Floats:
    totals = np.append(0, values.cumsum())
    return totals[length:] - totals[:-length]
