"""From a pasted chat or spreadsheet to names and games."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice, pairwise
from typing import NamedTuple

from wom_core import limits
from wom_core.classroom import names, result_codes
from wom_core.classroom.chat_messages import Message, messages
from wom_core.classroom.game import Game
from wom_core.classroom.stories import Branch, every_branch
from wom_core.errors import InputError, quoted
from wom_core.model.scenario import Scenario

_DASH = "[-‐‑–—−]"
_PREFIX = re.compile(r"(?<![^\W_])W[O0]M", re.I)
_GROUP = re.compile(rf"(?: ?{_DASH} ?| ?)[^\W_]+")
_TIGHT = re.compile(rf" ?{_DASH} ?[^\W_]+(?:{_DASH}[^\W_]+)*")
_MOST_GROUPS = 120
_SET_OFF_BEFORE, _SET_OFF_AFTER = re.compile(r"[-–—:,|]\s*\W?$"), re.compile(r"^\W?\s*[-–—:,|(]")


class Entry(NamedTuple):
    name: str
    game: Game


@dataclass
class Pasted:
    entries: list[Entry] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)  # one for each code that could not be used
    chatter: list[str] = field(default_factory=list)  # the lines that had no part in it
    elsewhere: Counter[Branch] = field(default_factory=Counter)  # codes from other story markets


@dataclass
class _Found:
    line: int
    code: str
    name: str
    sender: str | None


def read_pasted(text: str, scenario: Scenario) -> Pasted:
    if len(text) > limits.MAX_PASTED_CHARACTERS:
        raise InputError(f"Paste at most {limits.MAX_PASTED_CHARACTERS:,} characters at a time.")
    pasted = Pasted()
    found = _codes_and_names(list(messages(text)), pasted.chatter)
    if len(found) > limits.MAX_CLASS_SIZE:
        raise InputError(f"Paste at most {limits.MAX_CLASS_SIZE} codes at a time.")
    entries, nameless = list[tuple[int, Entry]](), dict[object, int]()
    for each in found:
        name = (
            each.name
            or f"Student {nameless.setdefault(each.sender or each.line, len(nameless) + 1)}"
        )
        try:
            entries.append((each.line, Entry(name, result_codes.decode(each.code, scenario))))
        except InputError as error:
            pasted.problems.append(f"Line {each.line}, {quoted(name)}: {error}")
            if result_codes.is_intact(each.code):
                pasted.elsewhere.update(
                    s for s in every_branch() if result_codes.is_of(each.code, s.scenario)
                )
    _keep_one_each(entries, pasted)
    return pasted


def _keep_one_each(entries: list[tuple[int, Entry]], pasted: Pasted) -> None:
    """A player has seen the debrief after their first game, so that is the one that counts.

    Games with uncertain demand have other benchmarks, so only the commoner kind is kept.
    """
    is_noisy = 2 * sum(entry.game.noisy for _, entry in entries) > len(entries)
    first: dict[str, Entry] = {}
    for line, entry in sorted(entries, key=lambda numbered: numbered[1].game.practice):
        where = f"Line {line}, {quoted(entry.name)}:"
        if entry.game.noisy != is_noisy:
            kind = "without" if is_noisy else "with"
            pasted.problems.append(f"{where} played {kind} uncertain demand, unlike the others.")
        elif first.setdefault(names.folded(entry.name), entry).game != entry.game:
            pasted.problems.append(
                f"{where} another game under this name counts already. If this is someone else, "
                "change the name."
            )
    pasted.entries = list(first.values())


def _codes_and_names(chat: list[Message], chatter: list[str]) -> list[_Found]:
    found: dict[int, list[_Found]] = {}
    spare: dict[int, tuple[str | None, str]] = {}  # lines without a code: sender and text
    for message in chat:
        for number, line in message.lines:
            if here := list(_in_line(number, line, message.sender)):
                found[number] = here
            else:
                spare[number] = message.sender, line
    every = [each for in_line in found.values() for each in in_line]
    _prefer_senders(every)
    if len(every) <= limits.MAX_CLASS_SIZE:
        _name_from_other_lines(every, sorted([*found, *spare]), spare)
    chatter += [names.without_contacts(names.tidied(text)) for _, text in spare.values()]
    return every


def _prefer_senders(found: list[_Found]) -> None:
    """One word before a code is a label, unless its sender is passing on several people's codes."""
    labels = Counter(sender for sender, _ in {(each.sender, each.name) for each in found})
    for each in found:
        if labels[each.sender] == 1 and " " not in each.name and not names.is_a_team(each.name):
            each.name = names.of_sender(each.sender or "") or each.name


def _name_from_other_lines(
    found: list[_Found], order: list[int], spare: dict[int, tuple[str | None, str]]
) -> None:
    """A sender known only by number may have named themselves, just before or after their code."""
    names_come_after = bool(found) and order[0] == found[0].line and not found[0].name
    for each in (each for each in found if not each.name):
        earlier = next((o.name for o in found if o.name and o.sender == each.sender), "")
        place = order.index(each.line)
        near = [*order[max(place - 1, 0) : place], *order[place + 1 : place + 2]]
        if each.sender:
            each.name = earlier
            near = sorted(spare, key=lambda line: abs(line - each.line))
        for line in reversed(near) if names_come_after and not each.sender else near:
            if not each.name and line in spare and spare[line][0] == each.sender:
                each.name = names.named_in(spare[line][1])
                if each.name:
                    del spare[line]


def _in_line(number: int, line: str, sender: str | None) -> Iterator[_Found]:
    starts = [match.start() for match in _PREFIX.finditer(line)]
    spans = [
        (start, start + length)
        for start, end in pairwise([*starts, len(line)])
        if (length := _code_length(line[start:end]))
    ]
    for place, (start, end) in enumerate(spans):
        before = line[spans[place - 1][1] if place else 0 : start]
        after = line[end:] if len(spans) == 1 else ""
        yield _Found(number, line[start:end], _name(before, after, sender), sender)


def _code_length(text: str) -> int:
    """It ends where its check holds, so a name may follow after a dash. 0 if it is no code."""
    end = len(result_codes.PREFIX)
    for group in islice(_GROUP.finditer(text, end), _MOST_GROUPS):
        if group.start() != end:
            break
        if result_codes.is_intact(text[: (end := group.end())]):
            return end
    mistyped = _TIGHT.match(text, len(result_codes.PREFIX))
    return mistyped.end() if mistyped else 0


def _name(before: str, after: str, sender: str | None) -> str:
    """A named sender gives way only to a team, or to a name that is clearly set off as one."""
    known = names.of_sender(sender or "")
    for text, is_set_off in ((before, _SET_OFF_BEFORE), (after, _SET_OFF_AFTER)):
        if name := names.named_in(text):
            is_titled = all(not word[0].islower() for word in name.split())
            if not known or names.is_a_team(name) or (is_titled and is_set_off.search(text)):
                return name
    return known
