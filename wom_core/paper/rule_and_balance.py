"""Two findings of ours in the study: what a simple rule earns, and where word of mouth matters."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from wom_core.model.batches import batches
from wom_core.model.period_step import Market
from wom_core.model.scenario import Scenario
from wom_core.paper.findings import Estimate, Resampled, estimate
from wom_core.paper.split import NOTABLE
from wom_core.solver.simple_rule import best_rule_profits
from wom_core.theory.balance import balances

ENOUGH = 99  # per cent of the best plan's profit
MUCH = 5  # points of VoI
BALANCES = {
    "none": "No balance over capacity",
    "stable": "A stable balance",
    "unstable": "An unstable balance",
}


def rule_and_balance(scenarios: Sequence[Scenario]) -> pd.DataFrame:
    """A row a scenario: the best simple rule's profit, and a key of BALANCES."""
    profits = np.zeros(len(scenarios))
    for places in batches(scenarios):
        alike = [scenarios[place] for place in places]
        profits[places] = best_rule_profits(Market.of(*alike), alike[0].periods)
    kinds = [
        ("stable" if at.stable else "unstable") if at else "none" for at in balances(scenarios)
    ]
    return pd.DataFrame({"rule_profit": profits.clip(0), "balance": kinds})


class RuleFinding(NamedTuple):
    """In per cent, among the instances with a VoI above NOTABLE."""

    earns_enough: Estimate  # of those instances
    gap_closed: Estimate  # of the gap between the naive and the aware firm, in the mean


def rule_finding(data: Resampled) -> RuleFinding:
    rule, aware, naive = (data.rows[f"{name}_profit"] for name in ("rule", "aware", "naive"))
    matters = data.voi > NOTABLE
    return RuleFinding(
        estimate(100 * data.mean(rule >= ENOUGH / 100 * aware, matters)),
        estimate(100 * data.mean((rule - naive) / (aware - naive), matters)),
    )


class BalanceFinding(NamedTuple):
    """In per cent, for one kind of balance, among instances in which the aware firm profits."""

    instances: Estimate  # of all of them
    matters_much: Estimate  # of this kind's, with over MUCH points from word of mouth
    points: Estimate  # of all points from word of mouth


def balance_findings(constant: Resampled) -> dict[str, BalanceFinding]:
    part, profits = constant.rows["word_of_mouth_percent"], constant.operates
    total = constant.mean(part, profits)
    return {
        kind: BalanceFinding(
            estimate(100 * constant.mean(here, profits)),
            estimate(100 * constant.mean(part > MUCH, profits & here)),
            estimate(100 * constant.mean(part * here, profits) / np.where(total, total, np.nan)),
        )
        for kind in BALANCES
        for here in [constant.rows["balance"] == kind]
    }
