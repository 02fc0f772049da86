"""Look for the setting with the highest expected utility. It finds a good one, without proof.

In a run, a setting's gain G is its profit and terminal value, less those of carrying on. With P the
profit at stake, and the loss aversions λ₁ and λ₂ of the source,

    U = G + λ₁ min(G, 0) + λ₂ min(G + 0.01 P, 0)

A setting's score is the mean of U. All settings meet the same runs (common random numbers), so a
score is a fixed function of the setting, and a pattern search climbs it (Hooke and Jeeves, 1961).
"""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product

import numpy as np

from wom_core.business.levers import Setting
from wom_core.business.planner.evaluation import moved_levers, taken_from
from wom_core.business.planner.limits import Limits, Rungs, nearest
from wom_core.business.planner.source import Simulation
from wom_core.model.arrays import Floats
from wom_core.progress import Progress, silent

SERVICE = 0.95  # the share of requests to serve, where costs are not known
_LARGE_LOSS = 0.01  # of the profit at stake
_THIN_MARGIN = 0.1  # of revenue: the stake of a firm that earns less than this, or makes a loss
# A ladder is first crossed in so many strides; in more, from a start that is already good.
_COARSE, _FINE = 5, 12
_MOST_ROUNDS = 40  # a safeguard, as a climb ends long before
_IDLE, _IDLE_DAY = 0.001, 0.0003  # of the profit: what a lever, or one day, must add to be moved
_SURE = 2  # standard errors
_SPARE = (1.02, 1.04, 1.06, 1.08)  # multiples of a week's best room that are tried
_POPULATION, _GENERATIONS = 40, 8  # of differential evolution, which only has to find the hill


@dataclass(eq=False)
class Search:
    limits: Limits
    simulation: Simulation
    tried: dict[Setting, Floats] = field(default_factory=dict)  # G in each run
    _profits: dict[Setting, Floats] = field(default_factory=dict)

    @cached_property
    def _carrying_on(self) -> tuple[Floats, Floats]:
        profit, terminal_value = self.simulation.totals([self.limits.source.today])
        self._profits[self.limits.source.today] = profit[0]
        return profit[0], terminal_value[0]

    @cached_property
    def stake(self) -> float:
        """P: the profit of carrying on, before overheads."""
        source = self.limits.source
        today, horizon = source.today, source.horizon
        served = np.minimum(source.requests * horizon.ahead.demand, today.capacity or np.inf)
        earned = self._carrying_on[0].mean() + horizon.periods * source.costs.overheads
        return max(float(earned), _THIN_MARGIN * today.price * served.sum(), 1e-9)

    def stake_under(self, setting: Setting) -> float:
        """What a change is measured against, once a good setting is known."""
        if self.limits.source.is_really_run:
            return self.stake
        return max(self.stake, float((self._carrying_on[0] + self.gains([setting])).mean()))

    def gains(self, settings: Sequence[Setting]) -> Floats:
        """G, with a row a setting and a column a run."""
        if new := [setting for setting in dict.fromkeys(settings) if setting not in self.tried]:
            totals = self.simulation.totals(new)
            gains = np.add(*totals) - np.add(*self._carrying_on)
            self._profits.update(zip(new, totals.profit, strict=True))
            self.tried.update(zip(new, gains, strict=True))
        return np.array([self.tried[setting] for setting in settings])

    def profits(self, settings: Sequence[Setting]) -> Floats:
        """Within the plan, in the same shape."""
        self.gains(settings)
        return np.array([self._profits[setting] for setting in settings])

    def utility(self, settings: Sequence[Setting]) -> Floats:
        """U, in the same shape."""
        gains, caution = self.gains(settings), self.limits.source.caution
        losses, large_losses = gains.clip(max=0), (gains + _LARGE_LOSS * self.stake).clip(max=0)
        return gains + caution.loss_aversion * losses + caution.large_loss_aversion * large_losses

    def score(self, setting: Setting) -> float:
        return float(self.utility([setting]).mean())

    def best_of(self, settings: Iterable[Setting]) -> Setting:
        """The first, on a tie."""
        listed = list(settings)
        return listed[int(self.utility(listed).mean(axis=1).argmax())]

    def run(self, progress: Progress = silent) -> Setting:
        """The simplest form, with the fewest changes, that comes within the hurdle of the best."""
        source = self.limits.source
        if not source.has_costs:
            return _serving_enough(self.limits)
        found = self._best_of_each_form(progress)
        best = self.best_of(found)
        enough = self.score(best) - source.caution.hurdle * self.stake_under(best)
        simplest = next(setting for setting in found if self.score(setting) >= enough)
        setting = self._with_fewer_changes(simplest, enough)
        setting = (
            self._with_fewer_days(self._with_spare_room(setting))
            if setting.week
            else self._with_smaller_change(setting)
        )
        return self._worth_making(setting) if source.caution.least_gain else setting

    def _best_of_each_form(self, progress: Progress) -> list[Setting]:
        """Each starts from the best of the form before. The first counts even if over budget."""
        limits, found = self.limits, list[Setting]()
        forms = list(limits.forms())
        for done, form in enumerate(forms):
            progress(done / len(forms))
            starts: list[Rungs] = [limits.rungs_of(form, found[-1] if found else None)]
            if limits.source.is_rugged:
                starts = [self._evolved(form, starts[0]), self._with_best_spends(form, starts[0])]
            peaks = [self._climbed(form, start, _FINE if found else _COARSE) for start in starts]
            if allowed := [peak for peak in peaks if peak and (not found or limits.allows(peak))]:
                found.append(self.best_of(allowed))
        return found

    def _with_best_spends(self, form: Setting, start: Rungs) -> Rungs:
        """The best of a coarse grid of the two spends, in which profit is most rugged."""
        limits = self.limits
        names = [name for name in ("quiet_spend", "campaign_spend") if name in start]
        axes = [np.linspace(0, len(limits.ladders[n]) - 1, _COARSE + 1).round() for n in names]
        grid = [{**start, **dict(zip(names, map(int, at), strict=True))} for at in product(*axes)]
        near = {s: rungs for rungs in grid if (s := limits.at(form, rungs)) and limits.allows(s)}
        return near[self.best_of(near)] if near else start

    def _climbed(self, form: Setting, start: Rungs, strides_across: int) -> Setting | None:
        """Move to the best neighbour, and halve the strides when none is better."""
        tops = np.array([len(self.limits.ladders[name]) - 1 for name in start])
        here, strides = np.array(list(start.values())), (tops // strides_across).clip(1)
        # Levers pay to move together. Beyond three of them, moves of two at a time have to do.
        moves = np.array(list(product((0, -1, 1), repeat=len(start))))
        if np.count_nonzero(tops) > 3:
            moves = moves[np.count_nonzero(moves, axis=1) <= 2]
        for _ in range(_MOST_ROUNDS):
            places = dict.fromkeys(map(tuple, (here + strides * moves).clip(0, tops).tolist()))
            settings = (self.limits.at(form, dict(zip(start, p, strict=True))) for p in places)
            near = {setting: p for setting, p in zip(settings, places, strict=True) if setting}
            if not near:
                return None
            if form.week and not near.keys() <= self.tried.keys():
                # A pass over so many days costs far more than a setting, so it looks ahead.
                then = (strides // 2).clip(1) if strides.max() > 1 else 2
                ahead = [here + strides * moves, here + then * moves]
                rungs = np.unique(np.vstack(ahead).clip(0, tops), axis=0).tolist()
                further = (self.limits.at(form, dict(zip(start, p, strict=True))) for p in rungs)
                self.gains([*filter(None, further)])
            best = self.best_of([*filter(self.limits.allows, near)] or near)
            if np.array_equal(near[best], here):
                if strides.max() == 1:
                    break
                strides = (strides // 2).clip(1)
            here = np.array(near[best])
        return best

    def _evolved(self, form: Setting, start: Rungs) -> Rungs:
        """A start on the highest hill, by differential evolution (Storn and Price, 1997)."""
        from scipy.optimize import differential_evolution

        limits = self.limits
        tops = {name: top for name in start if (top := len(limits.ladders[name]) - 1)}
        if not tops:
            return start

        def rungs(place: Floats) -> Rungs:
            return {**start, **dict(zip(tops, place.round().astype(int).tolist(), strict=True))}

        def losses(places: Floats) -> Floats:
            settings = [limits.at(form, rungs(place)) for place in places.T]
            allowed = {n: s for n, s in enumerate(settings) if s and limits.allows(s)}
            found = np.full(len(settings), 1e100)
            if allowed:
                found[list(allowed)] = -self.utility(list(allowed.values())).mean(axis=1)
            return found

        strata = np.linspace(0, list(tops.values()), 2 * _POPULATION)
        latin_hypercube = np.random.default_rng(0).permuted(strata, axis=0)
        first = np.vstack([[start[name] for name in tops], latin_hypercube])
        result = differential_evolution(
            losses,
            [(0, top) for top in tops.values()],
            init=first[losses(first.T).argsort(kind="stable")[:_POPULATION]],
            integrality=True,
            maxiter=_GENERATIONS,
            recombination=0.9,  # high, as the levers are far from separable
            tol=0,
            polish=False,
            vectorized=True,
            updating="deferred",
            seed=0,
        )
        return rungs(result.x)

    def _with_fewer_changes(self, setting: Setting, enough: float) -> Setting:
        """With as many of the current amounts as still leave it a score of `enough`."""
        limits = self.limits
        for name in reversed(limits.source.amounts):
            was = getattr(limits.current, name)
            is_by_day = name == "capacity" and setting.week
            if was in limits.ladders[name] and getattr(setting, name) is not None and not is_by_day:
                back = limits.source.completed(replace(setting, **{name: was}))
                if back and limits.allows(back) and self.score(back) >= enough:
                    setting = back
        return setting

    def _with_spare_room(self, setting: Setting) -> Setting:
        """In markets with other equations, a week gained by a little more room than seemed best."""
        limits, shrinkage = self.limits, self.limits.source.caution.capacity_shrinkage
        if not shrinkage or "capacity" in limits.held:
            return setting
        ladder, room = limits.ladders["capacity"], setting.capacity or 0
        roomier = [limits.with_capacity(setting, ladder[nearest(ladder, f * room)]) for f in _SPARE]
        compared = [setting, *roomier, taken_from(setting, limits.current, ["capacity"])]
        best, *scores, unchanged = self.utility(compared).mean(axis=1)
        enough = best - shrinkage * (best - unchanged)
        kept = [s for s, score in zip(roomier, scores, strict=True) if score >= enough]
        return kept[-1] if kept else setting

    def _with_fewer_days(self, setting: Setting) -> Setting:
        """A day whose new capacity adds next to nothing stays as it is."""
        new, old = setting.week or (), self.limits.current.week or ()
        days = [
            d for d, was in enumerate(old) if was != new[d] and was in self.limits.day_ladders[d]
        ]

        def keeping(kept: Iterable[int]) -> Setting:
            return setting.with_week(tuple((old if d in kept else new)[d] for d in range(7)))

        best, *scores = self.utility([setting, *(keeping([day]) for day in days)]).mean(axis=1)
        enough = best - _IDLE_DAY * self.stake
        return keeping([day for day, score in zip(days, scores, strict=True) if score >= enough])

    def _worth_making(self, setting: Setting) -> Setting:
        """Each change must pay within the plan, and all together enough to be worth the bother.

        A renewed plan is judged by U instead. An earlier plan may have led where losses are likely,
        and the way back is worth taking even if it adds little on average.
        """
        limits, current = self.limits, self.limits.current
        worth = self.utility if limits.source.horizon.done else self.profits
        while moved := moved_levers(current, setting):
            fewer = [*filter(limits.admits, (taken_from(setting, current, [m]) for m in moved))]
            new, old, *others = worth([setting, current, *fewer])
            if (new - old).mean() < limits.source.caution.least_gain * self.stake and limits.admits(
                current
            ):
                return current
            # What each adds, less the doubt that so few runs leave.
            adds = np.array(
                [d.mean() - _SURE * d.std() / len(d) ** 0.5 for d in (new - o for o in others)]
            )
            if not fewer or adds.min() > _IDLE * self.stake:
                break
            setting = fewer[int(adds.argmin())]
        return setting

    def _with_smaller_change(self, setting: Setting) -> Setting:
        """The last part of a change in capacity adds least, and leans most on the peaks' shape."""
        new, old = setting.capacity, self.limits.current.capacity
        shrinkage = self.limits.source.caution.capacity_shrinkage
        if not shrinkage or new is None or old is None or new == old:
            return setting
        between = [
            r for r in self.limits.ladders["capacity"] if min(new, old) <= r <= max(new, old)
        ]
        between.sort(key=lambda rung: abs(rung - new))
        halfway_back = [replace(setting, capacity=r) for r in between[: len(between) // 2 + 1]]
        compared = [setting, *halfway_back, replace(setting, capacity=old)]
        best, *scores, unchanged = self.utility(compared).mean(axis=1)
        enough = best - shrinkage * (best - unchanged)
        kept = [s for s, score in zip(halfway_back, scores, strict=True) if score >= enough]
        return kept[-1] if kept else setting


def _serving_enough(limits: Limits) -> Setting:
    """Without costs: the least capacity, from the current one up, that serves `SERVICE`, if any."""
    current, ladders = limits.current, limits.ladders
    price, spend = (
        ladders[name][nearest(ladders[name], getattr(current, name))]
        for name in ("price", "quiet_spend")
    )
    setting = replace(current, price=price, quiet_spend=spend)
    if setting.capacity is None:
        return setting
    rungs = ladders["capacity"]
    larger = [
        limits.with_capacity(setting, r) for r in rungs if r >= setting.capacity or r == rungs[-1]
    ]
    if setting.week and limits.is_on_ladders(setting):
        larger.insert(0, setting)
    simulation = limits.source.testing()
    first = bisect_left(larger, SERVICE, key=lambda each: share_served(simulation, each))
    return larger[min(first, len(larger) - 1)]


def share_served(simulation: Simulation, setting: Setting) -> float:
    runs = simulation.path(setting).runs
    return float(runs.served.sum() / runs.demand.sum()) if runs.demand.any() else 1.0
