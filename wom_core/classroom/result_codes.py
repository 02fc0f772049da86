"""A game as text: moves for a link, and the result code of a finished game.

A code is WOM- and then, in Crockford's base 32: one character for the format and the mode, four
for the scenario, the moves as one number, and three that check all the rest. It holds no score.
"""

import hashlib
import re
from functools import lru_cache

from wom_core.classroom.game import Game, Move, most_units
from wom_core.errors import InputError, quoted
from wom_core.model.scenario import Scenario
from wom_core.model.scenario_text import pack

PREFIX = "WOM"
_DIGITS = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
_LOOK_ALIKES = str.maketrans("OIL", "011")
_MODES = "ABCDEFGH"  # 1 for informed, 2 for practice and 4 for uncertain demand, added up
_MARK, _CHECK = 4, 3


def _digest(text: str, length: int) -> str:
    return "".join(_DIGITS[byte % 32] for byte in hashlib.sha256(text.encode()).digest()[:length])


@lru_cache(64)
def fingerprint(scenario: Scenario) -> str:
    return _digest(pack(scenario), _MARK)


def encode(game: Game) -> str:
    choices, number, digits = 2 * (most_units(game.scenario) + 1), 0, ""
    for move in game.moves:
        number = number * choices + 2 * move.units + move.high
    while number:
        number, digit = divmod(number, 32)
        digits = _DIGITS[digit] + digits
    body = (
        _MODES[game.informed + 2 * game.practice + 4 * game.noisy]
        + fingerprint(game.scenario)
        + digits
    )
    return "-".join([PREFIX, *re.findall(".{1,4}", body + _digest(body, _CHECK))])


def _characters(code: str) -> str:
    return re.sub(r"[\W_]", "", code.upper()).translate(_LOOK_ALIKES).removeprefix("W0M")


def is_intact(code: str) -> bool:
    text = _characters(code)
    body, check = text[:-_CHECK], text[-_CHECK:]
    return len(body) > _MARK and set(body) <= set(_DIGITS) and check == _digest(body, _CHECK)


def is_of(code: str, scenario: Scenario) -> bool:
    return _characters(code)[1 : 1 + _MARK] == fingerprint(scenario)


def decode(code: str, scenario: Scenario) -> Game:
    body = _characters(code)[:-_CHECK]
    mistyped = InputError(f"{quoted(code)} is mistyped or cut short. Ask for it again.")
    if not is_intact(code):
        raise mistyped
    if body[0] not in _MODES:
        raise InputError(f"{quoted(code)} is from a newer version of this app. Update the app.")
    if not is_of(code, scenario):
        raise InputError(
            f"{quoted(code)} is from another scenario. Choose the market that the student played."
        )
    choices, number, moves = 2 * (most_units(scenario) + 1), 0, []
    for digit in body[1 + _MARK :]:
        number = 32 * number + _DIGITS.index(digit)
    for _ in range(scenario.periods):
        number, choice = divmod(number, choices)
        moves.append(Move(bool(choice % 2), choice // 2))
    if number:
        raise mistyped
    mode = _MODES.index(body[0])
    return Game(scenario, tuple(reversed(moves)), bool(mode & 1), bool(mode & 2), bool(mode & 4))


def moves_as_text(game: Game) -> str:
    """The scenario's fingerprint and the moves: "7K2M.HHL", or "7K2M.H120L300" with capacities."""
    moves = "".join(f"{'LH'[move.high]}{move.units or ''}" for move in game.moves)
    return f"{fingerprint(game.scenario)}.{moves}" if moves else ""


def game_from_text(text: str, scenario: Scenario) -> Game | None:
    """None if the moves were made in another scenario."""
    if not re.fullmatch(r"\w{4}\.([HL][0-9]{0,13})+", text):
        raise InputError(f"{quoted(text)} is not a list of moves, so the game starts afresh.")
    mark, moves = text.split(".")
    if mark != fingerprint(scenario):
        return None
    made = re.findall(r"([HL])([0-9]*)", moves)
    return Game(scenario, tuple(Move(level == "H", int(units or 0)) for level, units in made))
