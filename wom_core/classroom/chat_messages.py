"""Split a pasted chat or spreadsheet into messages, each with its sender if it names one."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field

_LONGEST_LINE = 1000
_INVISIBLE = "[\u200b-\u200f\u202a-\u202e\u2066-\u2069\ufeff]"
_TIME = r"\d{1,2}[:.]\d\d(?::\d\d)?(?: ?[AP]\.? ?M\b\.?)?"
_DAY = r"\d{1,4}[./-]\d{1,2}(?:[./-]\d{1,4})?\.?|(?:today|yesterday|[a-z]{3,6}day)(?: at)?"
_CLOCK = _TIME.replace("[:.]", ":", 1)  # alone, 10.32 is no time
STAMP = rf"(?:(?:{_DAY}),? {_TIME}|{_CLOCK}(?:, (?:{_DAY}))?)"
_TO = r"(?: +to +[^:]{1,60}?)?"

# How a message starts, the most telling first. Each has a sender, and may have text.
_STARTS = [
    re.compile(pattern, re.I)
    for pattern in (
        rf"(?:{STAMP}\s+)?From\s+(?P<sender>[^:]+?){_TO}\s*:(?P<text>.*)",  # Zoom, saved
        rf"(?:\[{STAMP}\]|{STAMP} -|{_CLOCK}(?=\t))\s*(?P<sender>[^:]+):(?P<text>.*)",  # WhatsApp
        rf"\[{STAMP}\] *(?P<sender>[^:]+)",  # Teams, classic
        rf"(?P<sender>[^:]{{1,80}}?){_TO}\s*[—,]?\s+[\[(]?{STAMP}[\])]?(?: edited)?",  # Zoom, live
    )
]
_STAMP_ALONE = re.compile(rf"[\[(]?{STAMP}[\])]?(?: edited)?", re.I)
_HAS_CODE = re.compile(r"\bW[O0]M ?[-‐‑–—−]", re.I)


@dataclass
class Message:
    sender: str | None
    lines: list[tuple[int, str]] = field(default_factory=list)  # each with its number


def messages(text: str) -> Iterator[Message]:
    """A line before any sender is a message of its own. After one, it goes on with that message."""
    lines = [
        (number, line)
        for number, raw in enumerate(text.splitlines(), start=1)
        if (
            line := re.sub(
                _INVISIBLE, "", unicodedata.normalize("NFKC", raw[:_LONGEST_LINE])
            ).strip()
        )
    ]
    texts, current = [line for _, line in lines] + ["", ""], None
    for place, (number, line) in enumerate(lines):
        below, further = texts[place + 1 : place + 3]
        # Teams puts a preview of each message above its sender and its time.
        is_preview = line.endswith(f" by {below}") and _STAMP_ALONE.fullmatch(further)
        if is_preview or _STAMP_ALONE.fullmatch(line):
            continue
        if started := _start(line, bool(_STAMP_ALONE.fullmatch(below))):
            yield from filter(None, [current])
            current, line = Message(started[0]), started[1]
        if line and current:
            current.lines.append((number, line))
        elif line:
            yield Message(None, [(number, line)])
    yield from filter(None, [current])


def _start(line: str, above_a_stamp: bool) -> tuple[str, str] | None:
    """The sender, and any text on the same line."""
    for pattern in _STARTS:
        if (match := pattern.fullmatch(line)) and not _HAS_CODE.search(match["sender"]):
            return match["sender"].strip(" ~\t"), match.groupdict().get("text", "").strip()
    if above_a_stamp and not _HAS_CODE.search(line):
        return re.sub(r" to (everyone|you|me)\b.*", "", line, flags=re.I), ""
    return None
