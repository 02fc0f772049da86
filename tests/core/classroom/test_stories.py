import json
from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np
import pytest

from benchmarks import reference
from wom_core import solve
from wom_core.classroom import result_codes
from wom_core.classroom.debrief import debrief, yardstick
from wom_core.classroom.game import NOISE, Game, luck
from wom_core.classroom.noisy_demand import expected_and_played
from wom_core.classroom.stories import (
    BISTRO,
    CROWD,
    PUBLIC,
    STAFF,
    START,
    branch_of,
    for_a_room,
    reviews,
)


def markets(story):
    return [branch_of(f"{story.key}-{n}", None).scenario for n in range(1, len(story.markets) + 1)]


def following(scenario, is_high, noisy=False):
    game = Game(scenario, noisy=noisy)
    while not game.finished:
        high = bool(is_high(game.outlook, len(game.moves)))
        cover = game.outlook.demand[int(high)] * (1.1 if noisy else 1)
        game = game.after(high, cover if scenario.capacity is None else 0)
    return game


def myopic(both, _):
    return both.profit[1] > both.profit[0]


@pytest.mark.parametrize("s", markets(BISTRO) + markets(CROWD))
def test_the_default_teaches_that_advertising_past_capacity_hurts(s):
    best = reference.enumerate_best(s)
    simple = (myopic, lambda *_: True, lambda *_: False, lambda both, t: not t or myopic(both, t))
    games = [following(s, way) for way in simple]
    assert all(reference.plan_profit(s, game.plan) < 0.8 * best for game in games)
    lost = solve(s).aware.table["turned_away"].sum()
    assert all(game.table["turned_away"].sum() > 1.3 * lost for game in games[:2])


@pytest.mark.parametrize("s", markets(BISTRO))
def test_the_naive_bistro_booms_and_busts_and_not_without_word_of_mouth(s):
    def swing(firm):
        return np.ptp(firm.table["reputation"][5:])

    result, quiet = solve(s), solve(replace(s, wom_weight=0))
    assert swing(result.naive) > 0.15 and swing(result.aware) < 0.02
    naive = result.naive.table
    busts = naive[naive["next_reputation"] < naive["reputation"] - 0.15][1:]
    assert len(busts) >= 3 and set(busts["advertising"]) == {"H"} and busts["turned_away"].all()
    assert (
        result.voi_parts["word_of_mouth"]
        > 0.2 * result.aware.profit
        > abs(result.voi_parts["foresight"])
    )
    assert quiet.voi_percent < 5 and quiet.naive.table["reputation"].is_monotonic_increasing
    assert swing(solve(replace(s, capacity=s.market_size, capacity_cost=0)).naive) < 0.02


@pytest.mark.parametrize("s", markets(START))
def test_the_gym_must_lose_money_first(s):
    result = solve(s)
    assert result.aware.table["profit"][0] < 0 < result.aware.profit and not result.naive.operates


@pytest.mark.parametrize("story", [BISTRO, CROWD, START, STAFF])
def test_the_rule_of_thumb_comes_close_and_a_rooms_answer_gives_no_other_away(story):
    for s in markets(story):
        game = following(s, lambda both, _: story.is_high(both))
        assert game.profit > 0.97 * reference.enumerate_best(s)
    for seed in range(4):
        played = [for_a_room(story, None, seed, number).scenario for number in range(1, 5)]
        assert len({solve(s).aware.plan for s in played}) == 4
        assert not set(played) & set(markets(story)[:PUBLIC])


@pytest.mark.parametrize("s", markets(STAFF))
def test_with_uncertain_demand_the_rule_still_comes_close_and_spare_room_pays(s):
    game = following(s, lambda both, _: STAFF.is_high(both), noisy=True)
    found = debrief(game)
    assert found.gap < 0.04 * found.yardstick.best
    assert result_codes.decode(result_codes.encode(game), s) == game
    assert np.abs(luck(s) - 1).max() <= NOISE and luck(s).std() > 0.05
    forecast = game.table["demand"] / luck(s)
    same_ads = found.moves["advertising"] == found.moves["best_advertising"]
    assert (found.moves["best_capacity"] / forecast)[same_ads].mean() > 1.03


def test_one_uncertain_period_is_the_newsvendors_problem_and_luck_is_not_scored():
    s = replace(markets(STAFF)[0], periods=1, initial_reputation=0.9)
    forecast = Game(s).outlook.demand[0]
    best = forecast * (1 - NOISE + 2 * NOISE * (1 - s.capacity_cost / s.price))
    for other in (s, replace(s, wom_weight=0.5)):  # the same decision, with other luck
        found = debrief(Game(other, noisy=True).after(False, best))
        assert (
            found.moves["best_capacity"][0] == pytest.approx(best, rel=0.02) and found.score >= 98
        )
    assert luck(s)[0] != luck(other)[0]
    short = debrief(Game(s, noisy=True).after(False, 0.7 * forecast))
    by_hand = (s.price - s.capacity_cost) * 0.7 * forecast - s.ad_cost * s.ad_low
    assert short.yardstick.best - short.gap == pytest.approx(by_hand, rel=0.002)


def test_what_can_be_expected_matches_trying_every_fixed_way():
    s, random = replace(markets(STAFF)[0], periods=4), np.random.default_rng(0)
    shocks = random.uniform(1 - NOISE, 1 + NOISE, (4, 20_000))

    def mean(highs, cover):
        reputation, total = np.full(20_000, s.initial_reputation), 0
        for t, shock in enumerate(shocks):
            level = s.ad_high if t < highs else s.ad_low
            lifted = reputation + (1 - reputation) * level**s.ad_resistance
            forecast = s.market_size * np.maximum(1 - s.purchase_threshold / lifted, 0)
            served = forecast * np.minimum(shock, cover)
            total += s.price * served - s.capacity_cost * cover * forecast - s.ad_cost * level
            heard = (1 - s.wom_weight) * lifted + s.wom_weight * np.minimum(cover / shock, 1)
            reputation = np.where(forecast > 0, heard, lifted)
        return total.mean()

    tried = max(mean(*way) for way in product(range(5), (1, 1.05, 1.1, 1.15, 1.2)))
    assert tried == pytest.approx(expected_and_played(s, True)[0], rel=0.01)
    assert yardstick(s, True).naive < tried


def test_reviews_follow_the_fill_rate():
    stars = [[review.stars for review in reviews(1, rating)] for rating in (1, 0.95, 0.66, 0.4, 0)]
    assert stars == [[5, 5, 5], [3, 5, 5], [1, 5, 5], [1, 1, 5], [1, 1, 1]]
    assert all(len(set(reviews(t, 0))) == 3 for t in range(12))


def test_the_bistros_markets_never_change():
    saved = json.loads((Path(__file__).parents[2] / "fixtures" / "bistro-codes.json").read_text())
    assert len(saved) == len(BISTRO.markets)
    for key, (code, profit) in saved.items():
        assert round(result_codes.decode(code, branch_of(key, None).scenario).profit) == profit
