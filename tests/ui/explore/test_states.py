"""What States draws and says, against the model written a second time."""

import json
import re
from dataclasses import replace

import numpy as np
import pytest

from benchmarks import draws, reference
from tests.core.model.test_additions import mixed
from tests.core.theory.test_theory import edge_cases
from tests.ui.driving import button, text
from wom_core import balance, solve, state_bands
from wom_core.model.presets import BEACH_CAFE, BISTRO, ILLUSTRATIONS, NOODLE_BAR, RESTAURANT
from wom_core.solver.solve import solve_many
from wom_ui.explore.states import bands, charts, loop, words

SAMPLE = [*ILLUSTRATIONS.values(), *draws.hard(30, 8, 1), *draws.uneven(mixed(10, 8, 1), 1)]


def test_it_opens_on_the_four_crossings(visit, charts, valid_figure):
    page = text(visit("states", RESTAURANT))
    valid_figure(charts["crossings"])
    notes = {note["text"]: note for note in charts["crossings"].layout["annotations"]}
    even = replace(RESTAURANT, capacity=RESTAURANT.market_size, capacity_cost=0, ad_cost=0)
    for name, demand in {"X1": 350, "X2": 350, "Y1": 0, "Y2": 0}.items():
        note, level = notes[f"<b>{name}</b>"], even.ad_low if "1" in name else even.ad_high
        sales = reference.period(even, np.array(note["x"] + 1e-9), level)[0]
        assert 0 < sales / even.price - demand < 1e-4 and note["y"] == demand
        assert f"{note['x']:.2f} (**{name}**)" in page


def test_every_scenario_can_be_drawn_and_told():
    for s in [*edge_cases(), *mixed(4, 4, 2), replace(RESTAURANT, reputation_value=5)]:
        result, own = solve(replace(s, periods=4)), state_bands(s, 2)
        drawn = charts.crossings(result, own, 2)
        assert np.isfinite(json.loads(drawn.as_json())["layout"]["yaxis"]["range"]).all()
        sentences = words.definitions(own) + words.why(result, 2) + loop.steps(result.aware, 2)
        assert "nan" not in sentences and "inf" not in sentences


@pytest.mark.parametrize("gap", [0.03, 0.08, 0.15])
def test_labels_never_touch_and_the_key_names_all_that_is_drawn(gap):
    for s in [*draws.paper(300, 5, 3), *edge_cases()]:
        own = state_bands(s)
        for labels in (bands.threshold_labels(own, gap), bands.state_labels(own, gap)):
            places = np.array([label.at for label in labels])
            assert (np.diff(places) > gap - 1e-9).all() and (abs(places - 0.5) < 0.5 + 1e-9).all()
            assert all(f">{label.text}</b>" in bands.key([own]) for label in labels)


def test_labels_move_only_as_far_as_they_must():
    labels = bands.threshold_labels(type(state_bands(BISTRO))(0.9, 0.52, 0.5, 0.1), 0.1)
    assert [label.at for label in labels] == pytest.approx([0.1, 0.46, 0.56, 0.9])


def test_stepping_shows_each_period_of_both_firms(visit, charts, valid_figure):
    app = button(visit("states", BISTRO, tab="step-by-step"), "Next period").click().run()
    result = solve(BISTRO)
    for firm in ("aware", "naive"):
        now = getattr(result, firm).table.iloc[1]
        assert f"**{now.demand:,.0f}** customers come" in text(app)
        assert f" to {now.next_reputation:.2f}" in text(app)
        valid_figure(charts[f"loop_{firm}"])
    assert button(button(app, "Back").click().run(), "Back").disabled


def test_a_season_moves_the_picture_with_the_period(visit):
    app = visit("states", BEACH_CAFE).slider(key="period_shown").set_value(7).run()
    assert f"{state_bands(BEACH_CAFE, 7).x2:.2f} (**X2**)" in text(app)


def test_the_noodle_bar_is_explained():
    reasons = words.why(solve(NOODLE_BAR))
    assert "cool its reputation" in reasons and "a boom draws a crowd" in reasons
    assert "comes from knowing word of mouth" in reasons


@pytest.mark.parametrize("off", [{"wom_weight": 0}, {"turnaway_weight": 0}, {"capacity": None}])
def test_turning_away_is_no_cause_where_it_does_no_harm(off):
    for result in solve_many([replace(s, **off) for s in SAMPLE]):
        assert "turn" not in words.why(result)


def test_word_of_mouth_is_no_cause_where_there_is_none():
    for result in solve_many([replace(s, wom_weight=0) for s in SAMPLE]):
        assert "from knowing word of mouth" not in words.why(result)
        assert "ord of mouth" not in loop.in_short(result.scenario) + loop.steps(result.naive, 3)


def test_what_the_aware_firm_is_said_to_do_is_what_it_does():
    kinds = {"to build": ("H", 1), "to cool": ("H", -1), "lose reputation": ("L", -1)}
    seen = set()
    for result in solve_many(SAMPLE):
        s, found = result.scenario, set()
        for t, now in enumerate(result.aware.table.itertuples()):
            start = np.array(now.reputation)
            low, high = (reference.period(s, start, a, t) for a in (s.ad_low, s.ad_high))
            harmless = replace(s, turnaway_weight=0)
            unharmed = reference.period(harmless, start, s.ad_high, t)[1]
            if (high[0] > low[0]) != (now.advertising == "H") and unharmed >= low[1]:
                found.add((now.advertising, int(np.sign(high[1] - low[1]))))
        named = {phrase for phrase in kinds if phrase in words.aware_departures(result)}
        assert named == {phrase for phrase, kind in kinds.items() if kind in found}
        seen |= named
    assert seen == set(kinds)


def test_the_balance_is_marked_and_its_remedies_work(visit, charts):
    page = text(visit("states", NOODLE_BAR, tab="reputation-map"))
    (star,) = (t for t in charts["map"].figure()["data"] if t["name"] == "Unstable balance")
    assert reference.period(NOODLE_BAR, star["x"], NOODLE_BAR.ad_low)[1] == pytest.approx(star["y"])
    remedies = re.search(r"a capacity of ([\d,]+) or a word-of-mouth weight of ([\d.]+\d)", page)

    def last_swing(**changes):
        s, reputation = replace(NOODLE_BAR, **changes), star["x"] + 0.001
        for _ in range(3000):
            before, reputation = reputation, reference.period(s, reputation, s.ad_low)[1]
        return abs(reputation - before) + (reputation[0] < 0.4)  # or its customers have gone

    assert "cannot settle" in page and last_swing() > 0.1
    assert last_swing(wom_weight=float(remedies[2])) < 1e-3
    capacity = float(remedies[1].replace(",", ""))
    assert balance(replace(NOODLE_BAR, capacity=capacity)).stable
    assert not balance(replace(NOODLE_BAR, capacity=capacity - 10)).stable
    assert "can settle" in words.about_the_balance(replace(NOODLE_BAR, turnaway_weight=0.5))
