"""The inputs that have a slider: the values that each stops at, and what moving it changes."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from wom_core import limits
from wom_core.analysis.sweeps import natural_range
from wom_core.model.parameters import ADDITIONS, IN_PAPER, PARAMETERS, Parameter, has_effect
from wom_core.model.scenario import Scenario, valid_range
from wom_core.model.scenario_text import format_value
from wom_core.model.seasons import Wave


def _of_the_season(part: str, words: str, help: str, least: int, most: int) -> Parameter:
    valid = least, most
    return Parameter(f"season_{part}", "", words, help, ADDITIONS, valid, (*valid, 1), whole=True)


SEASON = {
    described.name: described
    for described in (
        _of_the_season(
            "strength",
            "Season's strength (%)",
            "How much busier than usual the peak is. Moving one of the season's sliders replaces "
            "its list of numbers.",
            0,
            100,
        ),
        _of_the_season(
            "length",
            "Season's length",
            "The periods after which it repeats.",
            2,
            limits.MAX_PERIODS,
        ),
        _of_the_season("peak", "Season's peak", "Its busiest period.", 1, limits.MAX_PERIODS),
        _of_the_season("growth", "Growth (%)", "From one season to the next.", -99, 100),
    )
}
SLIDERS = PARAMETERS | SEASON
MAIN = ("wom_weight", "capacity", "price", "ad_cost")
FOLDED = {
    "More inputs": [name for name in IN_PAPER if name not in MAIN],
    ADDITIONS: [name for name in SLIDERS if name not in IN_PAPER],
}
_OWN_SCALE = ("ad_cost", "market_size", "reputation_value", "periods")  # no other input bounds them
_IN_PERCENT = ("strength", "growth")
_MOST_STEPS = 100


class Knobs(NamedTuple):
    """What the sliders set. The values need not make a valid scenario."""

    values: Mapping[str, Any]
    wave: Wave | None = None  # the season as last set by its sliders

    def applies(self, name: str) -> bool:
        return has_effect(self.values, name)

    def value(self, name: str) -> float:
        if name in PARAMETERS:
            return self.values[name]
        part = name.removeprefix("season_")
        return round(getattr(self._season(), part) * (100 if part in _IN_PERCENT else 1))

    def moved(self, name: str, value: float) -> "Knobs":
        if name in SEASON:
            part = name.removeprefix("season_")
            change: dict[str, Any] = {part: value / 100 if part in _IN_PERCENT else int(value)}
            wave = replace(self._season(), **change)
            wave = replace(wave, peak=min(wave.peak, wave.length))
            return Knobs({**self.values, "market_index": wave.index(self._periods())}, wave)
        moved = self._replace(values={**self.values, name: value})
        if name == "periods" and (growing := self._followed()) and growing.growth:
            index = growing.index(moved._periods())  # or it would start again within the horizon
            return Knobs({**moved.values, "market_index": index}, growing)
        return moved

    def apart_from(self, name: str) -> int:
        """A number that changes with any input but this one."""
        own = "market_index" if name in SEASON else name
        rest = [value for other, value in self.values.items() if other != own]
        season = [self.value(other) for other in SEASON if other != name and name in SEASON]
        return hash(repr((rest, season)))

    def _periods(self) -> int:
        return int(min(max(self.values["periods"], 1), limits.MAX_PERIODS))

    def _followed(self) -> Wave | None:
        """The wave that the market index follows; None if it has none, or came from elsewhere."""
        index = self.values["market_index"]
        if self.wave and self.wave.index(len(index)) == index:
            return self.wave
        return Wave.behind(index) if index else None

    def _season(self) -> Wave:
        length = max(self._periods(), 2)
        return self._followed() or Wave(length, (length + 1) // 2, 0.0)


class Track(NamedTuple):
    """A slider stops at the multiples of `step` from `least` to `most`, and at `start`."""

    least: float
    most: float
    step: float
    start: float  # the value that it was laid out for
    others: int  # `Knobs.apart_from`, at that time

    @property
    def stops(self) -> tuple[float, ...]:
        counts = range(round(self.least / self.step), round(self.most / self.step) + 1)
        return tuple(sorted({self.start, *(_multiple(count, self.step) for count in counts)}))


def track(knobs: Knobs, scenario: Scenario | None, name: str, kept: Track | None = None) -> Track:
    """Round stops, all valid if the scenario is. A slider's own moves leave its track alone."""
    value, others = knobs.value(name), knobs.apart_from(name)
    if kept and kept.others == others and kept.least <= value <= kept.most:
        is_a_stop = value == _multiple(round(value / kept.step), kept.step)
        if value < kept.most or name not in _OWN_SCALE:  # at the top, there may be more to want
            return kept if is_a_stop else kept._replace(start=value)
    described = SLIDERS[name]
    if name in SEASON:
        top = {"season_length": max(52, knobs.values["periods"]), "season_peak": 0}.get(name, 100)
        least = max(described.valid[0], -50)
        most = min(max(top or knobs.value("season_length"), value), described.valid[1])
    elif scenario is None:
        least, most, _ = described.slider
        value = min(max(value, described.valid[0]), described.valid[1])
        most = max(most, value)
    elif name in _OWN_SCALE:
        floor, ceiling = valid_range(scenario, name)
        is_kept = kept and kept.most / 10 < value < kept.most
        most = kept.most if kept and is_kept else max(2.5 * value, 52 if described.whole else 0)
        least, most = floor, min(most or described.slider[1], ceiling)
        if name == "reputation_value":
            least = min(max(scenario.price + scenario.reservation_utility, floor), value)
    else:
        least, most = natural_range(scenario, name)
    step = _round_step((most - least) / (150 if name in SEASON else _MOST_STEPS), described.whole)
    first, last = math.ceil(least / step - 1e-9), math.floor(most / step + 1e-9)
    first += _multiple(first, step) < least
    last -= _multiple(last, step) > most
    return Track(_multiple(first, step), _multiple(last, step), step, value, others)


def _round_step(rough: float, is_whole: bool) -> float:
    rough = max(rough, 1 if is_whole else 1e-12)
    unit = 10.0 ** math.floor(math.log10(rough))
    return next(size * unit for size in (1, 2, 5, 10) if size * unit >= rough * (1 - 1e-9))


def _multiple(count: int, step: float) -> float:
    return float(f"{count * step:.12g}")  # as sliders.js rounds it


def for_the_browser(knobs: Knobs, name: str, laid_out: Track) -> dict[str, Any]:
    described, value = SLIDERS[name], knobs.value(name)
    return {
        "name": name,
        "label": described.label,
        "help": described.help,
        "value": value,
        "text": format_value(value),
        "track": laid_out[:4],
        "is_a_share": described.valid == (0, 1),  # so its track runs from 0 to 1
    }
