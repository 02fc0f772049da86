"""All parameters, changed one at a time."""

import numpy as np
import pandas as pd

from wom_core.analysis.sweeps import results_table
from wom_core.model.parameters import PARAMETERS, has_effect, in_use
from wom_core.model.scenario import Scenario, changed, valid_range
from wom_core.progress import Progress, silent
from wom_core.solver.solve import solve_many


def tornado(scenario: Scenario, change: float, progress: Progress = silent) -> pd.DataFrame:
    """Each parameter in use lowered and raised by the share `change`, as far as it stays valid.

    The first row, with no parameter, is the scenario as it is.
    """
    moves = [("", "as now", np.nan)]
    values = in_use(vars(scenario))
    for name, described in PARAMETERS.items():
        if (value := values.get(name)) is None or not has_effect(values, name):
            continue
        step = max(round(value * change), 1) if described.whole else value * change
        for side, moved in (("lower", value - step), ("higher", value + step)):
            moves.append((name, side, float(np.clip(moved, *valid_range(scenario, name)))))
    scenarios = [changed(scenario, {name: value} if name else {}) for name, _, value in moves]
    table = pd.DataFrame(moves, columns=["parameter", "side", "value"])
    return table.join(results_table(solve_many(scenarios, "quick", progress)))


def by_effect(table: pd.DataFrame, column: str) -> pd.Series:
    """For each parameter of a tornado, how far it moves `column` from now; the largest first."""
    moved = (table[column].iloc[1:] - table[column].iloc[0]).abs()
    return moved.groupby(table["parameter"]).max().sort_values(ascending=False, kind="stable")
