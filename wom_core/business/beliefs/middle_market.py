"""The middle market of a belief as a scenario, for the paper's dashboard and the solver."""

from dataclasses import replace

import numpy as np

from wom_core import limits
from wom_core.business.answers import Answers
from wom_core.business.beliefs import priors, unevenness
from wom_core.business.beliefs.belief import Belief, usual_fill
from wom_core.business.beliefs.effects import (
    JUDGED,
    Columns,
    Effects,
    Today,
    opening_reputation,
    parameters_for,
    short_run_effects,
    stabilised,
)
from wom_core.model.arrays import Floats
from wom_core.model.period_step import Market
from wom_core.model.scenario import Scenario
from wom_core.wording import significant

_CORRECTIONS = 25  # rounds of a fixed-point iteration, each of which at most halves or doubles
_SHORT_CYCLE, _ROUNDABLE = 12, 0.2  # a longer index is rounded, where that is off by at most 0.25 %
_DIGITS = 7  # of a scenario's fields, which go into a link


def middle_market(belief: Belief, levers: Today, staffing: Floats | None = None) -> Scenario:
    """With the price, capacity and spends of `levers`, and any `staffing` from period 1.

    While a judgement is all that is known of an effect, the scenario has exactly that effect.
    """
    answers, today = belief.answers, belief.today
    effects = Effects(*(np.array([belief.range_of(sizes)[1]]) for sizes in belief.effects))
    if not belief.done:
        effects = _as_answered(effects, answers, today)
    diary = belief.diary
    if diary:
        diary = diary._replace(patience=np.array([belief.range_of(diary.patience)[1]]))
    kind = belief.calendar, belief.week, diary
    fill = usual_fill(answers, belief.terms, *kind, effects.unevenness, 0)
    for _ in range(1 if belief.done else _CORRECTIONS):
        effects = stabilised(effects, fill)
        columns = parameters_for(effects, today, fill, is_booked=bool(diary))
        effects = _nearer_the_judgements(effects, columns, answers, today)
    if answers.is_new:
        columns["initial_reputation"] = opening_reputation(columns, today, priors.opening_share())

    fields = {name: significant(float(column.item()), _DIGITS) for name, column in columns.items()}
    fields["reputation_value"] = min(fields["reputation_value"], limits.MAX_AMOUNT)
    fields["reservation_utility"] = min(fields["reservation_utility"], limits.MAX_AMOUNT)
    size = fields["market_size"] * float(np.exp(belief.weights @ belief.level.mean))
    # A scenario's capacity is at most its market size, so the season makes up the difference.
    rounded = significant(min(size, limits.MAX_AMOUNT), _DIGITS)
    fields["market_size"] = max(rounded, levers.capacity or 0, limits.MIN_AMOUNT)
    ad_cost = min(max(fields["ad_cost"], levers.campaign_spend), limits.MAX_AMOUNT)
    high = min(max(levers.campaign_spend, levers.ad_spend * 1.001) / ad_cost, 1)
    calendar = belief.calendar.window(0, belief.done + answers.periods)
    return Scenario(
        **fields
        | {
            "ad_cost": ad_cost,
            "serving_cost": today.serving_cost,
            "capacity_cost": today.capacity_cost,
        },
        ad_low=min(levers.ad_spend / ad_cost, high * (1 - 1e-6)),
        ad_high=high,
        price=levers.price,
        capacity=levers.capacity,
        periods=answers.periods,
        market_index=_as_index(calendar.demand * min(size / fields["market_size"], 1)),
        capacity_index=_as_index(
            calendar.capacity * calendar.open if staffing is None else staffing
        )
        if levers.capacity
        else (),
    )


def _as_answered(effects: Effects, answers: Answers, today: Today) -> Effects:
    """Demand is as even as in the paper, unless someone said how many are turned away."""
    seen, uneven = answers.measured, effects.unevenness
    is_answered = answers.turned_away is not None and not answers.is_new
    if is_answered and today.capacity and not (answers.week or answers.wait is not None):
        room = today.capacity * (answers.capacity_index or (1,))[0]
        uneven = np.array([unevenness.giving(answers.turned_away or 0, today.requests, room)])
    elif not (seen and seen.busy_period) and not (is_answered and answers.week):
        uneven = np.zeros(1)
    price, _, turning = priors.effect_priors(answers, today, float(effects.memory[0]))
    exact = {
        "price": answers.price_drop and price.median,
        "advertising": answers.lasting_ad_lift,
        "turning_away": answers.lasting_turnaway_drop and turning.median,
    }
    stated = {
        n: np.array([v]) for n, v in exact.items() if v is not None and not answers.is_measured(n)
    }
    return effects._replace(unevenness=uneven, **stated)


def _nearer_the_judgements(
    effects: Effects, columns: Columns, answers: Answers, today: Today
) -> Effects:
    """A judgement of one period fixes the lasting effect only roughly, so it is corrected."""
    spends = {"ad_low": today.ad_spend, "ad_high": today.campaign_spend}
    levers = {name: spend / columns["ad_cost"] for name, spend in spends.items()}
    levers["price"] = np.array([today.price])
    if today.capacity:
        levers["capacity"] = np.array([today.capacity])
    market = Market.from_columns(columns | levers)
    found = short_run_effects(market, columns["reputation_value"], today.price)
    return effects._replace(
        **{
            name: getattr(effects, name) * (judged / found[question].clip(1e-9)).clip(0.5, 2)
            for question, name in JUDGED.items()
            if (judged := getattr(answers, question)) and not answers.is_measured(name)
        }
    )


def _as_index(multipliers: Floats) -> tuple[float, ...]:
    """Its shortest cycle. A long one is in thousandths, which make a short link."""
    entries = [
        significant(value, _DIGITS) if value > 1e-12 else 0.0
        for value in multipliers.clip(max=limits.MAX_INDEX).tolist()
    ]
    length = next(n for n in range(1, len(entries) + 1) if entries[n:] == entries[:-n])
    cycle = [
        round(entry, 3) if length > _SHORT_CYCLE and entry >= _ROUNDABLE else entry
        for entry in entries[:length]
    ]
    return () if cycle == [1] else tuple(cycle)


def judgements_in(scenario: Scenario) -> dict[str, float]:
    """The three judgements, as the scenario has them in its first open period."""
    first = next((t for t, busy in enumerate(scenario.market_index) if busy), 0)
    market = Market.of(replace(scenario, periods=min(first + 1, limits.MAX_PERIODS))).at(-1)
    found = short_run_effects(market, np.array([scenario.reputation_value]), scenario.price)
    return {name: float(value[0]) for name, value in found.items()}
