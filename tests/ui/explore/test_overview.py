"""The first screen's frames and sentences. test_overview_in_the_browser.py drags them."""

import json
import os
from dataclasses import replace
from itertools import combinations, count
from types import SimpleNamespace

import psutil
import pytest
from cachetools import TTLCache

from benchmarks import draws
from tests.ui.driving import button, screen, text
from tests.ui.test_pages import EXTREMES
from wom_core import simulate, solve
from wom_core.model.parameters import PARAMETERS
from wom_core.model.presets import AIRLINE, BEACH_CAFE, BISTRO, CLEANING, DEFAULT, OPENING
from wom_core.model.scenario_text import pack
from wom_core.paper.experiments import cycling_example
from wom_core.solver.solve import solve_many
from wom_core.theory.bands import bands_by_period
from wom_ui.explore.overview import frames, words
from wom_ui.explore.overview import screen as first_screen
from wom_ui.explore.overview.charts import LABEL_GAP, moving_letters
from wom_ui.explore.overview.reasons import BUST, why_they_differ
from wom_ui.shell import background, jobs

MARKETS = [
    *draws.paper(250, 12, 3),
    *draws.paper(80, 12, 3, "variable"),
    *draws.hard(120, 12, 3),
    *(replace(OPENING, wom_weight=w / 100) for w in range(76, 100, 2)),
    cycling_example(),
    replace(OPENING, satisfaction=0.8),
    replace(OPENING, unevenness=0.05),
]


def texts(app):
    return screen(app)["frame"]["texts"]


def test_it_opens_on_the_noodle_bar_and_follows_the_sidebar(visit):
    app = visit()
    assert screen(app)["title"] == "Example: noodle bar" and "booms and busts" in text(app)
    shown = [texts(app)[name] for name in ("aware", "naive", "voi", "word_of_mouth", "foresight")]
    assert shown == ["11,520", "6,080", "47%", "5,440", "0"]
    app.slider(key="price").set_value(15.0).run()
    assert texts(app)["aware"] == f"{solve(replace(OPENING, price=15)).aware.profit:,.0f}"
    assert app.query_params["price"] in ("15", ["15"]) and not screen(app)["title"]


def test_the_new_restaurants_gap_is_put_down_to_looking_ahead(visit):
    result, app = solve(DEFAULT), visit(scenario=DEFAULT)
    assert (texts(app)["foresight"], texts(app)["word_of_mouth"]) == ("20,094", "922")
    early = (result.aware.table["profit"] - result.naive.table["profit"])[:4].sum()
    share = early / (result.aware.profit - result.naive.profit)
    assert "first 4 periods" in text(app) and f"{share:.0%} of the gap" in text(app)
    assert "goes high in 12 periods instead of 3" in text(visit(scenario=BISTRO))


def test_a_market_without_buyers_is_explained(visit):
    assert "nobody would buy" in text(visit(reputation_value="20"))


def test_a_gap_is_shown_and_a_further_search_closes_it(visit):
    scenario = next(s for s in draws.hard(20, 40, 1) if not solve(s, effort="quick").proven_optimal)
    app = visit(scenario=scenario)
    assert "not a proven best" in app.info[0].value and "Best found" in texts(app)["proof"]
    assert screen(app)["note"] and not screen(app)["frame"]["proven"]
    button(app, "Search further").click().run()
    assert not app.info and "Proven" in texts(app)["proof"]


def test_only_a_fragile_plan_is_flagged(visit):
    app = visit(scenario=cycling_example())
    assert screen(app)["note"] == "This plan is fragile"
    assert any("fragile" in link.proto.label for link in app.get("page_link"))
    assert texts(app := visit())["proof"] == "Proven best" and not screen(app)["note"]


def test_a_baseline_is_compared_drawn_and_kept_in_the_link(visit):
    app = button(visit(scenario=DEFAULT), "Pin as baseline").click().run()
    app.slider(key="price").set_value(19.0).run()
    assert "price 18 → 19" in text(app) and pack(DEFAULT) in app.query_params["baseline"]
    before = solve(DEFAULT).aware
    gain = solve(replace(DEFAULT, price=19)).aware.profit - before.profit
    assert texts(app)["aware_change"] == f"{gain:+,.0f}"
    assert screen(app)["baseline"]["aware"] == before.table["reputation"].round(3).tolist()


def test_only_an_input_that_applies_is_dragged(visit):
    assert screen(visit(drag="price"))["input"] == "price"
    assert screen(visit(drag="prize"))["input"] == "wom_weight"
    assert screen(visit(scenario=CLEANING, drag="capacity"))["input"] == "wom_weight"


def test_the_frames_outlast_a_change_of_the_dragged_input_only(visit):
    app = visit(drag="ad_cost")
    sweep = screen(app)["sweep"]
    assert "frames" not in screen(app)  # they would hold the first chart up
    assert screen(app.slider(key="ad_cost").set_value(3000.0).run())["sweep"] == sweep
    assert screen(app.slider(key="price").set_value(15.0).run())["sweep"] != sweep


@pytest.mark.parametrize("name", PARAMETERS)
def test_each_frame_is_that_scenario_solved_alone(name):
    for scenario in (OPENING, BEACH_CAFE):
        values = frames.values_along(scenario, name)
        assert 20 <= len(values) <= 101
        for frame in frames.frames_along(scenario, name, values[::12]):
            result = solve(replace(scenario, **{name: frame["value"]}))
            assert frame == frames.frame_of(result, name, None, False)
            for firm, drawn in frame["firms"].items():
                table = getattr(result, firm).table
                assert drawn["plan"] == "".join(table["advertising"])
                assert drawn["reputation"] == pytest.approx(table["reputation"], abs=6e-4)
                assert drawn["turned_away"] == pytest.approx(1 - table["fill_rate"], abs=6e-3)


@pytest.mark.parametrize("scenario", [*EXTREMES, AIRLINE])
def test_any_input_can_be_dragged_at_the_extremes(scenario):
    for name in (name for name in PARAMETERS if getattr(scenario, name) is not None):
        values = frames.values_along(scenario, name)
        ends = frames.frames_along(scenario, name, [values[0], values[-1]])
        assert json.dumps(ends, allow_nan=False) and list(values) == sorted(set(values))


def test_long_and_hard_scenarios_get_fewer_frames_and_unproven_ones_are_marked(monkeypatch):
    values = frames.values_along(OPENING, "wom_weight")
    assert (
        len(values) == 101 and len(frames.values_along(replace(OPENING, periods=520), "price")) < 12
    )
    seconds = count()
    monkeypatch.setattr(frames.time, "thread_time", lambda: next(seconds))
    few = [frame["value"] for frame in frames.frames_along(OPENING, "wom_weight", values)]
    assert len(few) == 14 and (few[0], few[-1]) == (0, 1)
    hard = next(s for s in draws.hard(20, 40, 1) if not solve(s, effort="scan").proven_optimal)
    (frame,) = frames.frames_along(hard, "price", [hard.price])
    assert not frame["proven"] and frame["texts"]["proof"] == "Best found"


def test_a_busy_server_solves_fewer_frames_in_another_process(monkeypatch):
    now, visit = [0], SimpleNamespace()
    for name, seconds in (("_askers", 3), ("_busy", 10)):
        monkeypatch.setattr(background, name, TTLCache(3, seconds, lambda: now[0]))
    monkeypatch.setattr(first_screen, "st", visit)
    monkeypatch.setattr(jobs, "stored", lambda *_: None)
    monkeypatch.setattr(jobs, "cached", lambda *_: "all")
    values = frames.values_along(OPENING, "wom_weight")
    sent = []
    for now[0], visitor in zip([0, 0, 0, 1, 2, 9, 13], "aaabcaa", strict=True):
        visit.session_state = {"visitor": visitor}
        sent.append(first_screen._frames(OPENING, "wom_weight", values, None))
    few = frames.packed_frames(OPENING, "wom_weight", [*values[::8], 1], None)
    assert sent == [*["all"] * 4, few, few, "all"]
    worker = psutil.Process(background.run(os.getpid))
    assert worker.pid != os.getpid() and worker.nice() > 0
    worker.kill()
    assert background.run(abs, -3) == background.run(abs, 3) == 3


def test_the_letters_of_moving_bands_never_touch():
    for scenario in draws.seasonal(draws.paper(60, 52, 4), 4):
        for (_, t, y), (_, u, z) in combinations(moving_letters(bands_by_period(scenario)), 2):
            assert abs(y - z) >= LABEL_GAP or abs(t - u) > 2


def test_the_reason_given_is_true_of_the_period_tables():
    kinds = set()
    for result in solve_many(MARKETS):
        reason, aware, naive = why_they_differ(result), result.aware.table, result.naive.table
        more = naive.sum(numeric_only=True) - aware.sum(numeric_only=True)
        moves = naive["reputation"].diff().shift(-1)
        busts = (moves <= -BUST) & (naive["turned_away"] > 0)
        truths = {
            "never gets": not naive["demand"].any(),
            "no customers in its first": naive["demand"][0] == 0 and naive["advertising"][0] == "L",
            "booms and busts": busts.sum() >= 2,
            "ads to recover": (busts & (naive["advertising"].shift(-1) == "H")).sum() >= 2,
            "steadier": aware["reputation"].diff().abs().sum() < moves.abs().sum(),
            "on fewer ads": more["ad_spend"] > 0,
            "over-advertises": more["ad_spend"] > 0,
            "too little": more["ad_spend"] < 0,
            "as much": more["ad_spend"] == pytest.approx(0, abs=1e-6),
            "turns away": more["turned_away"] > 0,
            "and serves": (more["served"] < 0) == reason.endswith("fewer customers.")
            or ("busts" in reason and more["served"] < 0),
        }
        assert bool(reason) == (result.voi_percent > 1e-9)
        assert all(holds for claim, holds in truths.items() if claim in reason)
        kinds |= {claim for claim in truths if claim in reason}
    assert kinds == set(truths)


@pytest.mark.parametrize("off", [{"wom_weight": 0}, {"turnaway_weight": 0}, {"capacity": None}])
def test_busts_go_when_turning_away_does_no_harm(off):
    blamed = [r for r in solve_many(MARKETS) if "booms and busts" in why_they_differ(r)]
    assert len(blamed) > 5
    for result in blamed:
        harmless = replace(result.scenario, **off)
        assert simulate(harmless, result.naive.plan).table["reputation"].diff().min() > -BUST
    for result in solve_many([replace(s, **off) for s in MARKETS]):
        assert "busts" not in why_they_differ(result)


def test_unhappy_customers_are_not_taken_for_crowds():
    for satisfaction in (0.1, 0.3, 0.5):
        for s in MARKETS[250::4]:
            unhappy = replace(s, satisfaction=satisfaction, turnaway_weight=0)
            assert "busts" not in why_they_differ(solve(unhappy))


def test_a_late_start_is_for_want_of_a_campaign_that_pays_at_once():
    late = [r for r in solve_many(MARKETS) if "pay back at once" in why_they_differ(r)]
    sooner = 0
    for result in late:
        table = result.naive.table
        for t in range((table["demand"].cumsum() == 0).sum()):
            once = replace(result.scenario, periods=1, initial_reputation=table["reputation"][t])
            high, low = simulate(once, "H"), simulate(once, "L")
            assert high.profit <= low.profit
            # Where a campaign would sell, its cost is all that holds the firm back.
            sells = high.table["served"][0] > 0
            assert (solve(replace(once, ad_cost=0)).naive.plan == "H") == sells
            sooner += sells
    assert late and sooner


@pytest.mark.parametrize(
    ("off", "nil"),
    [({"wom_weight": 0}, ["word_of_mouth"]), ({"periods": 1}, ["word_of_mouth", "foresight"])],
)
def test_a_part_of_the_gap_is_0_without_its_cause(off, nil):
    for result in solve_many([replace(s, **off) for s in MARKETS[::3]]):
        assert {words.parts_of_the_gap(result)[part] for part in nil} == {"0"}
        assert "word of mouth" not in f"{words.advice(result)} {why_they_differ(result)}"
