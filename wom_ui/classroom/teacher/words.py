"""What a class reads on the projector. Each figure says whom it counts."""

from collections.abc import Mapping
from statistics import mean

import pandas as pd

from wom_core.classroom.leaderboard import MISTAKES, Standings
from wom_core.classroom.rooms.teacher_actions import Room
from wom_core.classroom.stories import Stage
from wom_core.wording import counted, listed
from wom_ui.classroom.game.words import best_plan, effects
from wom_ui.kit.text import amount, escaped


def status(room: Room) -> str:
    present = counted(len(room.students), "student")
    if not room.rounds:
        verb = "is" if len(room.students) == 1 else "are"
        return f"**{present} {verb} in.** Start when all have joined."
    now = room.rounds[-1]
    played = [len(student.moves) for student in room.students]
    done = played.count(now.stage.scenario.periods)
    if now.state == "open":
        return f"**Round {now.number} is on: {done} of {present} finished.** {now.stage.title}"
    begun = len(played) - done - played.count(0)
    rest = f" Unless you reopen it, the computer finishes {counted(begun, 'game')}." * bool(begun)
    return f"**Round {now.number} is closed: {done} of {present} finished.**{rest}"


def revealed(standings: Standings, names: Mapping[int, str], number: int) -> str:
    if not standings.debriefs:
        return f"**Round {number} is over.**"
    scores, ranks = standings.scores, standings.ranks
    first = ranks.index[ranks == 1]
    average = f" The {len(scores)} who played it average {scores.mean():.0f}." * (len(scores) > 1)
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
    rows = {
        "best": (best_plan(stick), stick.best, 100),
        "class": (
            f"The {len(games)} who played, on average" if len(games) > 1 else "The one who played",
            mean(own.profit for own in games),
            standings.scores.mean(),
        ),
        "naive": (
            "The naive player, who takes what pays at once",
            stick.naive,
            stick.score(stick.best - stick.naive),
        ),
    }
    top = max(1e-9, *(profit for _, profit, _ in rows.values()))
    items = "".join(
        f'<li class="wom-{name}" style="--run:{max(profit, 0) / top:.1%}">{label}'
        f"<p><b>{amount(profit)}</b> profit, and a score of {score:.0f}</p></li>"
        for name, (label, profit, score) in rows.items()
    )
    unfinished = sum(not own.game.finished for own in games)
    notes = [
        f"{counted(unfinished, 'unfinished game')}: completed by the naive player, and not ranked."
    ] * bool(unfinished)
    if any(own.game.noisy for own in games):
        notes.append("Scores leave luck out, and the two benchmarks' profits are expected ones.")
    return f'<ul class="wom-comparison">{items}</ul><p>{" ".join(notes)}</p>'


def costliest(standings: Standings, stage: Stage) -> str:
    """It describes the tallest bar of `charts.mistakes`."""
    table, story = standings.mistakes_by_period, stage.story
    if table.empty:
        return "**Nobody made a move that we could better.**"
    period = table.groupby("period")["cost"].sum().idxmax()
    kinds = table[table["period"] == period].sort_values("cost", ascending=False)
    did = listed([f"{own.students} {MISTAKES[own.kind]}" for own in kinds.itertuples()])
    # The costliest kind is told through the move in the middle of its costs.
    moves = standings.mistakes
    alike = moves[(moves["period"] == period) & (moves["kind"] == kinds["kind"].iloc[0])]
    typical = alike.sort_values("cost").iloc[len(alike) // 2]
    whom = "that one" if len(alike) == 1 else f"a typical one of the {len(alike)}"
    if len(kinds) > 1:
        whom = "the first" if len(alike) == 1 else f"a typical one of the first {len(alike)}"
    on_average = "on average " * any(own.game.noisy for own in standings.debriefs.values())
    return (
        f"**{story.period.capitalize()} {period} cost the class most: "
        f"{amount(kinds['cost'].sum())} a student.** Of the {len(standings.debriefs)} who played "
        f"the round, {did}, given where each stood. For {whom}, the best move would "
        f"{on_average}have {effects(typical, stage.scenario, story)}"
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
    left_out = f" The average at the top also counts {others} who missed round 1." * bool(others)
    return (
        f"**For the {len(both)} who played both round 1 and round {number}, the average score "
        f"{change}.** {(after > before).sum()} did better and {(after < before).sum()} "
        f"worse.{left_out} The markets differ, so a change need not be learning."
    )
