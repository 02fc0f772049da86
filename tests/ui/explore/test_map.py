"""The map of two inputs: its colours and sentences, and exploring it in a browser."""

import re
from dataclasses import replace

import numpy as np
import pytest
from playwright.sync_api import expect

from benchmarks import reference
from benchmarks.live import settle
from tests.ui.browsing import answer, earned
from tests.ui.driving import button, reloaded, text
from tests.ui.explore.test_overview_in_the_browser import in_link
from wom_core import balance, grid, solve
from wom_core.model.presets import NOODLE_BAR, OPENING, RESTAURANT
from wom_ui.explore.what_if import map_chart, map_words

AXES = {"capacity": np.linspace(100, 1000, 19), "wom_weight": np.linspace(0, 1, 21)}
CELLS = "document.querySelector('.wom-plot').data?.find(trace => trace.z).x.length"


def summary(s, **axes):
    return map_words.summary(grid(s, **axes), *axes, solve(s))


def test_the_region_that_is_named_is_where_word_of_mouth_matters():
    said = summary(NOODLE_BAR, **AXES)
    least = float(re.search(r"word-of-mouth weight from ([\d.]*\d)", said)[1])
    table = grid(NOODLE_BAR, **AXES)
    talk = table[(table["word_of_mouth"] > table["foresight"]) & (table["voi_percent"] >= 1)]
    assert least > 0.1 and "pulses" in said
    assert np.average(talk["wom_weight"] >= least - 1e-9, weights=talk["voi_percent"]) >= 0.9
    assert "misses 47%, mainly for not knowing word of mouth" in said


def test_nothing_is_put_down_to_word_of_mouth_where_there_is_none():
    silent = replace(RESTAURANT, wom_weight=0, periods=8)
    said = summary(silent, price=[10, 14, 18, 22], ad_resistance=[1, 3, 5])
    assert "nowhere the main cause" in said and "cannot settle" not in said


def test_the_edge_parts_unstable_cells_from_the_others_and_a_cause_has_its_colour():
    table = grid(NOODLE_BAR, **AXES)
    traces = map_chart.markets(table, *AXES).figure()["data"]
    (edge,) = (trace for trace in traces if trace["name"] == "Edge of stability")
    for x, y in zip(
        *(np.reshape(edge[axis], (-1, 3))[:, :2].mean(axis=1) for axis in "xy"), strict=True
    ):
        near = [
            balance(replace(NOODLE_BAR, capacity=x + dx, wom_weight=np.clip(y + dy, 0, 1)))
            for dx in (-38, 38)
            for dy in (-0.038, 0.038)
        ]
        assert {bool(found) and not found.stable for found in near} == {True, False}
    (cells,) = (trace for trace in traces if "z" in trace)
    assert cells["z"][18, 5] <= 1 < cells["z"][0, 5]  # at 350 places, with w = 0.9 and 0
    assert "Aware: " in cells["text"][18][5] and "Naive: " in cells["text"][18][5]


def test_unproven_cells_are_marked():
    table = grid(NOODLE_BAR, capacity=[300, 400], wom_weight=[0.5, 0.9])
    table.loc[3, "proven_optimal"] = False
    rings = map_chart.markets(table, *AXES).figure()["data"][-1]
    assert (rings["name"], list(rings["x"]), list(rings["y"])) == ("Not proven best", [400], [0.9])


def test_a_zoom_is_kept_in_the_link_and_a_bad_one_is_dropped(visit, charts):
    app = button(visit("what-if"), "Zoom in").click().run()
    assert "In your market" in text(reloaded(visit, app, "what-if"))
    assert charts["map"].layout["yaxis"]["range"] == pytest.approx([0.3, 0.8])
    for zoom in ("price~1~2~wom_weight~0~1", "capacity~x", "capacity~nan~9e99~wom_weight~1~0"):
        assert "zoom" not in visit("what-if", zoom=zoom).query_params


def test_it_refines_zooms_and_opens_a_market(open_page):
    page = open_page("what-if", 1280, 900)
    page.wait_for_function(f"{CELLS} == 101")
    box = page.locator(".nsewdrag").bounding_box()

    def at(across, down):
        return box["x"] + across * box["width"], box["y"] + down * box["height"]

    page.mouse.move(*at(0.2, 0.2))
    expect(page.locator(".hovertext")).to_contain_text("Aware: ")
    page.mouse.down()
    page.mouse.move(*at(0.6, 0.7), steps=4)
    page.mouse.up()
    page.wait_for_url("**zoom=capacity**")
    expect(page.get_by_role("button", name="Whole map")).to_be_visible()
    settle(page)
    page.wait_for_function(f"{CELLS} == 101")
    page.mouse.move(*at(0.49, 0.5))
    page.mouse.click(*at(0.5, 0.5))
    expect(earned(page)).to_be_visible()
    market = replace(OPENING, **{name: float(in_link(page, name)) for name in AXES})
    assert market.wom_weight == pytest.approx(0.55, abs=0.03) and market != OPENING
    expect(earned(page)).to_have_text(f"{reference.enumerate_best(market):,.0f}")
    page.go_back()
    expect(answer(page)).to_contain_text("of this map")
