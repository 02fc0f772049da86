from dataclasses import replace

import pytest

from benchmarks import reference
from tests.core.classroom.test_classroom import BEST, QUIET, played
from wom_core.classroom import result_codes
from wom_core.classroom.debrief import debriefs
from wom_core.classroom.leaderboard import Standings
from wom_core.classroom.pasted_results import read_pasted
from wom_core.model.presets import CLEANING, DEFAULT

LISTS = [
    "Team É: {}",
    "Team É,{}",
    "{}\tTeam É",
    "{} - Team É",
    "{}-Team É",
    "{} Team É",
    "{} (Team É)",
    "done! {} from Team É",
    "Team É\n{}",
    "{}\nTeam É",
    'Name;Code\n"Team É";"{}"',
    "3. Team É - {}",
    "Timestamp\tName\tCode\n12/20/2026 10:32:11\tTeam É\t{}",
    "Timestamp,Email,Name,Code\n12/20/2026 10:32:11,e@example.org,Team É,{}",
    "| Team É | {} |",
]
SENDERS = [
    "[10:32] {name}: {said}",
    "[20/12/2026, 10:32:11] {name}: {said}",
    "\u200e[20.12.26, 10:32:11] ~\u202f{name}: {said}",
    "[10:32, 20/12/2026] {name}: {said}",
    "20/12/2026, 10:32 - {name}: {said}",
    "12/20/26, 10:32\u202fAM - {name}: {said}",
    "10:32:11 From {name} to Everyone: {said}",
    "10:32:11\t From  {name} : {said}",
    "2026-12-20 10:32:11 From {name} to Teacher (Direct Message):\n\t{said}",
    "00:12:34\t{name}:\t{said}",
    "{name} to Everyone 10:32 AM\n{said}",
    "{name} 10:32\n{said}",
    "{name}\n10:32 AM\n\n{said}",
    "[10:32 AM] {name}\n{said}",
    "[12/20 10:32 AM] {name}\n    {said}\n like 1",
    "WOM-A... by {name}\n{name}\nYesterday 10:32\n\n{said}\n1 Like reaction.",
    "{name} — Today at 10:32 PM\n{said}",
]
SAID = [
    "{}",
    "done! {}",
    "{} done!",
    "done!\n{}",
    "my code is `{}` thanks!",
    "{} - that was hard",
    "{} beat that 😀",
    "Done: {}",
    "Answer: {}",
    "Final Answer: {}",
    "Attempt 2: {}",
    "Respuesta: {}",
    "{} - Bistro",
]


def names(text):
    pasted = read_pasted(text, DEFAULT)
    assert not pasted.problems
    return [entry.name for entry in pasted.entries]


@pytest.mark.parametrize("text", LISTS)
def test_lists_with_the_name_before_or_after_the_code(text):
    for code in (
        BEST,
        BEST.lower(),
        BEST.replace("-", "–"),
        BEST.replace("0", "O"),
        BEST.replace("-", " "),
        BEST.replace("-", ""),
    ):
        assert names(text.format(code)) == ["Team É"]


@pytest.mark.parametrize("layout", SENDERS)
def test_a_chats_senders_are_the_names_whatever_they_say(layout):
    for said in SAID:
        messages = [
            ("Teacher", "Send codes now"),
            ("Kim Ha", said.format(BEST)),
            ("Ana", "ok"),
            ("O'Neil, Bo", said.format(QUIET)),
        ]
        assert names("\n".join(layout.format(name=n, said=s) for n, s in messages)) == [
            "Kim Ha",
            "O'Neil, Bo",
        ]


@pytest.mark.parametrize("said", ["{} - Team A", "Team A {}", "Team A: {}"])
@pytest.mark.parametrize("sender", ["Ana", "+44 7700 900123"])
def test_a_name_in_the_message_comes_first(said, sender):
    assert names(f"[10:32, 20/12/2026] {sender}: {said.format(BEST)}") == ["Team A"]


def test_no_phone_number_is_shown_anywhere():
    text = f"""[10:31, 20/12/2026] +1 (555) 010-0199: {BEST}
[10:32, 20/12/2026] +44 7700 900123: done! {QUIET}
[10:32, 20/12/2026] +44 7700 900123: I'm Bo
[10:33, 20/12/2026] +44 7700 900456: {BEST[:-1]}
[10:34, 20/12/2026] +1 (555) 010-0199: is it on 07700 900789?
20/12/2026, 10:35 - +44 7700 900999 joined using this group's invite link"""
    pasted = read_pasted(text, DEFAULT)
    assert [entry.name for entry in pasted.entries] == ["Student 1", "Bo"]
    assert len(pasted.problems) == 1 and len(pasted.chatter) == 2
    assert not any(digits in str(pasted.problems + pasted.chatter) for digits in ("7700", "555"))


def test_bad_lines_are_named_chatter_is_set_aside_and_the_rest_are_ranked():
    other = result_codes.encode(played(replace(DEFAULT, price=19), "L" * 16))
    text = f"A {QUIET}\nB {BEST[:-1]}\nC {other}\nWomen forgot\nE {BEST}\nE {BEST}\nA {BEST}"
    pasted = read_pasted(text, DEFAULT)
    expected = ("'B'|mistyped", "'C'|another scenario", "Line 7, 'A'|another game")
    for problem, words in zip(pasted.problems, expected, strict=True):
        assert all(word in problem for word in words.split("|"))
    assert pasted.chatter == ["Women forgot"]
    table = ranked(pasted)
    assert table[["rank", "name"]].values.tolist() == [[1, "E"], [2, "A"]]
    assert table["profit"].iloc[-1] == round(reference.plan_profit(DEFAULT, "L" * 16))


def ranked(pasted):
    called, games = (dict(enumerate(column)) for column in zip(*pasted.entries, strict=True))
    found = dict(enumerate(debriefs(list(games.values()))))
    return Standings(found, found[0].yardstick).table(called)


def test_a_sender_may_pass_on_the_codes_of_others():
    assert names(f"[10:32] Eve: Bob: {BEST}\n[10:33] Eve: Ann: {QUIET}") == ["Bob", "Ann"]
    assert names(f"[10:32] iPhone: Bob Stone: {BEST}") == ["Bob Stone"]


def test_a_practice_game_is_ranked_only_among_its_like_and_gives_way_to_a_real_one():
    undone = result_codes.encode(replace(result_codes.decode(BEST, DEFAULT), practice=True))
    table = ranked(read_pasted(f"A {undone}\nB {QUIET}\nC {undone}\nc {QUIET}", DEFAULT))
    assert table["name"].tolist() == ["B", "c", "A"] and table["mode"].iloc[-1] == "practice"
    assert table["rank"].fillna(0).tolist() == [1, 1, 0]
    assert ranked(read_pasted(f"A {undone}", DEFAULT))["rank"].tolist() == [1]


def test_games_with_and_without_uncertain_demand_are_not_scored_together():
    game = played(CLEANING, "H" * 12)
    known, uncertain = (result_codes.encode(replace(game, noisy=n)) for n in (False, True))
    pasted = read_pasted(f"A {known}\nB {uncertain}\nC {uncertain}", CLEANING)
    assert [entry.name for entry in pasted.entries] == ["B", "C"]
    assert "'A': played without uncertain demand" in pasted.problems[0]
