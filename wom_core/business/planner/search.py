"""Look for the setting that gains most with little downside. That proves nothing."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product

import numpy as np

from wom_core.business.beliefs.effects import JUDGED
from wom_core.business.levers import Setting
from wom_core.business.planner.limits import MOVABLE, Limits
from wom_core.business.planner.result import MATTERS, WORTH, Dependence, End
from wom_core.business.planner.runs import Runs
from wom_core.model.arrays import Floats
from wom_core.progress import Progress, silent

# A loss against carrying on counts twice, and what is past this share of the profit more still.
# A business that tracks can put a mistake right, and so need fear it less.
_PAINFUL, _PAIN, _PAIN_WHEN_TRACKING = 0.01, 4.0, 2.0
_FORGONE = 0.06  # of what a change in capacity gains, for the sake of a smaller one
_MOST_ROUNDS = 40


@dataclass(eq=False)
class Search:
    limits: Limits
    runs: Runs
    tried: dict[Setting, Floats] = field(default_factory=dict)  # the gain in each run

    @cached_property
    def _carrying_on(self) -> tuple[Floats, float]:
        today, belief = self.limits.today, self.runs.belief
        profit, afterwards = self.runs.totals([today])
        served = np.minimum(belief.today.requests * belief.ahead.demand, today.capacity or np.inf)
        earned = profit.mean() + belief.answers.periods * (belief.answers.overheads or 0)
        return (profit + afterwards)[0], max(float(earned), 0.1 * today.price * served.sum(), 1e-9)

    @property
    def scale(self) -> float:
        """Today's profit before overheads, or a tenth of revenue if that is more."""
        return self._carrying_on[1]

    def gains(self, settings: Sequence[Setting]) -> Floats:
        """Over carrying on, with what reputation is worth afterwards. A row a setting."""
        if new := [own for own in dict.fromkeys(settings) if own not in self.tried]:
            self.tried.update(
                zip(new, sum(self.runs.totals(new)) - self._carrying_on[0], strict=True)
            )
        return np.array([self.tried[own] for own in settings])

    def utility(self, settings: Sequence[Setting]) -> Floats:
        gains = self.gains(settings)
        pain = _PAIN_WHEN_TRACKING if self.limits.belief.done else _PAIN
        return gains + gains.clip(max=0) + pain * (gains + _PAINFUL * self.scale).clip(max=0)

    def score(self, setting: Setting) -> float:
        return float(self.utility([setting]).mean())

    def best_of(self, settings: Iterable[Setting]) -> Setting:
        """The first, on a tie."""
        each = list(settings)
        return each[int(self.utility(each).mean(axis=1).argmax())]

    def run(self, progress: Progress = silent) -> Setting:
        forms, found = list(self.limits.forms()), list[Setting]()
        for done, form in enumerate(forms):
            progress(done / len(forms))
            like = found[-1] if found else form
            start = {name: getattr(like, name) or getattr(form, name) for name in MOVABLE}
            best = self._climbed(form, start, fine=bool(found))
            if not found or self.limits.allows(best):
                found.append(best)
        # A plan that is being followed is left for more than a first one, so that it stays steady.
        hurdle = WORTH * self.scale * (2 if self.limits.belief.done else 1)
        enough = self.score(self.best_of(found)) - hurdle
        setting = next(own for own in found if self.score(own) >= enough)
        for name in reversed(MOVABLE):  # as few changes as still earn enough
            was = getattr(self.limits.current, name)
            if was in self.limits.ladders[name] and getattr(setting, name) is not None:
                back = replace(setting, **{name: was})
                if self.limits.allows(back) and self.score(back) >= enough:
                    setting = back
        return setting if self.limits.belief.done else self._smaller_step(setting)

    def _smaller_step(self, setting: Setting) -> Setting:
        """The last part of a change in capacity adds least, and leans most on the peaks' shape."""
        room, was = setting.capacity, self.limits.current.capacity
        if room is None or was is None or room == was:
            return setting
        between = [
            r for r in self.limits.ladders["capacity"] if min(room, was) <= r <= max(room, was)
        ]
        between.sort(key=lambda rung: abs(rung - room))
        nearer = [replace(setting, capacity=rung) for rung in between[: len(between) // 2 + 1]]
        best, *scores = self.utility([setting, *nearer, replace(setting, capacity=was)]).mean(
            axis=1
        )
        enough = best - _FORGONE * (best - scores[-1])
        kept = [own for own, score in zip(nearer, scores, strict=False) if score >= enough]
        return kept[-1] if kept else setting

    def _climbed(self, form: Setting, start: dict[str, float], fine: bool) -> Setting:
        """A pattern search: to the best neighbour, with shorter strides once none is better."""
        ladders = {n: own for n, own in self.limits.ladders.items() if getattr(form, n) is not None}
        tops = np.array([len(own) - 1 for own in ladders.values()])
        here = np.array([np.abs(np.array(own) - start[n]).argmin() for n, own in ladders.items()])
        moves = np.array(list(product((0, -1, 1), repeat=len(ladders))))
        strides = (tops // (12 if fine else 5)).clip(1)

        def at(rungs: tuple[int, ...]) -> Setting:
            pairs = zip(ladders.items(), rungs, strict=True)
            return replace(form, **{name: own[rung] for (name, own), rung in pairs})  # type: ignore[arg-type]

        for _ in range(_MOST_ROUNDS):
            places = dict.fromkeys(map(tuple, (here + strides * moves).clip(0, tops).tolist()))
            near = {at(place): place for place in places}
            best = self.best_of([own for own in near if self.limits.allows(own)] or near)
            if np.array_equal(near[best], here):
                if strides.max() == 1:
                    break
                strides = (strides // 2).clip(1)
            here = np.array(near[best])
        return best

    def held_back(self, setting: Setting) -> dict[str, float]:
        """The limits past which the setting would earn more, each with its value."""
        limits, found = self.limits, {}
        for name in (
            n for n in MOVABLE if n not in limits.held and getattr(setting, n) is not None
        ):
            value, rungs = getattr(setting, name), limits.ladders[name]
            for end, sign in ((0, -1), (-1, 1)):
                further = value + sign * limits.step(name)
                is_untried = name == "price" and value != limits.ladder(name)[end]
                if value != rungs[end] or is_untried or further < 1e-6 * (name != "quiet_spend"):
                    continue
                past = replace(setting, **{name: further})
                if name == "capacity" and setting.season:
                    past = replace(
                        past,
                        season=(min(setting.season[0], further), max(setting.season[1], further)),
                    )
                if self.score(past) - self.score(setting) > WORTH * self.scale / 25:
                    if limits.allows(past) or limits.brief.budget is None:
                        found[name] = limits.bounds[name][end]
                    else:
                        found["budget"] = limits.brief.budget
        return found

    def dependence(self, setting: Setting) -> Dependence | None:
        """The effect that matters most, by the fifth of the runs at either end of its range."""
        rivals = [setting, *(own for own in self.tried if self._is_rival(own))]
        gains, fifth = self.gains(rivals), self.runs.shocks.shape[1] // 5

        def end(values: Floats, runs: np.ndarray) -> End:
            means = gains[:, runs].mean(axis=1)
            regret = float(means.max() - means[0])
            instead = rivals[int(means.argmax())] if regret > MATTERS * self.scale else None
            return End(
                float(np.median(values[runs])), float(means[0]), instead, regret * bool(instead)
            )

        found = []
        for name, effect in JUDGED.items():
            values = getattr(self.runs.belief.effects, effect)
            order = values.argsort(kind="stable")
            if np.ptp(values) and (effect != "price" or "price" not in self.limits.held):
                found.append(
                    Dependence(name, end(values, order[:fifth]), end(values, order[-fifth:]))
                )
        return max(found, key=lambda own: own.weight, default=None)

    def _is_rival(self, other: Setting) -> bool:
        on_ladders = all(
            getattr(other, n) in (None, *own) for n, own in self.limits.ladders.items()
        )
        return on_ladders and not other.trial
