"""Solve every combination of the values of some inputs."""

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice, product
from typing import Any

import pandas as pd

from wom_core import limits
from wom_core.analysis.sweeps import results_table, values_of
from wom_core.errors import InputError
from wom_core.model.outcome import Result, with_far_sighted
from wom_core.model.parameters import FIELDS
from wom_core.model.plans import kind_of
from wom_core.model.scenario import Scenario, changed, valid_variants
from wom_core.progress import Progress, silent, within
from wom_core.solver.effort import Effort
from wom_core.solver.solve import solve_many
from wom_core.theory.balance import balances

_AT_ONCE = 4096  # combinations, so that memory does not grow with their number


def grid(
    scenario: Scenario,
    *,
    effort: Effort = "full",
    progress: Progress = silent,
    **inputs: Iterable[Any],
) -> pd.DataFrame:
    """A row for each valid combination: `grid(s, capacity=[200, 300], wom_weight=[0.2, 0.8])`.

    It has the inputs and the columns of `sweep`. `foresight` and `word_of_mouth` are the parts of
    the gap in money. `plan_kind` is stay out, never, early only, later only, pulsing or always.
    `stable` says whether the `balance` is, and is missing where there is none.
    `progress` is called with the share that is done.
    """
    axes = {name: values_of(name, values) for name, values in inputs.items()}
    count = math.prod(map(len, axes.values()))
    if not axes:
        raise InputError("Name the inputs to vary, as in grid(s, capacity=[200, 300]).")
    if count > limits.MAX_GRID_POINTS:
        raise InputError(
            f"A grid takes at most {limits.MAX_GRID_POINTS:,} combinations, and this has "
            f"{count:,}. Give fewer values."
        )
    variants, tables = valid_variants(scenario, axes), [_table([], axes)]
    while some := list(islice(variants, _AT_ONCE)):
        done = sum(map(len, tables))
        report = within(progress, done / count, (done + len(some)) / count)
        tables.append(_table(solve_many(some, effort, report), axes))
    if count and len(tables) == 1:  # then the first combination says what is wrong
        changed(scenario, dict(zip(axes, next(product(*axes.values())), strict=True)))
    progress(1)
    return pd.concat(tables[1:] or tables, ignore_index=True)


def _table(results: Sequence[Result], axes: Mapping[str, object]) -> pd.DataFrame:
    parts = [result.voi_parts for result in with_far_sighted(results)]
    found = balances([result.scenario for result in results])
    return results_table(results, [name for name in axes if name in FIELDS]).assign(
        foresight=[part["foresight"] for part in parts],
        word_of_mouth=[part["word_of_mouth"] for part in parts],
        plan_kind=[kind_of(r.aware.plan) if r.aware.operates else "stay out" for r in results],
        stable=pd.array([at and at.stable for at in found], dtype="boolean"),
    )
