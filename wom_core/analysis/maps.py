"""Two parameters at once, and all parameters one at a time."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import product

import numpy as np
import pandas as pd

from wom_core.analysis.sweeps import evenly, natural_range, results_table, split_table
from wom_core.errors import InputError
from wom_core.model.outcome import Result
from wom_core.model.parameters import PARAMETERS, in_use
from wom_core.model.scenario import Scenario, changed, valid_range
from wom_core.progress import Progress, silent
from wom_core.solver.solve import solve_many

MAP_SIDE = 25


def grid(
    scenario: Scenario, axes: dict[str, Sequence[float]], progress: Progress = silent
) -> pd.DataFrame:
    """A row for each combination of values, leaving out those that are not valid together."""
    return scan(_combinations(scenario, axes), list(axes), progress)


def _combinations(scenario: Scenario, axes: Mapping[str, Sequence[float]]) -> list[Scenario]:
    scenarios = []
    for values in product(*axes.values()):
        with suppress(InputError):
            scenarios.append(changed(scenario, dict(zip(axes, values, strict=True))))
    return scenarios


def scan(scenarios: list[Scenario], names: Sequence[str], progress: Progress) -> pd.DataFrame:
    """A row a scenario, from a short search, with a column for each parameter in `names`."""
    return _table(solve_many(scenarios, "scan", progress), names)


def _table(results: list[Result], names: Sequence[str]) -> pd.DataFrame:
    inputs = {name: [getattr(result.scenario, name) for result in results] for name in names}
    return results_table(results).assign(**inputs)


def voi_map(scenario: Scenario, x: str, y: str, progress: Progress = silent) -> pd.DataFrame:
    """`grid` over two natural ranges, with `split_table` and `operates`: both, aware or neither."""
    axes = {n: evenly(n, *natural_range(scenario, n), MAP_SIDE).tolist() for n in (x, y)}
    results = solve_many(_combinations(scenario, axes), "scan", progress)
    table = _table(results, [x, y]).join(split_table(results))
    in_business = [table["naive_profit"] > 0, table["aware_profit"] > 0]
    return table.assign(operates=np.select(in_business, ["both", "aware"], "neither"))


def tornado(scenario: Scenario, change: float, progress: Progress = silent) -> pd.DataFrame:
    """Each parameter in use lowered and raised by the share `change`, as far as it stays valid.

    The first row, with no parameter, is the scenario as it is.
    """
    moves = [("", "as now", np.nan)]
    values = in_use(vars(scenario))
    for name, described in PARAMETERS.items():
        if (value := values.get(name)) is None:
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
