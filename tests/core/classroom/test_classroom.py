import re
from dataclasses import replace

import numpy as np
import pytest

from benchmarks import draws, reference
from wom_core import solve
from wom_core.classroom import result_codes
from wom_core.classroom.debrief import debrief, yardstick
from wom_core.classroom.game import Game, Move, most_units
from wom_core.classroom.stories import OWN
from wom_core.model.presets import AIRLINE, BISTRO, CLEANING, DEFAULT
from wom_ui.classroom.game.words import costliest


def played(scenario, plan):
    return Game(scenario, tuple(Move(level == "H") for level in plan))


def at_random(scenario, random):
    units = random.integers(0, most_units(scenario), scenario.periods, endpoint=True)
    moves = tuple(Move(bool(random.integers(2)), int(count)) for count in units)
    return Game(scenario, moves, bool(random.integers(2)), bool(random.integers(2)))


BEST, QUIET = (
    result_codes.encode(played(DEFAULT, p)) for p in (solve(DEFAULT).aware.plan, "L" * 16)
)


def test_the_costs_of_the_moves_add_up_to_the_gap():
    random = np.random.default_rng(0)
    for s in [*draws.hard(10, 10, 1), *draws.paper(10, 10, 1), *draws.paper(10, 10, 1, "variable")]:
        game = at_random(s, random)
        found = debrief(game)
        assert (found.moves["cost"] >= 0).all()
        assert found.gap == pytest.approx(reference.enumerate_best(s) - found.profit, abs=1e-3)
        assert 0 <= found.score <= 100
        assert not re.search(r"([\d.,]+) instead of \1,| 0 (more|less)", costliest(found, OWN))


def test_one_wrong_move_carries_the_whole_cost():
    best = solve(DEFAULT).aware
    found = debrief(played(DEFAULT, best.plan[:-1] + "H"))
    assert found.moves["cost"].tolist() == pytest.approx([0] * 15 + [2000 * (0.6 - 0.3)], abs=1e-6)


def test_a_chosen_capacity_works_as_a_constant_one_does():
    game = Game(CLEANING, (Move(True, 300),) * 12)
    expected = reference.plan_profit(replace(CLEANING, capacity=300), "H" * 12)
    assert game.table["profit"].sum() == pytest.approx(expected)


def test_scores_keep_their_order_when_profits_are_negative():
    stick = yardstick(DEFAULT)
    assert [stick.score(gap) for gap in (0, 45_925 - 24_909)] == [100, 50]
    losing = yardstick(replace(DEFAULT, price=36))
    assert losing.best < 0 and 100 == losing.score(0) > losing.score(9) > losing.score(900) > 0


def test_close_reputations_are_told_apart_or_called_close():
    found = debrief(played(DEFAULT, "L" * 16))
    for best, words in ((0.7812, "0.781 instead of 0.780"), (0.78000001, "a shade higher")):
        close = replace(found, moves=found.moves.assign(leaves=0.78, best_leaves=best))
        assert words in costliest(close, OWN)


def test_codes_and_links_give_the_game_back():
    random = np.random.default_rng(1)
    tiny, huge = replace(CLEANING, market_size=2.5), replace(AIRLINE, capacity=None, periods=52)
    for s in (DEFAULT, CLEANING, tiny, huge, replace(DEFAULT, periods=1)):
        for _ in range(20):
            game = at_random(s, random)
            assert result_codes.decode(result_codes.encode(game), s) == game
            assert (
                result_codes.game_from_text(result_codes.moves_as_text(game), s).moves == game.moves
            )
    assert len(BEST) <= 20


def test_every_slip_of_one_character_is_caught():
    for place in range(4, len(BEST)):
        typos = [
            BEST[:place] + other + BEST[place + 1 :]
            for other in ["", *"0123456789ABCDEFGHJKMNPQRSTUVWXYZ"]
        ]
        for typo in set(typos) - {BEST} if BEST[place] != "-" else ():
            with pytest.raises(ValueError, match="mistyped"):
                result_codes.decode(typo, DEFAULT)


def test_the_naive_player_completes_an_unfinished_game():
    s, best = BISTRO, solve(BISTRO).aware
    all_but_one = debrief(played(s, best.plan[:-1]))  # in the last period, naive is best
    assert all_but_one.score == 100 and all_but_one.profit == pytest.approx(best.profit)
    as_naive = debrief(played(s, solve(s).naive.plan[:3]))
    assert as_naive.score == 50 and "".join(as_naive.moves["advertising"]) == solve(s).naive.plan
    assert as_naive.moves["cost"][3:].any() and (as_naive.mistakes["period"] <= 3).all()
    staffed = debrief(Game(replace(CLEANING, initial_reputation=0.7)).after(True, 0))
    assert staffed.moves["turned_away"][1:].max() < 0.01 and len(staffed.mistakes) == 1


@pytest.mark.parametrize("capacity", [370, None])
def test_a_game_honours_unevenness_and_the_turnaway_weight(capacity):
    s = replace(BISTRO, capacity=capacity, unevenness=0.2, turnaway_weight=2.5, periods=6)
    game = Game(s)
    for level in solve(s).aware.plan:
        game = game.after(level == "H", game.outlook.demand[int(level == "H")] + 0.5)
    assert debrief(game).score >= 98
    if capacity:
        first, asked = game.periods[0], game.periods[0].demand
        served = (asked**-5 + 370**-5) ** -0.2
        heard = max(0, 1 - 2.5 * (1 - served / asked))
        assert first.served == pytest.approx(served)
        assert first.next_reputation == pytest.approx(0.2 * first.lifted + 0.8 * heard)
