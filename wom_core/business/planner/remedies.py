"""What a manager with a waiting list would weigh: each remedy alone, at its best amount."""

from dataclasses import replace

from wom_core.business.levers import Setting
from wom_core.business.planner.search import Search

# The least change that is a remedy at all, as a multiple of today's amount.
_LEAST = {"price": 1.02, "capacity": 1.05, "quiet_spend": 0.5}


def remedies(search: Search) -> dict[str, Setting]:
    """By lever: a higher price, more slots and fewer ads. One that loses is still given."""
    limits, found = search.limits, {}
    current = limits.current
    for name, factor in _LEAST.items():
        now = getattr(current, name)
        if not now or limits.held.get(name, "unknown") != "unknown":
            continue
        rungs = limits.ladder(name)
        further = [rung for rung in rungs if (rung / now - factor) * (factor - 1) >= 0]
        allowed = [rung for rung in further if rung in limits.ladders[name]] or further[:1]
        if allowed:
            settings = [replace(current, **{name: rung}) for rung in allowed]  # type: ignore[arg-type]
            found[name] = search.best_of(settings)
    return found
