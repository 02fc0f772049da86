"""What a student reads between turns. None of it holds the answer."""

from wom_core.classroom.rooms.student_actions import Seat
from wom_ui.kit.text import amount, escaped

NO_ROOMS = (
    "The database for rooms is not available. Try again in a moment, or ask your teacher for a "
    "link to play by result code."
)
NOT_SAVED = (
    "The database for rooms is not available, so no move can be saved just now. Those that you "
    "see here are safe. Try again in a moment, or go on by result code."
)


def who(seat: Seat) -> str:
    hidden = f", shown as {seat.shown}" if seat.shown != seat.name else ""
    return f"You are {escaped(seat.name)}{hidden}, in room {seat.code}."


def waiting(seat: Seat) -> str:
    if seat.round is None:
        return "**You are in.** The game starts here when your teacher is ready."
    game, number = seat.game, seat.round.number
    if game.finished:
        return (
            f"**Done: you earned {amount(game.profit)}.** Your teacher will reveal how good that "
            "is."
        )
    if not game.moves:
        return f"**Round {number} is closed.** You made no move in it. Watch the screen."
    return (
        f"**Round {number} is closed.** You played {len(game.moves)} of its "
        f"{game.scenario.periods} {seat.round.stage.story.period}s. Unless your teacher reopens "
        "it, the rest is played for you."
    )
