"""What the game and the debrief say: against their charts, by hand, and with causes off."""

import json
import re
from dataclasses import replace
from io import BytesIO
from itertools import product

import numpy as np
import pandas as pd
import pytest

from benchmarks import reference
from wom_core import solve
from wom_core.classroom.debrief import debriefs, yardstick
from wom_core.classroom.game import Game, Move
from wom_core.classroom.leaderboard import Standings, by_round, every_round
from wom_core.classroom.stories import OWN, Branch, branch_of, every_branch
from wom_core.formats.csv_export import as_csv
from wom_core.model.presets import BEACH_CAFE, BISTRO, CLEANING, RESTAURANT
from wom_ui.classroom import charts
from wom_ui.classroom.game import pictures
from wom_ui.classroom.game import words as player
from wom_ui.classroom.teacher import race, words


def at_random(scenario, random, periods, noisy=False):
    game = Game(scenario, noisy=noisy)
    for high in random.integers(2, size=periods):
        game = game.after(bool(high), game.outlook.demand[high] * random.choice([0.8, 1, 1.2]))
    return game


def random_round(branch, random, noisy=False):
    """Some of the nine students stop early, and some make no move."""
    lengths = random.choice([0, 4, 11, 12, 12, 12], 9)
    games = {n: at_random(branch.scenario, random, k, noisy) for n, k in enumerate(lengths) if k}
    found = debriefs(list(games.values()))
    return Standings(dict(zip(games, found, strict=True)), found[0].yardstick)


def figure(pattern, sentence):
    return float(re.search(pattern, sentence)[1].replace(",", "").replace("−", "-"))


@pytest.mark.parametrize("seed", range(12))
def test_the_debriefs_sentences_describe_its_charts(seed):
    random, names = np.random.default_rng(seed), {n: f"S{n}" for n in range(9)}
    branch = branch_of(f"{['bistro', 'crowd', 'start', 'staff'][seed % 4]}-{seed // 2 + 1}", None)
    first, latest = (random_round(branch, random, noisy=seed == 3) for _ in range(2))

    sentence, chart = (
        words.costliest(latest, branch),
        json.loads(charts.mistakes(latest, branch.story).as_json()),
    )
    bars = pd.DataFrame({bar["name"]: pd.Series(bar["y"], bar["x"]) for bar in chart["data"]})
    week = int(figure(r"Week (\d+) cost", sentence))
    assert bars.sum(axis=1).idxmax() == week
    assert figure(r"most: ([\d,.]+) a", sentence) == pytest.approx(bars.loc[week].sum(), abs=0.5)
    assert figure(r"Of the (\d+)", sentence) == len(latest.debriefs)
    told = dict(
        re.findall(r"(\d+) ((?:advertised|chose) .*?(?:better|capacity))", sentence)[n][::-1]
        for n in range(bars.loc[week].count())
    )
    assert {kind.capitalize() for kind in told} == set(bars.loc[week].dropna().index)
    above = {note["x"]: int(note["text"]) for note in chart["layout"]["annotations"]}
    assert above[week] == sum(map(int, told.values()))

    sentence = words.progress(first, latest, 2)
    dots = json.loads(charts.two_rounds(first, latest, 2, names).as_json())["data"][1]
    before, after = np.array(dots["x"]), np.array(dots["y"])
    assert f"For the {len(before)} who" in sentence and f" {after.mean():.0f}.**" in sentence
    assert f"from {before.mean():.0f} " in sentence or round(before.mean()) == round(after.mean())
    assert f"{sum(after > before)} did better and {sum(after < before)} worse" in sentence
    assert ("also counts" in sentence) == (len(after) < len(latest.debriefs))
    scores = latest.table(names)["score"].dropna()
    assert f"The {len(scores)} who played it average {scores.mean():.0f}" in words.revealed(
        latest, names, 2
    )


def test_the_mistakes_that_are_counted_are_those_that_exhaustive_search_finds():
    branch = Branch(OWN, 1, s := replace(BISTRO, periods=6))
    every = {plan: reference.plan_profit(s, plan) for plan in map("".join, product("HL", repeat=6))}

    def best_after(start):
        return max(profit for plan, profit in every.items() if plan.startswith(start))

    games = [at_random(s, np.random.default_rng(n), 6 - n % 3) for n in range(10)]
    costs = [
        (t + 1, g.plan[t], best_after(g.plan[:t]) - best_after(g.plan[: t + 1]))
        for g in games
        for t in range(len(g.plan))
    ]
    wrong = pd.DataFrame(costs, columns=["period", "kind", "cost"]).query("cost > 0.005")
    expected = wrong.groupby(["period", "kind"])["cost"]
    table = Standings(
        dict(enumerate(debriefs(games))), yardstick(branch.scenario)
    ).mistakes_by_period
    assert table["students"].tolist() == expected.size().tolist()
    assert table["cost"].tolist() == pytest.approx((expected.sum() / 10).tolist())


def test_the_results_file_lists_everyone_with_rounded_figures():
    s = branch_of("bistro", None).scenario
    best = solve(s).aware.plan
    games = [
        Game(s, tuple(Move(level == "H") for level in plan))
        for plan in (best[:-1] + "L", best, "HHH")
    ]
    played = Standings(dict(enumerate(debriefs(games))), yardstick(s))
    names = dict(enumerate(["Slip", "Top", "Slow", "Idle"]))
    text = as_csv(every_round([played, Standings({}, yardstick(s))], names))
    table = pd.read_csv(BytesIO(text))
    assert b"." not in text and table["name"].tolist()[:4] == ["Top", "Slip", "Slow", "Idle"]
    assert table["periods_played"].tolist() == [12, 12, 3, 0, 0, 0, 0, 0]
    assert set(table["best_profit"]) == {round(reference.enumerate_best(s))}
    assert set(table["naive_profit"]) == {round(solve(s).naive.profit)}
    slip = reference.plan_profit(s, best) - reference.plan_profit(s, games[0].plan)
    assert table.iloc[1, -3:].tolist() == [12, "advertised low where high was better", round(slip)]
    assert every_round([], names)["name"].tolist() == list(names.values())


@pytest.mark.parametrize(
    "s",
    [
        branch_of("bistro", None).scenario,
        branch_of("crowd", None).scenario,
        BEACH_CAFE,
        CLEANING,
        replace(BISTRO, unevenness=0.15, turnaway_weight=2.5, satisfaction=0.9),
        replace(BISTRO, turnaway_weight=0.3),
    ],
)
def test_a_student_who_follows_the_stated_rule_gets_the_phones_figures(s):
    for periods in range(6):
        game = replace(at_random(s, np.random.default_rng(1), periods), informed=True)
        rule, shown = player.mechanism(game, OWN), player.forecast(game, OWN)

        def row(label, shown=shown):
            return [
                float(cell.replace(",", ""))
                for cell in re.findall(rf"{label}[^:]*: ([\d,.]+)", shown)
            ]

        now, least = figure(r"is (\d\.\d+)", rule), figure(r"below (\d\.\d+)", rule)
        for high, pattern in enumerate((r"close ([\d.]+)%", r"high ads ([\d.]+)%")):
            lifted = now + (1 - now) * figure(pattern, rule) / 100
            size, came = figure(r"([\d,]+) × \(1", rule), row("Customers")[high]
            assert came == pytest.approx(size * max(1 - least / lifted, 0), abs=0.003 * size)
            served = row("Served")[high] if s.unevenness else min(came, s.capacity or came)
            heard = served / came if came else 0
            if "turned away" in rule:
                heard = max(0, 1 - figure(r"1 − ([\d.]+) × the", rule) * (1 - heard))
            heard *= figure(r"times ([\d.]+),", rule) if "times" in rule else 1
            following = lifted + bool(came) * figure(r"moves ([\d.]+)%", rule) / 100 * (
                heard - lifted
            )
            assert row("Lifted")[high] == pytest.approx(lifted, abs=0.0015)
            assert row("Next")[high] == pytest.approx(following, abs=0.005)
    assert ("in peaks" in player.rules(game, OWN)) == bool(s.unevenness)


def test_the_cause_of_the_naive_players_gap_holds_when_it_is_switched_off():
    for branch in every_branch():
        sentence = player.why_the_gap(yardstick(branch.scenario))
        real, quiet = yardstick(branch.scenario), yardstick(replace(branch.scenario, wom_weight=0))
        if "behind by ignoring word of mouth" in sentence:
            assert quiet.best - quiet.naive < 0.25 * (real.best - real.naive)
        if "behind by not looking ahead" in sentence:
            assert quiet.best - quiet.naive > 0.5 * (real.best - real.naive)
        assert "ignoring" not in player.why_the_gap(quiet)
        assert ("ignoring" in sentence) == (branch.story.name == "The Copper Pot")


def test_a_reputation_is_called_too_good_only_if_those_turned_away_talk():
    def told(s):
        games = [at_random(s, np.random.default_rng(n), 12) for n in range(6)]
        moves = pd.concat(found.mistakes for found in debriefs(games))
        return " ".join(player.effects(move, s, OWN) for _, move in moves.iterrows())

    s = replace(RESTAURANT, periods=12)
    assert "too good" in told(s)
    for off in (
        {"wom_weight": 0},
        {"turnaway_weight": 0, "satisfaction": 0.6},
    ):
        assert "too good" not in told(replace(s, **off))
    assert "★" not in player.news(
        Game(replace(s, wom_weight=0)).after(True), branch_of("crowd", None)
    )


def test_a_reputation_is_called_too_good_only_after_guests_and_before_a_crowd():
    told = 0
    for key in ("bistro-1", "bistro-4", "bistro-6", "crowd-1", "crowd-3", "crowd-5"):
        s = branch_of(key, None).scenario
        games = [at_random(s, np.random.default_rng(n), 12) for n in range(6)]
        for _, move in pd.concat(found.mistakes for found in debriefs(games)).iterrows():
            if "too good" in player.effects(move, s, OWN):
                after = Game(replace(s, initial_reputation=move.leaves)).after(False).latest
                assert move.demand > 0 and after.demand > s.capacity
                told += 1
    assert told


def test_only_finished_games_count_towards_all_rounds():
    s = branch_of("bistro", None).scenario
    best = solve(s).aware.plan
    plans = {"Quitter": best[:2], "Low": "L" * 12, "High": "H" * 12}
    games = [Game(s, tuple(Move(level == "H") for level in plan)) for plan in plans.values()]
    played = Standings(dict(enumerate(debriefs(games))), yardstick(s))
    assert played.scores[0] > played.scores[1]
    table = by_round([played, played], dict(enumerate(plans))).set_index("name")
    assert table.index[-1] == "Quitter" and table.loc["Quitter"].isna().all()
    assert table.loc["Low", "total"] == 2 * played.scores[1]


def test_a_loss_has_a_bar_to_the_left_of_zero():
    assert race.bar(-100, [-100, 300]) == "--from:0.0%;--run:25.0%;--bar:var(--wom-lost)"
    assert race.bar(150, [-100, 300]) == "--from:25.0%;--run:37.5%"
    assert race.bar(-50, [-100]).startswith("--from:50.0%;--run:50.0%")


def test_the_picture_shows_the_weeks_figures_to_scale():
    branch = branch_of("bistro", None)
    for periods in range(1, 13):
        game = at_random(branch.scenario, np.random.default_rng(2), periods)
        inside, outside = pictures.venue(game, branch).split("wom-street")
        last, each = game.latest, branch.scenario.capacity / pictures.SEATS
        assert inside.count("<i>") + inside.count("<u>") == pictures.SEATS
        assert inside.count("<i>") == pytest.approx(last.served / each, abs=1)
        away = min((last.demand - last.served) / each, pictures.SEATS)
        assert outside.count("<i>") == pytest.approx(away, abs=1)
        assert pictures.so_far(game, branch.story).count("--in") == periods
    assert "0</b> of 0" in pictures.venue(Game(CLEANING).after(True, 0), Branch(OWN, 1, CLEANING))
