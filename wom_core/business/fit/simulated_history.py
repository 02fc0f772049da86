"""Simulated histories: the example on the page, and known truths for tests and benchmarks."""

import numpy as np
import pandas as pd

from wom_core.model.period_step import Market, columns_of, step
from wom_core.model.presets import RESTAURANT
from wom_core.model.scenario import Scenario, changed

EXAMPLE = changed(RESTAURANT, {"initial_reputation": 0.6, "wom_weight": 0.45})
TEMPLATE = "period,demand,served,ad_spend,price\n" + "".join(f"{n},,,,\n" for n in range(1, 27))


def simulated_history(
    truth: Scenario, rows: int, seed: int, noise: float = 0.03, price_range: float = 0.0
) -> pd.DataFrame:
    """Ad level, capacity and (by ± `price_range`) price are drawn anew for each period."""
    random, columns = np.random.default_rng(seed), columns_of([truth])
    most_demand = truth.market_size * (1 - truth.purchase_threshold)
    reputation, history = columns["initial_reputation"], []
    for period in range(1, rows + 1):
        chosen = {
            "ad_high": round(random.uniform(0.1, 0.8), 2),
            "capacity": round(most_demand * random.uniform(0.3, 0.9)),
            "price": round(truth.price * (1 + price_range * random.uniform(-1, 1)), 2),
        }
        market = Market.from_columns(columns | {n: np.array([float(v)]) for n, v in chosen.items()})
        now = step(market, reputation, np.array([True]), 1 + noise * random.standard_normal(1))
        history.append((period, now.demand[0], now.served[0], chosen["ad_high"], chosen["price"]))
        reputation = now.next_reputation
    table = pd.DataFrame(history, columns=["period", "demand", "served", "ad_level", "price"])
    return table.round({"demand": 0, "served": 0}).astype({"demand": int, "served": int})


def example_csv() -> bytes:
    table = simulated_history(EXAMPLE, 52, seed=1, price_range=0.1)
    title = "Simulated example: not a real firm\n"
    return (title + table.to_csv(index=False, lineterminator="\n")).encode()
