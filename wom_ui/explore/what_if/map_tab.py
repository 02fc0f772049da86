"""The map of two inputs: coarse at once and then fine, with a zoom that solves again."""

import math
from contextlib import suppress
from typing import Any, NamedTuple

import pandas as pd
import streamlit as st

from wom_core.analysis.grid import grid
from wom_core.analysis.sweeps import evenly, natural_range
from wom_core.errors import InputError
from wom_core.model.parameters import PARAMETERS
from wom_core.model.scenario import Scenario, changed
from wom_core.progress import Progress, silent
from wom_ui.explore.what_if import map_chart, map_words, words
from wom_ui.explore.what_if.tabs import pick
from wom_ui.kit import plot, widgets
from wom_ui.shell import jobs, navigation, present, state, views

SIDE = 101
_PERIODS_AT_ONCE, _PERIODS_IN_ALL = 4000, 550_000  # of all cells, in the coarse and the fine map
_LEAST_SPAN = 1e-6  # of a zoomed axis, as a share of its whole range
_KEY = "map"


class Axis(NamedTuple):
    name: str
    least: float
    most: float

    def values(self, count: int) -> list[float]:
        """With no more digits than tell them apart, as a click makes one an input."""
        digits = 2 - math.floor(math.log10((self.most - self.least) / count or 1))
        inner = evenly(self.name, self.least, self.most, count).round(digits)
        return sorted(set(inner.clip(self.least, self.most).tolist()))


def cells(s: Scenario, x: Axis, y: Axis, side: int, progress: Progress = silent) -> pd.DataFrame:
    axes: dict[str, Any] = {axis.name: axis.values(side) for axis in (x, y)}
    return grid(s, effort="sketch", progress=progress, **axes)


def _side(scenario: Scenario, axes: tuple[Axis, Axis], periods_in_all: int) -> int:
    periods = max([scenario.periods, *(axis.most for axis in axes if axis.name == "periods")])
    return max(min(math.isqrt(int(periods_in_all / periods)), SIDE), 5)


def draw(scenario: Scenario) -> str:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        x = pick("Across", scenario, "across", "capacity", "price")
        y = pick("Up", scenario, "up", "wom_weight", "ad_resistance", other=x)
        colour = views.choice(
            st.selectbox, "Colour by", "colour", map_chart.COLOURS, "cause", width=240
        )
        whole = Axis(x, *natural_range(scenario, x)), Axis(y, *natural_range(scenario, y))
        axes = _zoomed(whole)
        st.button("Zoom in", on_click=_zoom, args=(*_round_the_market(scenario, axes),))
        if axes != whole:
            st.button("Whole map", on_click=state.set_extra, args=("zoom", ""))
    fine = scenario, *axes, _side(scenario, axes, _PERIODS_IN_ALL)
    if kept := jobs.stored(cells, *fine):
        table = kept()
    else:
        side = min(_side(scenario, axes, _PERIODS_AT_ONCE), fine[-1])
        table = jobs.cached("Solving", cells, scenario, *axes, side)
        st.session_state["map_to_refine"] = fine
    asked = plot.show(map_chart.markets(table, x, y, colour, scenario), _KEY, is_a_map=True)
    if asked.get("zoom"):
        _zoom(
            *(Axis(name, *sorted(ends)) for name, ends in zip((x, y), asked["zoom"], strict=True))
        )
        st.rerun()
    if asked.get("cell"):
        _open(scenario, dict(zip((x, y), asked["cell"], strict=True)))
    st.caption(f"{map_words.how_to_read(table)} {words.unproven(table)}")
    if not present.is_on():
        widgets.csv_download("These markets (CSV)", lambda: table, "map.csv")
    return map_words.summary(table, x, y, jobs.solved(scenario))


def refine() -> None:
    """Last on the page, so that the coarse map can be read meanwhile."""
    if fine := st.session_state.pop("map_to_refine", None):
        apart = jobs.is_heavy(fine[-1] ** 2, fine[0].periods)
        jobs.cached("Refining the map", cells, *fine, apart=apart)
        if jobs.stored(cells, *fine):
            st.rerun()


def _zoom(*axes: Axis) -> None:
    state.set_extra(
        "zoom", "~".join(f"{name}~{least:.9g}~{most:.9g}" for name, least, most in axes)
    )


def _zoomed(whole: tuple[Axis, Axis]) -> tuple[Axis, Axis]:
    """The link's zoom, as far as it lies on the map. A zoom of other inputs is dropped."""
    parts = state.extra("zoom").split("~")
    with suppress(ValueError):
        x, y = (
            Axis(axis.name, max(float(least), axis.least), min(float(most), axis.most))
            for axis, (name, least, most) in zip(whole, (parts[:3], parts[3:]), strict=True)
            if name == axis.name
        )
        spans = zip((x, y), whole, strict=True)
        if all(a.most - a.least >= _least_span(b) for a, b in spans):
            return x, y
    state.set_extra("zoom", "")
    return whole


def _least_span(axis: Axis) -> float:
    return 1 if PARAMETERS[axis.name].whole else _LEAST_SPAN * (axis.most - axis.least)


def _round_the_market(scenario: Scenario, axes: tuple[Axis, Axis]) -> list[Axis]:
    """Half of each axis, for a finger or a keyboard, which cannot drag a box."""
    halves = []
    for name, least, most in axes:
        half = max((most - least) / 2, 2 * PARAMETERS[name].whole)
        start = max(min(getattr(scenario, name) - half / 2, most - half), least)
        halves.append(Axis(name, start, start + half))
    return halves


def _open(scenario: Scenario, cell: dict[str, Any]) -> None:
    with suppress(InputError):  # a blank cell
        market = changed(scenario, cell)
        for name in cell:
            state.set_value(name, getattr(market, name))
        navigation.go_to("overview")
