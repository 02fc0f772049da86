"""The first screen's frames and sentences. test_overview_in_the_browser.py drags them."""

import json
import os
import re
from dataclasses import replace
from itertools import combinations, count
from types import SimpleNamespace

import psutil
import pytest
from cachetools import TTLCache

from benchmarks import draws, reference
from tests.ui.driving import button, edit, reloaded, screen, text
from tests.ui.test_pages import EXTREMES
from wom_core import simple_rule, simulate, solve
from wom_core.model.presets import (
    AIRLINE,
    BEACH_CAFE,
    BISTRO,
    CLEANING,
    DEFAULT,
    NOODLE_BAR,
    OPENING,
)
from wom_core.model.scenario_text import pack
from wom_core.paper.experiments import cycling_example
from wom_core.solver.solve import solve_many
from wom_core.theory.bands import bands_by_period
from wom_ui.explore.overview import frames, words
from wom_ui.explore.overview import screen as first_screen
from wom_ui.explore.overview.charts import LABEL_GAP, moving_letters
from wom_ui.explore.overview.reasons import BUST, why_they_differ
from wom_ui.shell import background, edits, jobs
from wom_ui.shell.sliders import SLIDERS, Knobs, track

MARKETS = [
    *draws.paper(250, 12, 3),
    *draws.paper(80, 12, 3, "variable"),
    *draws.hard(120, 12, 3),
    *(replace(NOODLE_BAR, wom_weight=w / 100) for w in range(76, 100, 2)),
    *(replace(OPENING, wom_weight=w / 100) for w in range(40, 100, 4)),
    cycling_example(),
    replace(NOODLE_BAR, satisfaction=0.8),
    replace(NOODLE_BAR, unevenness=0.05),
]


def why(result):
    return why_they_differ(result).words


def texts(app):
    return screen(app)["frame"]["texts"]


def traces(frame, name):
    return [trace for trace in frame["chart"]["data"] if trace["name"] == name]


def drag_of(scenario, name):
    stops = track(Knobs(vars(scenario)), scenario, name).stops
    return frames.Drag(scenario, None, name, stops, frames.View("H"))


def test_it_opens_on_a_rule_and_a_story_and_follows_the_sidebar(visit):
    app = visit()
    assert texts(app)["advice"].startswith("**Advertise hard once, at the start.**")
    for part in ("A new escape room has 200 places", "treadmill: ads draw 263 for 200 places"):
        assert part in texts(app)["story"]
    shown = [texts(app)[name] for name in ("aware", "naive", "voi", "word_of_mouth", "foresight")]
    assert shown == ["13,129", "7,668", "42%", "4,306", "1,155"]
    edit(app, price=19)
    assert texts(app)["aware"] == f"{solve(replace(OPENING, price=19)).aware.profit:,.0f}"
    assert app.query_params["price"] in ("19", ["19"])


def test_the_noodle_bar_has_a_threshold_that_is_drawn(visit):
    app = visit(scenario=NOODLE_BAR)
    assert "when reputation is below 0.55, up to period 7" in texts(app)["advice"]
    (line,) = traces(screen(app)["frame"], "The rule's threshold")
    assert (line["x"], line["y"]) == ([0.5, 7.5], [0.55, 0.55]) and "booms and busts" in text(app)
    app = edit(app, is_variable=True)
    assert [texts(app)[name] for name in ("voi", "word_of_mouth", "foresight")] == ["0%", "0", "0"]


def test_the_first_sentence_gives_a_rule_only_where_it_earns_nearly_all():
    kinds = set()
    for frame, result in zip(
        frames.frames_of(results := solve_many(MARKETS[::2]), frames.View()), results, strict=True
    ):
        said, best = frame["texts"]["advice"], reference.enumerate_best(result.scenario)
        share = reference.plan_profit(result.scenario, simple_rule(result.scenario).plan) / best
        kind = (
            "Stay out"
            if best <= 0
            else "No simple"
            if share < 0.97
            else "% as much"
            if share < 1 - 1e-9
            else ""
        )
        kinds.add(kind)
        assert kind in said and (kind or not re.search("Stay out|No simple|%", said))
        assert (
            not re.search(r"in 0 periods|\d\.\d+ (more|fewer) customers", frame["texts"]["story"])
            or result.aware.table["served"].sum() < 200
        )
    assert len(kinds) == 4


def test_a_firm_that_stays_out_shows_its_loss(visit):
    loser = replace(NOODLE_BAR, wom_weight=0.96)
    loss = -reference.plan_profit(loser, reference.naive_plan(loser))
    shown = texts(visit(scenario=loser))
    assert (shown["naive"], shown["naive_note"].strip()) == (f"−{loss:,.0f}", "stays out")


def test_the_visitors_plan_is_played_hinted_and_kept_in_the_link(visit):
    app = visit()
    assert screen(app)["frame"]["plan"] == "L" * 12 and "you" not in app.query_params
    mine = "LHLLHLLLLLLL"
    edit(app, you=mine)
    earned = reference.plan_profit(OPENING, mine)
    assert texts(app)["you"] == f"{earned:,.0f}"
    assert f"{reference.enumerate_best(OPENING) - earned:,.0f} behind" in texts(app)["you_note"]
    flips = [mine[:t] + "HL"[mine[t] == "H"] + mine[t + 1 :] for t in range(12)]
    gains = [reference.plan_profit(OPENING, plan) - earned for plan in flips]
    assert (
        f"period {gains.index(max(gains)) + 1} gains most: {max(gains):,.0f}" in screen(app)["hint"]
    )
    assert screen(reloaded(visit, app, "overview"))["frame"]["plan"] == mine
    assert screen(edit(edit(app, periods=3), periods=12))["frame"]["plan"] == mine
    assert screen(edit(app, you="H" + "L" * 11))["hint"] == "No plan earns more."


def test_a_capacity_that_is_offered_earns_what_is_said():
    offered = 0
    for frame, result in zip(
        frames.frames_of(results := solve_many(MARKETS[::4]), frames.View()), results, strict=True
    ):
        if frame["capacity"]:
            offered += 1
            said = float(
                re.search(r"earn ([\d,.]+) or", frame["texts"]["capacity"])[1].replace(",", "")
            )
            best = reference.enumerate_best(replace(result.scenario, capacity=frame["capacity"]))
            assert best >= said > result.aware.earned
    assert offered > 5


def test_the_new_restaurants_gap_is_put_down_to_looking_ahead(visit):
    result, app = solve(DEFAULT), visit(scenario=DEFAULT)
    assert (texts(app)["foresight"], texts(app)["word_of_mouth"]) == ("20,094", "922")
    early = (result.aware.table["profit"] - result.naive.table["profit"])[:4].sum()
    share = early / (result.aware.profit - result.naive.profit)
    assert "first 4 periods" in text(app) and f"{share:.0%} of the gap" in text(app)
    assert "treadmill: ads draw 535 for 370 places" in text(visit(scenario=BISTRO))


def test_a_market_without_buyers_is_explained(visit):
    assert "nobody would buy" in text(visit(reputation_value="20"))


def test_a_gap_is_shown_and_a_further_search_closes_it(visit):
    scenario = next(s for s in draws.hard(20, 40, 1) if not solve(s, effort="quick").proven_optimal)
    app = visit(scenario=scenario)
    assert "not a proven best" in app.info[0].value and "Best found" in texts(app)["proof"]
    assert texts(app)["note"]
    button(app, "Search further").click().run()
    assert not app.info and "Proven" in texts(app)["proof"]


def test_only_a_fragile_plan_is_flagged(visit):
    app = visit(scenario=cycling_example())
    assert texts(app)["note"] == "This plan is fragile"
    assert any("fragile" in link.proto.label for link in app.get("page_link"))
    assert texts(app := visit())["proof"] == "Proven best" and not texts(app)["note"]


def test_a_baseline_is_compared_drawn_and_kept_in_the_link(visit):
    app = button(visit(scenario=DEFAULT), "Pin as baseline").click().run()
    edit(app, price=19)
    assert "price 18 → 19" in text(app) and pack(DEFAULT) in app.query_params["baseline"]
    before = solve(DEFAULT).aware
    gain = solve(replace(DEFAULT, price=19)).aware.profit - before.profit
    assert texts(app)["aware_note"] == f"{gain:+,.0f}"
    (faint,) = traces(screen(app)["frame"], "Aware, baseline")
    assert faint["y"] == before.table["reputation"].round(4).tolist()


def test_only_an_input_that_applies_is_dragged(visit):
    assert screen(visit(drag="price"))["input"] == "price"
    assert screen(visit(drag="prize"))["input"] == "wom_weight"
    assert screen(visit(scenario=CLEANING, drag="capacity"))["input"] == "wom_weight"


def test_the_frames_outlast_a_change_of_their_own_input_only(visit):
    app = visit(drag="ad_cost")
    before = screen(app)["curves"]["ad_cost"]
    assert "solved" not in screen(app)  # they would hold the first chart up
    assert screen(edit(app, ad_cost=3000))["curves"]["ad_cost"] == before
    assert screen(edit(app, price=15))["curves"]["ad_cost"] != before


@pytest.mark.parametrize("name", SLIDERS)
def test_each_frame_is_that_scenario_solved_alone(name):
    for scenario in (OPENING, BEACH_CAFE):
        drag = drag_of(scenario, name)
        assert 10 <= len(drag.stops) <= 152
        found = json.loads(frames.as_json(frames.along(drag._replace(stops=drag.stops[::24]))))
        for value, frame in zip(found["values"], found["frames"], strict=True):
            result = solve(drag.at(value), effort="scan")
            assert [frame] == json.loads(frames.as_json(frames.frames_of([result], drag.view)))
            for firm in (result.aware, result.naive):
                (line,) = traces(frame, "Aware firm" if firm is result.aware else "Naive firm")
                assert line["y"] == pytest.approx(firm.table["reputation"], abs=6e-5)
                assert [lost for _, lost in line["customdata"]] == pytest.approx(
                    firm.table["turned_away"], abs=0.51
                )


@pytest.mark.parametrize("scenario", [*EXTREMES, AIRLINE])
def test_any_input_can_be_dragged_at_the_extremes(scenario):
    for name in filter(Knobs(vars(scenario)).applies, SLIDERS):
        drag = drag_of(scenario, name)
        assert list(drag.stops) == sorted(set(drag.stops))
        assert frames.packed(drag._replace(stops=(drag.stops[0], drag.stops[-1])))


def test_long_and_hard_scenarios_get_fewer_frames_and_unproven_ones_are_marked(monkeypatch):
    assert len(frames.along(drag_of(OPENING, "wom_weight"))["values"]) == 101
    assert len(frames.along(drag_of(replace(CLEANING, periods=520), "price"))["values"]) < 22
    seconds = count()
    monkeypatch.setattr(frames.time, "thread_time", lambda: next(seconds))
    few = frames.along(drag_of(OPENING, "wom_weight"))["values"]
    assert len(few) == 14 and (few[0], few[-1]) == (0, 1)
    hard = next(s for s in draws.hard(20, 40, 1) if not solve(s, effort="scan").proven_optimal)
    found = frames.along(drag_of(hard, "price")._replace(stops=(hard.price,)))
    assert "Best found" in found["frames"][0]["texts"]["proof"]
    assert "Not proven best" in [trace["name"] for trace in found["curves"]["data"]]


def test_a_busy_server_solves_fewer_frames_in_another_process(monkeypatch):
    now, log, drag = [0], SimpleNamespace(), drag_of(OPENING, "wom_weight")
    for name, seconds in (("_askers", 3), ("_busy", 10)):
        monkeypatch.setattr(background, name, TTLCache(3, seconds, lambda: now[0]))
    monkeypatch.setattr(edits, "log", lambda: log)
    monkeypatch.setattr(jobs, "stored", lambda *_: None)
    monkeypatch.setattr(jobs, "cached", lambda *_: "all")
    sent = []
    for now[0], log.visit in zip([0, 0, 0, 1, 2, 9, 13], "aaabcaa", strict=True):
        sent.append(first_screen._packed(drag))
    few = frames.packed(drag._replace(stops=(*drag.stops[::8], 1.0)))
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
        reason, aware, naive = why(result), result.aware.table, result.naive.table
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
            "treadmill": ((naive["advertising"] == "H") & (naive["turned_away"] > 0)).sum() >= 3,
            "starts late": naive["demand"][0] == 0 < aware["demand"][0],
            "too little": more["ad_spend"] < 0,
            "advertises as much": more["ad_spend"] == pytest.approx(0, abs=1e-6),
            "turns away": more["turned_away"] > 0,
            "and serves": (more["served"] < 0) == reason.endswith("fewer customers.")
            or ("busts" in reason and more["served"] < 0)
            or ("as many" in reason and abs(more["served"]) < 1.5),
        }
        assert ("just as much" in reason) == (result.aware.operates and result.voi_percent < 1e-9)
        assert all(holds for claim, holds in truths.items() if claim in reason)
        kinds |= {claim for claim in truths if claim in reason}
    assert kinds == set(truths)


@pytest.mark.parametrize("off", [{"wom_weight": 0}, {"turnaway_weight": 0}, {"capacity": None}])
def test_busts_and_treadmills_go_when_turning_away_does_no_harm(off):
    blamed = [r for r in solve_many(MARKETS) if "booms and busts" in why(r)]
    assert len(blamed) > 5
    for result in blamed:
        harmless = replace(result.scenario, **off)
        assert simulate(harmless, result.naive.plan).table["reputation"].diff().min() > -BUST
    for result in solve_many([replace(s, **off) for s in MARKETS]):
        assert "busts" not in why(result) and "treadmill" not in why(result)


def test_unhappy_customers_are_not_taken_for_crowds():
    for satisfaction in (0.1, 0.3, 0.5):
        for s in MARKETS[250::4]:
            unhappy = replace(s, satisfaction=satisfaction, turnaway_weight=0)
            assert "busts" not in why(solve(unhappy))


def test_a_late_start_is_for_want_of_a_campaign_that_pays_at_once():
    late = [r for r in solve_many(MARKETS) if "pay back at once" in why(r)]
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
        assert "word of mouth" not in why(result)
