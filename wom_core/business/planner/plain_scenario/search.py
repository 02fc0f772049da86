"""Look for the setting with the highest mean profit. That finds a good one, and proves nothing."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations, product

import numpy as np

from wom_core.business.levers import AMOUNTS, Setting
from wom_core.business.planner.plain_scenario.limits import Scope
from wom_core.business.planner.plain_scenario.simulation import Simulation
from wom_core.business.planner.result import WORTH
from wom_core.errors import InputError
from wom_core.model.arrays import Floats
from wom_core.progress import Progress, within

_POPULATION, _GENERATIONS, _CLIMBS = 40, 8, 12


@dataclass(eq=False)
class Search:
    scope: Scope
    simulation: Simulation
    tried: dict[Setting, float] = field(default_factory=dict)

    def means(self, settings: Sequence[Setting | None]) -> Floats:
        """Far below any profit for a setting that is not allowed."""
        if new := [s for s in dict.fromkeys(settings) if s and s not in self.tried]:
            self.tried.update(
                zip(new, self.simulation.profits(new).mean(axis=1).tolist(), strict=True)
            )
        return np.array([self.tried[each] if each else -1e100 for each in settings])

    def best_of(self, settings: Iterable[Setting | None]) -> Setting | None:
        """The first, on a tie."""
        allowed = [each for each in settings if each]
        return allowed[int(self.means(allowed).argmax())] if allowed else None

    def run(self, progress: Progress) -> Setting:
        forms = list(self.scope.forms())
        shares = np.cumsum([0, *(5 if form.rhythm is None else 1 for form in forms)])
        found: list[Setting] = []
        for form, start, end in zip(forms, shares, shares[1:], strict=False):
            report = within(progress, start / shares[-1], end / shares[-1])
            hinted = self.best_of(self._hints(form, found)) if found else None
            starts = filter(None, [self._evolved(form, report), hinted])
            if best := self.best_of([self.climbed(start) for start in starts]):
                found.append(best)
            report(1)
        if not found:
            raise InputError(
                "No advertising fits these limits. Raise the cap on ad spend, or let the spend go "
                "lower; a campaign must cost more than a quiet period.",
                "budget",
            )
        means = self.means(found)
        enough = means.max() - WORTH * abs(means.max())
        setting = self.nearest(found[int((means >= enough).argmax())], self.scope.today, enough)
        return self._without_idle_campaigns(setting, enough)

    def _without_idle_campaigns(self, setting: Setting, enough: float) -> Setting:
        """Today's campaigns are kept only as they are, or where they pay."""
        today = self.scope.today
        as_now = (setting.quiet_spend, setting.campaign_spend) == (
            today.quiet_spend,
            today.campaign_spend,
        )
        if as_now or (0.0, None) not in self.scope.timings:
            return setting
        steady = replace(setting, rhythm=0.0, max_campaigns=None)
        other = self.scope.at(self.scope.rungs_of(steady), steady)
        return other if other and self.means([other])[0] >= enough else setting

    def _hints(self, form: Setting, others: Sequence[Setting]) -> Iterator[Setting | None]:
        """The others' price and capacity in this form, with a range of ad spends."""
        names = ("quiet_spend", "campaign_spend")
        spends = [np.linspace(0, len(self.scope.ladders[n]) - 1, 6).round() for n in names]
        for rungs in map(self.scope.rungs_of, others[-2:]):
            for quiet, campaign in product(
                [rungs[names[0]], *spends[0]], [rungs[names[1]], *spends[1]]
            ):
                yield self.scope.at(rungs | {names[0]: int(quiet), names[1]: int(campaign)}, form)

    def _evolved(self, form: Setting, progress: Progress) -> Setting | None:
        """The best of one form, by differential evolution over the places on the ladders."""
        from scipy.optimize import differential_evolution

        scope, levers = self.scope, self.scope.levers_of(form)
        start = scope.rungs_of(form)
        settings = list(self._hints(form, [form]))  # even a tight budget leaves one of these
        if not levers:
            return self.best_of(settings)
        tops, calls = np.array([len(scope.ladders[name]) - 1 for name in levers]), iter(range(99))

        def losses(columns: Floats) -> Floats:
            progress(min(next(calls) / (_GENERATIONS + 3), 1))
            places = columns.T.round().astype(int).tolist()
            new = [scope.at(start | dict(zip(levers, p, strict=True)), form) for p in places]
            settings.extend(new)
            return -self.means(new)

        strata = np.linspace(0, tops, 2 * _POPULATION)
        spread = np.random.default_rng(0).permuted(strata, axis=0)  # a Latin hypercube
        first = np.vstack([[start[name] for name in levers], spread])
        differential_evolution(
            losses,
            [(0, top) for top in tops],
            init=first[losses(first.T).argsort(kind="stable")[:_POPULATION]],
            integrality=True,
            maxiter=_GENERATIONS,
            recombination=0.9,
            tol=0,
            polish=False,
            vectorized=True,
            updating="deferred",
            seed=0,
        )
        return self.best_of(settings)

    def climbed(self, setting: Setting, strides: Sequence[int] = (1, 3)) -> Setting:
        """Move to the best neighbour, for as long as that is better."""
        for _ in range(_CLIMBS):
            best = self.best_of([setting, *self.neighbours(setting, strides, pairs=True)])
            if best == setting or best is None:
                break
            setting = best
        return setting

    def neighbours(
        self, setting: Setting, strides: Sequence[int], pairs: bool
    ) -> Iterator[Setting | None]:
        """A step of one lever; and of two, since price and capacity pay to move together."""
        here, levers = self.scope.rungs_of(setting), self.scope.levers_of(setting)
        moves = [{name: sign * n} for name, sign, n in product(levers, (-1, 1), strides)]
        if pairs:
            for (one, other), a, b in product(combinations(levers, 2), (-1, 1), (-1, 1)):
                moves.append({one: a, other: b})
        for move in moves:
            yield self.scope.at(here | {name: here[name] + n for name, n in move.items()}, setting)

    def nearest(self, setting: Setting, other: Setting, enough: float) -> Setting:
        """With as many of the other's amounts as still leave it earning `enough`."""
        for name in reversed(AMOUNTS):
            was = getattr(other, name)
            if was in self.scope.ladders[name] and getattr(setting, name) is not None:
                back = self.scope.at(self.scope.rungs_of(replace(setting, **{name: was})), setting)
                if back and self.means([back])[0] >= enough:
                    setting = back
        return setting

    def held_back(self, setting: Setting, progress: Progress) -> dict[str, float]:
        """The limits past which the setting would earn more, each with its value."""
        scope, brief = self.scope, self.scope.brief
        here, past = scope.rungs_of(setting), list[tuple[str, float, Setting]]()
        for name in (n for n in scope.levers_of(setting) if n in AMOUNTS):
            floor, ceiling = scope.possible(name)
            for end, sign in ((0, -1), (len(scope.ladders[name]) - 1, 1)):
                limit = scope.bounds[name][sign > 0]
                further = limit + sign * scope.step(name)
                if here[name] == end and floor <= further <= ceiling:
                    past.append((name, limit, _past(setting, name, further)))
        for cap, value in (("budget", brief.budget), ("max_campaigns", brief.max_campaigns)):
            if value is not None:
                lifted = replace(scope.business, brief=replace(brief, **{cap: None}))  # type: ignore[arg-type]
                free = Search(replace(scope, business=lifted), self.simulation, self.tried).run(
                    lambda _: progress(0.5)
                )
                if scope.at(scope.rungs_of(free), free) != free:
                    past.append((cap, value, free))
        mean = self.means([setting])[0]
        least = {name: WORTH * abs(mean) / (25 if name in AMOUNTS else 1) for name, *_ in past}
        return {
            name: limit
            for name, limit, other in past
            if self.means([other])[0] - mean > least[name]
        }


def _past(setting: Setting, name: str, value: float) -> Setting:
    if name == "capacity" and setting.season:
        least, most = setting.season
        return replace(setting, capacity=value, season=(min(least, value), max(most, value)))
    return replace(setting, **{name: value})  # type: ignore[arg-type]
