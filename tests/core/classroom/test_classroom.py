from dataclasses import replace

import numpy as np
import pytest

from benchmarks import draws, reference
from wom_core import solve
from wom_core.classroom import codes
from wom_core.classroom.debrief import debrief, score
from wom_core.classroom.game import Game, Move, most_units
from wom_core.classroom.leaderboard import ranking, read_pasted
from wom_core.presets import AIRLINE, CLEANING, DEFAULT
from wom_ui.classroom.lessons import LESSONS, reveal
from wom_ui.classroom.words import costliest


def played(scenario, plan):
    return Game(scenario, tuple(Move(level == "H") for level in plan))


def at_random(scenario, random):
    units = random.integers(0, most_units(scenario), scenario.periods, endpoint=True)
    moves = tuple(Move(bool(random.integers(2)), int(count)) for count in units)
    return Game(scenario, moves, bool(random.integers(2)), bool(random.integers(2)))


BEST, QUIET = (codes.encode(played(DEFAULT, p)) for p in (solve(DEFAULT).aware.plan, "L" * 16))


def test_the_costs_of_the_moves_add_up_to_the_gap():
    random = np.random.default_rng(0)
    for s in [*draws.hard(10, 10, 1), *draws.paper(10, 10, 1), *draws.paper(10, 10, 1, "variable")]:
        game = at_random(s, random)
        found = debrief(game)
        assert (found.moves["cost"] >= 0).all()
        assert found.gap == pytest.approx(reference.enumerate_best(s) - found.profit, abs=1e-3)
        assert 0 < found.score <= 100 and costliest(found, game)


def test_one_wrong_move_carries_the_whole_cost():
    best = solve(DEFAULT).aware
    found = debrief(played(DEFAULT, best.plan[:-1] + "H"))
    assert found.moves["cost"].tolist() == pytest.approx([0] * 15 + [2000 * (0.6 - 0.3)], abs=1e-6)


def test_a_chosen_capacity_works_as_a_constant_one_does():
    game = Game(CLEANING, (Move(True, 300),) * 12)
    expected = reference.plan_profit(replace(CLEANING, capacity=300), "H" * 12)
    assert game.table["profit"].sum() == pytest.approx(expected)


def test_scores_keep_their_order_when_profits_are_negative():
    result = solve(DEFAULT)
    assert [score(f.profit, result) for f in (result.aware, result.naive)] == [100, 50]
    losing = solve(replace(DEFAULT, price=36))
    best = losing.aware.profit
    assert (
        best < 0
        and 100 == score(best, losing) > score(best - 9, losing) > score(9 * best, losing) > 0
    )


def test_codes_and_links_give_the_game_back():
    random = np.random.default_rng(1)
    tiny, huge = replace(CLEANING, market_size=2.5), replace(AIRLINE, capacity=None, periods=52)
    for s in (DEFAULT, CLEANING, tiny, huge, replace(DEFAULT, periods=1)):
        for _ in range(20):
            game = at_random(s, random)
            assert codes.decode(codes.encode(game), s) == game
            assert codes.game_from_text(codes.moves_as_text(game), s).moves == game.moves
    assert len(BEST) <= 20


def test_every_slip_of_one_character_is_caught():
    for place in range(4, len(BEST)):
        typos = [
            BEST[:place] + other + BEST[place + 1 :]
            for other in ["", *"0123456789ABCDEFGHJKMNPQRSTUVWXYZ"]
        ]
        for typo in set(typos) - {BEST} if BEST[place] != "-" else ():
            with pytest.raises(ValueError, match="mistyped"):
                codes.decode(typo, DEFAULT)


@pytest.mark.parametrize(
    "text",
    [
        "Team É: {}",
        "Team É,{}",
        "{}\tTeam É",
        'Name;Code\n"Team É";"{}"',
        "3. Team É - {}",
        "[10:32] Team É: my code is {} thanks!",
        "[20/12/2026, 10:32:11] Team É: {}",
        "20/12/2026, 10:32 - Team É: {}",
        "10:32:11 From Team É to Everyone: {}",
        "10:32:11 From Team É to Everyone:\n\t{}",
        "Team É  10:32 AM\n`{}`",
        "Team É\n10:32 AM\n\n{}.",
        "Timestamp\tName\tCode\n12/20/2026 10:32:11\tTeam É\t{}",
        "| Team É | {} |",
        "Team É  10:34 AM\nhere is mine `{}` thanks!",
        "Team É — Today at 10:32 PM\n{}",
    ],
)
@pytest.mark.parametrize(
    "code", [BEST, BEST.lower(), BEST.replace("-", "–"), BEST.replace("0", "O")]
)
def test_names_and_codes_as_people_paste_them(text, code):
    pasted = read_pasted(text.format(code), DEFAULT)
    assert [entry.name for entry in pasted.entries] == ["Team É"] and not pasted.problems


@pytest.mark.parametrize("gap", ["", " "])
def test_a_code_typed_without_dashes(gap):
    (entry,) = read_pasted(f"Womens team {BEST.replace('-', gap)}", DEFAULT).entries
    assert entry.name == "Womens team"


def test_bad_lines_are_named_and_the_rest_are_ranked():
    other = codes.encode(played(replace(DEFAULT, price=19), "L" * 16))
    text = f"A {QUIET}\nB {BEST[:-1]}\nC {other}\nD forgot\nE {BEST}\nE {BEST}\nA {BEST}"
    pasted = read_pasted(text, DEFAULT)
    for problem, words in zip(
        pasted.problems, ("'B'|mistyped", "'C'|another scenario", "'D|no code"), strict=True
    ):
        assert all(word in problem for word in words.split("|"))
    table = ranking(pasted.entries, solve(DEFAULT))
    assert table[["rank", "name"]].values.tolist() == [[1, "E"], [1, "A (2)"], [3, "A"]]
    assert table["profit"].iloc[-1] == pytest.approx(reference.plan_profit(DEFAULT, "L" * 16))


def test_lessons_find_what_their_explanations_say():
    rights = [reveal(title, lesson.slider[3]).right for title, lesson in LESSONS.items()]
    assert rights == [0, 2, 2, 1, 2]
    assert reveal("Advertising past capacity", 400).right == 0
