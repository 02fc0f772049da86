"""Which unsure input the advice leans on most, and what it would be at either end of its range."""

from wom_core.business.levers import Setting
from wom_core.business.planner.plain_scenario.search import Search
from wom_core.business.planner.result import MATTERS, Dependence, End
from wom_core.model.period_step import columns_of
from wom_core.progress import Progress

_RUNS = 32
_STRIDES = (2, 6)
_LEADING = 2  # inputs that are looked into closely


def dependence(search: Search, advised: Setting, progress: Progress) -> Dependence | None:
    """Among the inputs that were assumed or judged, if any of those is unsure."""
    business = search.scope.business
    unsure = [
        name
        for name, error in business.unsure.errors
        if error and getattr(business.scenario, name, None)
    ]
    names = [name for name in unsure if name not in business.origins.measured] or unsure
    ends = {
        name: [Search(search.scope, search.simulation.given(name, end, _RUNS)) for end in (-1, 1)]
        for name in names
    }
    # The best of each other form, so that "no campaigns" can turn into "some".
    rivals = {(s.staffing, s.rhythm): s for s in sorted(search.tried, key=search.tried.__getitem__)}
    allowed = [s for s in rivals.values() if search.scope.at(search.scope.rungs_of(s), s) == s]

    def looked_at(name: str, closely: bool) -> Dependence:
        low, high = (_end(end, name, advised, allowed, closely) for end in ends[name])
        return Dependence(name, low, high)

    found = []
    for done, name in enumerate(names):
        progress(done / (len(names) + _LEADING))
        found.append(looked_at(name, closely=False))
    leading = sorted(found, key=lambda each: each.weight)[-_LEADING:]
    closer = [looked_at(each.name, closely=True) for each in leading]
    return max(closer, key=lambda each: each.weight, default=None)


def _end(known: Search, name: str, advised: Setting, rivals: list[Setting], closely: bool) -> End:
    near = known.neighbours(advised, _STRIDES, pairs=False)
    best = known.best_of([advised, *rivals, *near]) or advised
    if closely:
        best = known.climbed(best, (1, 4))
    kept, today, most = known.means([advised, known.scope.today, best]).tolist()
    matters = most - kept > MATTERS * abs(most)
    if not matters:
        return End(_value(known, name), kept - today, None, 0.0)
    if closely:  # the few changes that bring most of it
        best = known.nearest(best, advised, kept + 0.6 * (most - kept))
    return End(_value(known, name), kept - today, best, most - kept)


def _value(known: Search, name: str) -> float:
    now, stated = known.scope.now, known.simulation.stated
    columns = columns_of([now])
    return float(stated.columns(columns)[name][0] / columns[name][0] - 1)
