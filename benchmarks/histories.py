"""Seeded histories whose truth is known. They come from the reference model, not the app's."""

from dataclasses import replace
from typing import Any

import numpy as np

from benchmarks import reference
from wom_core import Scenario
from wom_core.business import timeline
from wom_core.business.fit.simulated_history import EXAMPLE
from wom_core.business.history.record import History
from wom_core.business.timeline import Unit
from wom_core.model.arrays import Floats

_MONDAY = np.datetime64("2023-01-02T00:00")


def truth(random: np.random.Generator) -> Scenario:
    return replace(
        EXAMPLE,
        wom_weight=random.uniform(0.1, 0.9),
        ad_resistance=random.uniform(1, 6),
        initial_reputation=random.uniform(0.4, 0.9),
        reputation_value=random.uniform(35, 70),
    )


def numbered(demand: Floats, served: Floats, level: Floats | None = None) -> History:
    return History([str(n + 1) for n in range(len(demand))], demand, served, level)


def seasonal(
    seed: int,
    constant: bool = False,
    fill_matters: bool = True,
    with_dates: bool = True,
    rows: int = 104,
) -> tuple[Scenario, History]:
    """Weeks with a 25 % season, growth of up to 20 % a year, a level that wanders by 1 % a week,
    3 % noise and a satisfaction from 0.75 to 1."""
    random = np.random.default_rng([2026, seed])
    s = replace(truth(random), satisfaction=random.uniform(0.75, 1), capacity=None)
    years = np.arange(rows) / 52
    season = 1 + 0.25 * np.sin(2 * np.pi * (years + random.random()))
    growth = (1 + random.uniform(0, 0.2)) ** np.minimum(years, 2)
    busy = season * growth * np.exp(random.normal(0, 0.01, rows).cumsum())
    busy *= 1 + 0.03 * random.standard_normal(rows)
    usual = s.market_size * (1 - s.purchase_threshold / s.satisfaction)
    capacity = usual * random.uniform(0.5, 1.2, rows)
    if constant:
        capacity = np.full(rows, usual * random.uniform(0.7, 1))
    level = random.uniform(0.1, 0.8, rows).round(2)

    reputation, demand = np.array(s.initial_reputation), np.zeros(rows)
    for t in range(rows):
        lifted = reputation + (1 - reputation) * level[t] ** s.ad_resistance
        demand[t] = s.market_size * busy[t] * max(0, 1 - s.purchase_threshold / lifted)
        now = replace(s, market_index=(busy[t],))
        if fill_matters:
            now = replace(now, capacity=1, capacity_index=(capacity[t],))
        reputation = reference.period(now, reputation, level[t])[1]
    history = numbered(demand.round(), np.minimum(demand, capacity).round(), level)
    starts = _MONDAY + np.arange(rows) * np.timedelta64(7, "D")
    return s, replace(history, unit="week", starts=starts) if with_dates else history


def weekday_alone(seed: int) -> History:
    """Eight to sixteen weeks of days against one capacity. Spend follows the weekday's usual
    demand for even seeds, and the day's own demand for odd ones."""
    random = np.random.default_rng([2027, seed])
    days = 7 * int(random.integers(8, 17))
    usual = np.resize(200 * random.lognormal(0, 0.3, 7), days)
    demand = (usual * random.lognormal(0, 0.04, days)).round()
    spend = (demand if seed % 2 else usual) * random.lognormal(0, random.uniform(0.02, 0.15), days)
    served = np.minimum(demand, np.median(demand).round())
    starts = _MONDAY + np.arange(days) * np.timedelta64(1, "D")
    return replace(numbered(demand, served, 0.8 * spend / spend.max()), unit="day", starts=starts)


def pure_noise(seed: int, rows: int = 52) -> History:
    """Demand that depends on nothing, against a varied capacity."""
    random = np.random.default_rng(seed)
    demand = 500 * random.lognormal(0, 0.15, rows)
    served = np.minimum(demand, random.uniform(300, 600, rows))
    return numbered(demand, served, random.uniform(0.1, 0.8, rows))


def dated(demand: Floats, unit: Unit, first: str = "2023-01-02", **more: Any) -> History:
    """All are served, unless `more` says otherwise."""
    starts = timeline.stepped(np.datetime64(first, "m"), unit, np.arange(len(demand)))
    return replace(
        History(timeline.labels(starts, unit), demand, demand), unit=unit, starts=starts, **more
    )


def one_shock(seed: int) -> History:
    """No lever has any effect. Once, demand falls by 25 to 90 % or rises by up to 150 %, for up to
    a sixth of the history. It comes back at once, slowly, or in part. The share served moves with
    it, and spend and price may, for that time or for good."""
    random = np.random.default_rng([2028, seed])
    shapes: tuple[tuple[Unit, int], ...] = (
        ("month", 60),
        ("week", 104),
        ("week", 52),
        ("day", 210),
    )
    unit, rows = shapes[seed % len(shapes)]
    since = np.arange(rows) - random.integers(rows // 8, rows - 3)
    length, recovery = random.integers(1, rows // 6), random.uniform(0.1, rows / 12)
    during = (since >= 0) * np.exp(-(since - length + 1).clip(0) / recovery)
    size = -random.uniform(0.3, 2.3) if random.random() < 0.75 else random.uniform(0.3, 0.9)
    logs = size * np.maximum(during, (since >= 0) * random.choice([0, 0.2]))
    logs += random.normal(0, random.uniform(0, 0.015), rows).cumsum()
    logs += random.uniform(0, 0.2) * np.sin(2 * np.pi * np.arange(rows) / timeline.IN_A_YEAR[unit])
    demand = random.poisson(800 * np.exp(logs + random.normal(0, 0.04, rows))).astype(float)

    def moved() -> Floats:
        """With the shock, a period before it, from then on, or not at all."""
        return random.choice(np.array([during, np.append(during[1:], 0), since >= 0, 0 * during]))

    fill = random.uniform(0.88, 0.96, rows) * (1 - random.uniform(0.05, 0.5) * moved())
    spend = random.uniform(0.2, 0.4, rows) * (1 + np.sign(size) * random.uniform(0.5, 1) * moved())
    price = 20 * (1 - np.sign(size) * 0.1 * moved()) * random.choice([0.98, 1, 1.02], rows)
    return dated(demand, unit, served=(demand * fill).round(), ad_level=spend, price=price)
