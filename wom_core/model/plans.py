"""Advertising plans as text: spelled out ("HHLLL") or run-length ("2H-3L")."""

import re
from itertools import groupby
from typing import NamedTuple

import numpy as np

from wom_core.errors import InputError, quoted
from wom_core.model.arrays import Flags

_RUN = r"([0-9]{0,6})([HL])"


def expand(plan: str, periods: int) -> str:
    """Spell a plan out, and check that it has one letter a period."""
    text = re.sub(r"[\s,-]", "", plan.upper()) if isinstance(plan, str) else ""
    if not re.fullmatch(f"(?:{_RUN})+", text):
        raise InputError(
            f"The plan {quoted(plan)} cannot be read. Use H and L, as in HHLLL or 2H-3L.",
            "plan",
        )
    runs = [(int(count or 1), level) for count, level in re.findall(_RUN, text)]
    length = sum(count for count, _ in runs)
    if length != periods:
        raise InputError(
            f"The plan covers {length} periods, but the scenario has {periods}. "
            "Give one letter a period.",
            "plan",
        )
    return "".join(level * count for count, level in runs)


def fitted(plan: str, periods: int) -> str:
    """A spelled-out plan cut to this many periods, or continued with L."""
    return plan[:periods].ljust(periods, "L")


def runs_of(plan: str) -> list[tuple[str, int]]:
    return [(level, len(list(run))) for level, run in groupby(plan)]


def compress(plan: str) -> str:
    return "-".join(f"{count}{level}" if count > 1 else level for level, count in runs_of(plan))


def kind_of(plan: str) -> str:
    """When the plan advertises high: never, early only, later only, pulsing or always."""
    bursts = f"L{plan}".count("LH")
    if bursts != 1:
        return "pulsing" if bursts else "never"
    return "later only" if plan[0] == "L" else "early only" if "L" in plan else "always"


def as_flags(plan: str) -> Flags:
    return np.frombuffer(plan.encode(), dtype=np.uint8) == ord("H")


def as_letters(high: Flags) -> list[str]:
    """The plans in the columns of `high`."""
    text = np.where(high.T, np.uint8(ord("H")), np.uint8(ord("L"))).tobytes().decode()
    return [text[start : start + len(high)] for start in range(0, len(text), len(high))]


class SwitchingPoints(NamedTuple):
    """Period numbers, from 1; None where it never happens."""

    sp0: int | None  # the aware firm's first L
    sp1: int | None  # the naive firm's first switch from L to H
    sp2: int | None  # the naive firm's first switch from H to L


def switching_points(aware: str, naive: str) -> SwitchingPoints:
    def end_of(pattern: str, plan: str) -> int | None:
        return plan.index(pattern) + len(pattern) if pattern in plan else None

    return SwitchingPoints(end_of("L", aware), end_of("LH", naive), end_of("HL", naive))
