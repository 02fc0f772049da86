"""What a class reads on the projector. Each figure says whom it counts."""

from collections.abc import Mapping
from statistics import mean

import pandas as pd

from wom_core import limits
from wom_core.classroom.leaderboard import MISTAKES, Standings
from wom_core.classroom.rooms.teacher_actions import Room
from wom_core.classroom.stories import Branch
from wom_core.wording import counted, listed
from wom_ui.classroom.game.words import best_plan, effects, with_luck
from wom_ui.classroom.teacher.race import bar
from wom_ui.kit.text import amount, escaped

WAYS_IN = {  # by whether the browser has any room's key
    False: "**To run a room from here, type its code and its password.**",
    True: "**Choose one of your rooms,** or type another's code and password.",
}


def gone(code: str) -> str:
    return (
        f"**Room {code} has been deleted, or has a new password.** A room lasts "
        f"{limits.ROOM_DAYS} days at most."
    )


def status(room: Room) -> str:
    present = counted(len(room.students), "student")
    if not room.rounds:
        verb = "is" if len(room.students) == 1 else "are"
        return f"**{present} {verb} in.** Start when all have joined."
    now = room.rounds[-1]
    played = [len(student.moves) for student in room.students]
    done = played.count(now.branch.scenario.periods)
    if now.state == "open":
        return f"**Round {now.number} is on: {done} of {present} finished.** {now.branch.title}"
    begun = len(played) - done - played.count(0)
    rest = f" Unless you reopen it, the naive player finishes {counted(begun, 'game')}."
    return f"**Round {now.number} is closed: {done} of {present} finished.**{rest if begun else ''}"


def revealed(standings: Standings, names: Mapping[int, str], number: int) -> str:
    if not standings.debriefs:
        return f"**Round {number} is over.**"
    scores, ranks = standings.scores, standings.ranks
    first = ranks.index[ranks == 1]
    average = (
        f" The {len(scores)} who played it average {scores.mean():.0f}." if len(scores) > 1 else ""
    )
    if first.empty:
        return f"**Round {number} is over, and nobody finished it.**{average}"
    who = (
        f"{len(first)} students"
        if len(first) > 3
        else listed([escaped(names[key]) for key in first])
    )
    return f"**Round {number} goes to {who}, with {scores[first[0]]} of 100.**{average}"


def comparison(standings: Standings) -> str:
    """As HTML: the best plan, the class and the naive player, each with a bar for its profit."""
    stick, games = standings.yardstick, standings.debriefs.values()
    is_noisy = any(found.game.noisy for found in games)
    rows = {
        "best": (best_plan(stick), stick.best, 100),
        "class": (
            f"The {len(games)} who played, on average" if len(games) > 1 else "The one who played",
            mean(found.profit for found in games),
            standings.scores.mean(),
        ),
        "naive": (
            "The naive player, who takes what pays at once",
            stick.naive,
            stick.score(stick.best - stick.naive),
        ),
    }
    scale = [profit for _, profit, _ in rows.values()]
    items = "".join(
        f'<li class="wom-{name}" style="{bar(profit, scale)}">{label}'
        f"<p><b>{amount(profit)}</b> {'expected' if is_noisy and name != 'class' else 'profit'}, "
        f"and a score of {score:.0f}</p></li>"
        for name, (label, profit, score) in rows.items()
    )
    notes = []
    if unfinished := sum(not found.game.finished for found in games):
        left = counted(unfinished, "unfinished game")
        notes.append(f"{left}: completed by the naive player, and not ranked.")
    if practice := len(games) - unfinished - len(standings.ranks):
        notes.append(f"{counted(practice, 'practice game')}, with undo: not ranked.")
    if is_noisy:
        notes.append(f"Scores leave luck out. {with_luck(stick)}")
    return f'<ul class="wom-comparison">{items}</ul><p>{" ".join(notes)}</p>'


def costliest(standings: Standings, branch: Branch) -> str:
    """It describes the tallest bar of `charts.mistakes`."""
    table, story = standings.mistakes_by_period, branch.story
    if table.empty:
        return "**Nobody made a move that we could better.**"
    period = table.groupby("period")["cost"].sum().idxmax()
    kinds = table[table["period"] == period].sort_values("cost", ascending=False)
    did = listed([f"{row.students} {MISTAKES[row.kind]}" for row in kinds.itertuples()])
    # The costliest kind is told through the move in the middle of its costs.
    moves = standings.mistakes
    alike = moves[(moves["period"] == period) & (moves["kind"] == kinds["kind"].iloc[0])]
    typical = alike.sort_values("cost").iloc[len(alike) // 2]
    whom = "that one" if len(alike) == 1 else f"a typical one of the {len(alike)}"
    if len(kinds) > 1:
        whom = "the first" if len(alike) == 1 else f"a typical one of the first {len(alike)}"
    on_average = (
        "on average " if any(found.game.noisy for found in standings.debriefs.values()) else ""
    )
    return (
        f"**{story.period.capitalize()} {period} cost the class most: "
        f"{amount(kinds['cost'].sum())} a student.** Of the {len(standings.debriefs)} who played "
        f"the round, {did}, given where each stood. For {whom}, the best move would "
        f"{on_average}have {effects(typical, branch.scenario, story)}"
    )


def progress(first: Standings, latest: Standings, number: int) -> str:
    both = pd.concat([first.scores, latest.scores], axis=1).dropna()
    if both.empty:
        return f"Nobody played both round 1 and round {number}."
    before, after = both.iloc[:, 0], both.iloc[:, 1]
    means = f"{before.mean():.0f}", f"{after.mean():.0f}"
    change = (
        f"stayed at {means[0]}" if means[0] == means[1] else f"went from {means[0]} to {means[1]}"
    )
    others = len(latest.scores) - len(both)
    left_out = f" The average at the top also counts {others} who missed round 1." if others else ""
    return (
        f"**For the {len(both)} who played both round 1 and round {number}, the average score "
        f"{change}.** {(after > before).sum()} did better and {(after < before).sum()} "
        f"worse.{left_out} The markets differ, so a change need not be learning."
    )
