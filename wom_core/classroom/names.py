"""Students' names: telling one from chatter, and keeping it fit for a projector."""

import re
import unicodedata

from wom_core import limits
from wom_core.classroom.chat_messages import STAMP
from wom_core.errors import InputError

_CONTACT = re.compile(r"[+(]*\d(?:[\s().‐‑–-]{0,2}\d){6,}|[^\s@]{1,64}@[^\s@]+\.\w+")
_CLUTTER = re.compile(rf"{STAMP}|\d{{1,4}}[./-]\d{{1,2}}[./-]\d{{2,4}}\b|^\s*\d+[.)]\s", re.I)
_INTRODUCED = re.compile(
    r"^(?:i[’']?m|i am|this is|it[’']?s|from|by|for|(?:my |our )?name(?: is)?)\s+", re.I
)
_TRAILING = re.compile(r"\s+(?:here|done|finished|thanks|(?:my )?code(?: is)?)$", re.I)
_BREAKS = re.compile(r"[:;|\t!?]|\s[-–—]+\s|\.\s(?=[a-z])|\.\.\.")
_EDGES = " \t,.\"'`*[]()-–—~"
# Any of these makes a phrase chatter.
_CHAT_WORDS = """
    again agh ahh am are awesome bad bye can cheers code codes cool could did didn do does done
    easy finally finished first forgot fun game get good got great guys ha haha hard have hello here
    hey hi how i is it just last lol me mine my nice no not oh ok okay omg oops our ours phew please
    pls prof professor ready reaction reactions result right round score second sent sorry thank
    thanks that there think this thx too try ty ugh wait was we what when where which why wow yay
    yeah yes you your
"""
_CHATTER = set(_CHAT_WORDS.split())
# These say what a code is, and not whose.
_HEADING_WORDS = """
    answer attempt corrected edited entry everyone final homework like name new practice results
    retry sir solution student submission timestamp update updated
"""
_HEADINGS = set(_HEADING_WORDS.split())
_MOST_WORDS = 5


def without_contacts(text: str) -> str:
    """Phone numbers and email addresses must not reach a projector."""
    return _CONTACT.sub("…", text)


def tidied(text: str) -> str:
    """On one line, without the characters that hide text or turn it round."""
    plain = unicodedata.normalize("NFC", text)
    shown = (c for c in plain if c.isprintable() or c.isspace() or c in "\u200c\u200d")
    return " ".join("".join(shown).split())


def folded(name: str) -> str:
    """The same for names that a class could not tell apart."""
    return re.sub("[\u200c\u200d]", "", unicodedata.normalize("NFKC", name)).casefold()


def checked(text: str) -> str:
    """A name that a student typed."""
    name = tidied(text[:1000])
    if not any(unicodedata.category(c)[0] in "LNS" for c in name):
        raise InputError("Type a name, so that you can find yourself on the screen.", "name")
    if len(name) > limits.MAX_STUDENT_NAME:
        raise InputError(f"A name has at most {limits.MAX_STUDENT_NAME} characters.", "name")
    if _CONTACT.search(folded(name)):
        raise InputError("The class will see this. Use a name, not a number or an address.", "name")
    return name


def of_sender(sender: str) -> str:
    """Nothing, if a chat knows them only by their number."""
    name = re.sub(
        r"\((?:external|guest|unverified|direct message|privately)\)", "", sender, flags=re.I
    )
    return tidied(_CONTACT.sub("", name)).strip(" ~,")[: limits.MAX_STUDENT_NAME * 2]


def named_in(text: str) -> str:
    """The first part of a text that could be a name."""
    for part in _BREAKS.split(_CONTACT.sub(" ", _CLUTTER.sub(" ", text))):
        pieces = [
            _TRAILING.sub("", _INTRODUCED.sub("", tidied(piece).strip(_EDGES)))
            for piece in part.split(",")
        ]
        if kept := [piece for piece in pieces if _could_be_a_name(piece)]:
            return ", ".join(kept[:2])[: limits.MAX_STUDENT_NAME * 2]
    return ""


def is_a_team(name: str) -> bool:
    return bool(re.match(r"(team|group|table|pair)\b", name, re.I))


def _is_a_heading(words: set[str]) -> bool:
    """Such as "Final answer" or "Attempt 2". "Student 2" could be what a class calls someone."""
    rest = {word for word in words - _HEADINGS - _CHATTER if not word.isdigit()}
    return not rest and (words <= _HEADINGS or bool(words & _HEADINGS - {"student"}))


def _could_be_a_name(text: str) -> bool:
    words = re.findall(r"[^\W_]+", text.lower())
    if is_a_team(text) and len(words) == 2:
        return True
    if not 0 < len(words) <= _MOST_WORDS or _is_a_heading(set(words)):
        return False
    # Some of those words are names too: Kim Ha, or Do Minh Anh.
    capitals = [word[0].isupper() for word in text.split()]
    is_titled = len(capitals) > 1 and all(capitals) and not set(words) <= _CHATTER
    return is_titled or not set(words) & _CHATTER
