"""What was earned so far, against the first plan and against carrying on."""

from dataclasses import replace

import numpy as np
import pandas as pd

from wom_core.business.beliefs.belief import belief_of
from wom_core.business.beliefs.learning import Levers, levers_in
from wom_core.business.planner.planning import Plan
from wom_core.business.planner.runs import CHOOSING_RUNS, Runs
from wom_core.model.arrays import Floats


def scoreboard(plan: Plan) -> pd.DataFrame:
    """A row a tracked period, with totals up to it. Closed and missing periods add nothing.

    `earned` is the sum of `profit`. `planned` is what the first plan promised before any figures
    came, and `carrying_on` what the set-up's levers would have earned with the same luck. Each of
    those two has a 90 % range, in `_low` and `_high`.
    """
    belief, business = plan.belief, plan.business
    assert business.adopted
    done, today, actuals = belief.done, belief.today, business.actuals
    served = belief.lessons.served if belief.lessons else np.zeros(0)
    served = np.array(
        [s if a.served is None else a.served for a, s in zip(actuals, served, strict=True)]
    )
    counts = np.array([bool(a.requests) or a.is_usual for a in actuals], dtype=bool)
    counts &= np.array([a.status != "closed" for a in actuals], dtype=bool)
    used = levers_in(actuals, today, belief.calendar)
    room = np.where(np.isfinite(used.capacity), used.capacity, served)
    costs = today.serving_cost * served + today.capacity_cost * room + used.ad_spend
    money = {"revenue": used.price * served, "costs": costs + (belief.answers.overheads or 0)}
    table = pd.DataFrame({"period": np.arange(1, done + 1), "date": business.terms.starts(done)})
    table = table.assign(**{name: np.where(counts, own, np.nan) for name, own in money.items()})
    table["profit"] = table["revenue"] - table["costs"]
    table["earned"] = earned = table["profit"].fillna(0).cumsum().to_numpy()

    totals = dict.fromkeys(("planned", "carrying_on"), np.zeros((0, 1)))
    if done:
        at_first = replace(belief_of(belief.answers, business.terms), calendar=belief.calendar)
        promised = Runs.of(at_first, CHOOSING_RUNS, done).path(
            business.adopted.first or plan.limits.today
        )
        added = _added(plan, used, np.where(counts, [a.requests or 0 for a in actuals], np.nan))
        totals["planned"] = (promised.profit * counts[:, None]).cumsum(axis=0)
        totals["carrying_on"] = earned[:, None] - (added * counts[:, None]).cumsum(axis=0)
    for name, runs in totals.items():
        table[name] = runs.mean(axis=1)
        for end, percentile in (("low", 5), ("high", 95)):
            table[f"{name}_{end}"] = np.percentile(runs, percentile, axis=1) if done else []
    return table


def _added(plan: Plan, used: Levers, requests: Floats) -> Floats:
    """By how much the levers used beat the set-up's, in each period and market."""
    sample = plan.belief.sample(CHOOSING_RUNS, 0.5)
    start = replace(sample, done=0, reputation=sample.first_reputation)
    runs = Runs(start, start.calendar.demand[: len(requests), None] * np.exp(start.level.mean))
    carried_on = Levers(*(own[:, 0, 0] for own in runs.levers([plan.limits.today])))
    # A period that was to be closed, but was not, is compared with itself.
    is_planned = start.calendar.open[: len(requests)] > 0
    is_alike = np.isfinite(used.capacity) == np.isfinite(carried_on.capacity)
    carried_on = Levers(*np.where(is_planned & is_alike, carried_on, used))
    both = Levers(*np.stack([used, carried_on], axis=-1)[..., None])
    return np.array([np.subtract(*period.profit) for _, period in runs.play(both, requests)])
