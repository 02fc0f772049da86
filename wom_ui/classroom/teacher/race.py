"""The class while it plays, as HTML: profit so far and progress, but no move and no benchmark."""

from collections.abc import Sequence
from html import escape

from wom_core.classroom.rooms.teacher_actions import Room, Student
from wom_ui.kit.text import amount

LANES = 8


def bar(profit: float, scale: Sequence[float]) -> str:
    """The style of a bar from 0 to `profit`, on a track that has room for 0 and all of `scale`."""
    least, most = min([0, *scale]), max([1e-9, *scale])
    start, length = (value / (most - least) for value in (min(profit, 0) - least, abs(profit)))
    return f"--from:{start:.1%};--run:{length:.1%}{';--bar:var(--wom-lost)' if profit < 0 else ''}"


def as_html(room: Room) -> str:
    """A lane for each of the leaders, and a chip for everyone else."""
    if not room.rounds:
        return _chips(room.students, 0)
    now = room.rounds[-1]
    periods = now.branch.scenario.periods
    profits = {student.id: now.game(student.moves).profit for student in room.students}
    ranked = sorted(room.students, key=lambda student: (not student.moves, -profits[student.id]))
    places = {student.id: place for place, student in enumerate(ranked[:LANES])}
    # The track is as long as the fastest pace would need, so the leader crosses it with the round.
    leaders = [student for student in ranked[:LANES] if student.moves]
    scale = [profits[student.id] * periods / len(student.moves) for student in leaders]

    def lane(student: Student) -> str:
        if student.id not in places:  # it keeps the others' elements in their order
            return f'<li aria-hidden="true" style="--place:{LANES}"></li>'
        profit = profits[student.id]
        return (
            f'<li style="--place:{places[student.id]};{bar(profit, scale)}">'
            f"{_name(student)} <b>{_progress(student, periods)}</b> <div><span>"
            f"{amount(profit)}</span></div></li>"
        )

    rest = [student for student in room.students if student.id not in places]
    rest.sort(key=lambda student: len(student.moves) == periods)  # those still playing come first
    return (
        f'<div class="wom-race"><p><span>{now.branch.story.period.capitalize()}</span><span>'
        f'Profit so far</span></p><ol style="--lanes:{len(places)}">'
        f"{''.join(map(lane, room.students))}</ol>"
        f"{_chips(rest, periods)}</div>"
    )


def _chips(students: Sequence[Student], periods: int) -> str:
    chips = (
        f'<li style="--done:{len(student.moves) / periods:.0%}">{_name(student)} <b>'
        f"{_progress(student, periods)}</b></li>"
        if periods
        else f"<li>{_name(student)}</li>"
        for student in students
    )
    return f'<ul class="wom-roster">{"".join(chips)}</ul>'


def _name(student: Student) -> str:
    """Streamlit looks for its own :codes: even in HTML."""
    return f"<bdi>{escape(student.shown).replace(':', '&#58;')}</bdi>"


def _progress(student: Student, periods: int) -> str:
    return "✓" if len(student.moves) == periods else f"{len(student.moves)}/{periods}"
