"""What a class reads on the projector."""

from collections.abc import Mapping, Sequence
from html import escape

import pandas as pd

from wom_core.business.money_and_dates import listed
from wom_core.classroom.leaderboard import Standings
from wom_core.classroom.rooms.teacher_actions import Room, Student
from wom_core.classroom.stories import Story
from wom_ui.classroom.game.words import LEVELS, effects
from wom_ui.kit.text import amount, counted, escaped


def status(room: Room) -> str:
    present = counted(len(room.students), "student")
    if not room.rounds:
        return (
            f"**{present} {'is' if len(room.students) == 1 else 'are'} in.** Start when all have "
            "joined."
        )
    now = room.rounds[-1]
    done = sum(len(student.moves) == now.stage.scenario.periods for student in room.students)
    state = "is on" if now.state == "open" else "is closed"
    return f"**Round {now.number} {state}: {done} of {present} finished.** {now.stage.title}"


def roster(students: Sequence[Student], periods: int) -> str:
    """As HTML: each name, and how far along it is if a round has `periods`."""

    def chip(student: Student) -> str:
        name = f"<bdi>{escape(student.shown)}</bdi>"
        if not periods:
            return f"<li>{name}</li>"
        done = "✓" if len(student.moves) == periods else f"{len(student.moves)}/{periods}"
        return (
            f'<li style="--done: {100 * len(student.moves) // periods}%">{name} <b>{done}</b></li>'
        )

    return f'<ul class="wom-roster">{"".join(map(chip, students))}</ul>'


def revealed(standings: Standings, names: Mapping[int, str], number: int) -> str:
    if not standings.debriefs:
        return f"**Round {number} is over.**"
    least = min(own.gap for own in standings.debriefs.values())
    first = [key for key, own in standings.debriefs.items() if own.gap <= least + 1e-6]
    who = (
        listed([escaped(names[key]) for key in first])
        if len(first) <= 3
        else f"{len(first)} students"
    )
    scores = standings.scores
    return (
        f"**Round {number} goes to {who}, with {scores[first[0]]} of 100.** The class's mean is "
        f"{scores.mean():.0f}."
    )


def costliest(standings: Standings, story: Story) -> str:
    moves = standings.costliest
    if moves["cost"].max() < 0.005:
        return "**Nobody who finished made a move that we could better.**"
    opening = (
        f"**{story.period.capitalize()} {moves['period'].iloc[0]} cost the class most: "
        f"{amount(moves['cost'].mean())} a student.**"
    )
    wrong = moves[moves["cost"] >= 0.005]
    # The costliest kind of mistake, told through the move in the middle of its costs.
    kinds = wrong.groupby(["advertising", "best_advertising"])
    (level, best), alike = max(kinds, key=lambda kind: kind[1]["cost"].sum())
    typical = alike.sort_values("cost").iloc[len(alike) // 2]
    who = f"Of the {len(moves)} who finished, {len(alike)}"
    if level == best:
        side = "little" if typical.capacity < typical.best_capacity else "much"
        did = f"chose the right ads but not the right capacity. A typical one had too {side}, and"
    else:
        did = f"advertised {LEVELS[level]} where {LEVELS[best]} was better. For a typical one,"
    return f"{opening} {who} {did} the best move would have {effects(typical, story)}"


def progress(first: Standings, latest: Standings, number: int) -> str:
    both = pd.concat([first.scores, latest.scores], axis=1).dropna()
    if both.empty:
        return f"Nobody finished both round 1 and round {number}."
    before, after = both.iloc[:, 0], both.iloc[:, 1]
    means = round(before.mean()), round(after.mean())
    change = (
        f"stayed at {means[0]}" if means[0] == means[1] else f"went from {means[0]} to {means[1]}"
    )
    return (
        f"**The mean score {change}.** Of the {len(both)} who finished both round 1 and round "
        f"{number}, {(after > before).sum()} did better and {(after < before).sum()} worse. The "
        "markets differ, so a change need not be learning."
    )
