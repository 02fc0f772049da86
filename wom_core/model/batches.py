"""Which scenarios can share an array."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from wom_core.model.scenario import Scenario
from wom_core.model.seasons import is_seasonal

_PERIODS_AT_ONCE = 16_384  # scenarios × periods in one array


def batches(scenarios: Sequence[Scenario]) -> Iterator[list[int]]:
    """The places of scenarios that have one horizon, and that use the same equations."""
    groups = defaultdict(list)
    for place, s in enumerate(scenarios):
        kind = s.capacity is None, is_seasonal(s), s.unevenness == 0, s.turnaway_weight == 1
        groups[kind, s.periods].append(place)
    for (_, periods), places in groups.items():
        together = _PERIODS_AT_ONCE // periods
        for start in range(0, len(places), together):
            yield places[start : start + together]
