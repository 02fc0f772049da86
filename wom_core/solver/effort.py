"""How hard the search tries. Effort is counted in work, so every machine gives one answer."""

from typing import Literal, NamedTuple

from wom_core.errors import InputError, quoted

# "sketch" is for pages that solve thousands: as "scan", but it gives up on some proofs.
Effort = Literal["sketch", "scan", "quick", "full"]

ALWAYS_PROVEN = 25  # up to this many periods, the search goes on until it has a proof
_SHORT = 16  # periods; past this, near ties can make a proof take a second
TOLERANCE = 1e-9  # "proven" means that no plan is better by more than this share of p·S·N


class Stage(NamedTuple):
    cells: int  # a period
    width: int  # beginnings kept in a period

    @property
    def cost(self) -> int:
        """Roughly proportional to its time."""
        return self.cells + 2 * self.width


_STAGES = (
    Stage(256, 64),
    Stage(2048, 512),
    Stage(16_384, 4096),
    Stage(262_144, 65_536),  # fine cells tell near ties apart
    Stage(131_072, 786_432),  # a wide search outlasts a bound that chaos keeps loose
)
_COARSE = Stage(48, 16)  # proves most short horizons, at a fraction of the cost
_STAGES_USED = {"sketch": 1, "scan": 1, "quick": 2, "full": len(_STAGES)}
_FULL_SIZE_UP_TO = 104  # past this horizon the stages shrink, so time and memory do not grow


def stages(effort: Effort, periods: int) -> list[Stage]:
    """The stages to try, in order. A greater effort starts with those of a lesser one."""
    if effort not in _STAGES_USED:
        raise InputError(f"effort must be scan, quick or full, not {quoted(effort)}.", "effort")
    if effort == "sketch" and _SHORT < periods <= ALWAYS_PROVEN:
        return list(_STAGES[:2])
    if periods <= ALWAYS_PROVEN:
        first = [_COARSE] if periods <= _SHORT else []
        return [*first, *_STAGES, _STAGES[-1]._replace(width=2**periods)]  # the last drops nothing
    shrink = min(1.0, _FULL_SIZE_UP_TO / periods) ** 1.5
    return [
        Stage(max(256, int(cells * shrink)), max(32, int(width * shrink)))
        for cells, width in _STAGES[: _STAGES_USED[effort]]
    ]
