"""Advice: the one result of the planner, whatever its source."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import pandas as pd

from wom_core.business.beliefs.belief import Belief
from wom_core.business.levers import Setting
from wom_core.business.planner.evaluation import Band, Change, Evaluation, evaluate, ranked
from wom_core.business.planner.limits import Limits
from wom_core.business.planner.remedies import remedies
from wom_core.business.planner.search import Search
from wom_core.business.planner.sensitivity import Dependence
from wom_core.business.planner.source import MarketSource
from wom_core.business.planner.sources.believed import without_word_of_mouth
from wom_core.business.planner.trials import Appraisal, best_trial
from wom_core.business.record import Business
from wom_core.model.scenario import Scenario

_COLUMNS = {"price": "price", "capacity": "capacity", "quiet_spend": "ad_spend"}  # of a schedule


@dataclass(frozen=True, eq=False, kw_only=True)
class Advice:
    """`advise` describes the attributes that are public."""

    business: Business = field(repr=False)
    scenario: Scenario = field(repr=False)
    limits: Limits = field(repr=False)
    advised: Evaluation
    today: Evaluation = field(repr=False)
    so_far: Band = field(repr=False)  # the gain, added up; the profit, if the advice is to carry on
    changes: list[Change] = field(repr=False)
    held_back: dict[str, float]  # the limits that stop it, and their values
    dependence: Dependence | None = field(repr=False)
    flexibility: float = field(repr=False)  # what flexible capacity would add, were it allowed
    terminal_gain: float = field(repr=False)  # what its change in reputation earns after the plan
    trial: Appraisal | None = field(repr=False)
    is_too_small_for_trials: bool = field(repr=False)
    tried: int = field(repr=False)  # settings

    @property
    def expected_profit(self) -> float:
        return self.advised.mean

    @property
    def bad_case(self) -> float:
        return self.advised.bad_case

    @property
    def current_profit(self) -> float:
        return self.today.mean

    @property
    def gain_range(self) -> tuple[float, float]:
        return self.advised.gain_over(self.today)

    @property
    def levers(self) -> dict[str, float]:
        return ranked(self.changes)

    @property
    def depends_on(self) -> str | None:
        return self.dependence.name if self.dependence else None

    @property
    def schedule(self) -> pd.DataFrame:
        return self.advised.schedule.copy()

    @property
    def source(self) -> MarketSource:
        return self.limits.source

    @property
    def belief(self) -> Belief | None:
        return self.source.belief

    @property
    def done(self) -> int:
        """How many tracked periods it has learned from, and begins after."""
        return self.source.horizon.done

    @property
    def current(self) -> Setting:
        """As in the last tracked period, or else today's."""
        return self.limits.current

    @property
    def invented(self) -> list[str]:
        """The schedule's columns that rest on a stand-in, and are not to be shown."""
        columns = [_COLUMNS[name] for name, why in self.limits.held.items() if why == "not given"]
        return columns if self.source.has_costs else [*columns, "profit"]

    @cached_property
    def offer(self) -> Appraisal | None:
        """The trial that the plan would have, if its brief allowed any."""
        if not self.belief or self.limits.brief.trials:
            return None
        source = self.source.under(replace(self.limits.brief, trials=True))
        limits = Limits(source)
        if limits.trial:  # one that was under way, and was then declined
            return None
        return best_trial(Search(limits, source.choosing()), self.advised.setting)[0]

    @cached_property
    def remedies(self) -> dict[str, Evaluation]:
        """For a diary, by lever: a higher price, more slots and fewer ads, each alone."""
        if not (self.belief and self.belief.diary and self.source.has_costs):
            return {}
        found = remedies(Search(self.limits, self.source.choosing()))
        return {name: evaluate(self.source, setting) for name, setting in found.items()}

    @cached_property
    def without_word_of_mouth(self) -> Setting:
        """The advice to a business if turning customers away cost nothing later."""
        assert self.belief
        source = without_word_of_mouth(self.source.business, self.belief.answers)
        return Search(Limits(source), source.choosing()).run()
