"""What the sweeps of What if say, against its chart and with word of mouth switched off."""

import re
from dataclasses import replace

import pytest

from tests.ui.driving import reloaded, text
from wom_core import solve, sweep
from wom_core.analysis.sweeps import curve, natural_range
from wom_core.model.presets import BISTRO, CLEANING, NOODLE_BAR, RESTAURANT
from wom_ui.explore.what_if.words import sweep_summary

BLAMES_WORD_OF_MOUTH = "not know(ing)? word of mouth"


def summary(s, name):
    return sweep_summary(curve(s, name, *natural_range(s, name)), name)


def test_it_says_where_information_matters(visit):
    page = text(visit("sensitivity", RESTAURANT))
    ends = re.search(r"or more for price \(p\) from ([\d.]+) to ([\d.]+\d)", page)
    low, high = map(float, ends.groups())
    table = sweep(RESTAURANT, "price", [low - 0.3, low + 0.05, 25, high - 0.1, high + 0.3])
    assert (table["voi_percent"] >= 10).tolist() == [False, True, True, True, False]
    assert "does not look ahead" in page


@pytest.mark.parametrize("s", [RESTAURANT, BISTRO, CLEANING, NOODLE_BAR])
@pytest.mark.parametrize("name", ["price", "ad_cost", "initial_reputation", "periods"])
def test_word_of_mouth_is_never_the_cause_where_there_is_none(s, name):
    sentence = summary(replace(s, wom_weight=0), name)
    assert not re.search(BLAMES_WORD_OF_MOUTH, sentence)
    assert "adds nothing" in sentence or "the same" in sentence


def test_where_word_of_mouth_is_named_the_gap_goes_with_it():
    ends = re.search(
        r"knowing word of mouth from ([\d.]+) to ([\d.]+\d)", summary(NOODLE_BAR, "price")
    )
    low, high = map(float, ends.groups())
    for share in (0.25, 0.5, 0.75):
        s = replace(NOODLE_BAR, price=low + share * (high - low))
        assert solve(s).voi_percent > 10 > solve(replace(s, wom_weight=0)).voi_percent


def test_under_variable_capacity_only_inputs_with_an_effect_are_offered(visit):
    app = visit("what-if", replace(CLEANING, turnaway_weight=2), tab="one-input")
    assert not any(
        "away" in option or "Capacity (S)" in option for option in app.selectbox[0].options
    )
    assert "If it had to be constant" in text(visit("curves", CLEANING))


def test_a_reload_keeps_what_all_inputs_shows(visit):
    app = visit("what-if", tab="all-inputs").radio(key="show").set_value("voi_percent").run()
    app.radio(key="by").set_value("30").run()
    assert "30% in it moves the value of information" in text(reloaded(visit, app, "what-if"))
