"""Run the paper's study: base scenarios × 12 parameters × values, for each capacity mode."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from wom_core import limits
from wom_core.analysis.sweeps import results_table, split_table
from wom_core.errors import InputError
from wom_core.model.parameters import IN_PAPER, in_use
from wom_core.model.scenario import Scenario
from wom_core.paper.design import MODES, Mode, draw_base, draw_variants, varied_in
from wom_core.paper.measures import measures
from wom_core.paper.rule_and_balance import rule_and_balance
from wom_core.progress import Progress, silent
from wom_core.solver.solve import solve_many

_BASES_IN_A_CHUNK = 4


@dataclass(frozen=True)
class Design:
    """The defaults are the paper's size."""

    bases: int = 100
    values: int = 50
    seed: int = 0

    def __post_init__(self) -> None:
        for name, least, most in (
            ("bases", 2, limits.MAX_STUDY_BASES),
            ("values", 3, limits.MAX_STUDY_VALUES),
            ("seed", 0, limits.MAX_SEED),
        ):
            if not least <= getattr(self, name) <= most:
                raise InputError(f"{name} must be a whole number from {least} to {most:,}.", name)

    @property
    def instances(self) -> int:
        return sum(self.bases * len(varied_in(mode)) * self.values for mode in MODES)


QUICK = Design(bases=20, values=15)


def run_study(design: Design, workers: int = 1, progress: Progress = silent) -> pd.DataFrame:
    """A row an instance."""
    return pd.concat(study_chunks(design, workers, progress), ignore_index=True)


def study_chunks(design: Design, workers: int, progress: Progress) -> Iterator[pd.DataFrame]:
    """The rows in order, a few base scenarios at a time, on joblib's current back end."""
    from joblib import Parallel, delayed

    bases = range(design.bases)
    jobs = [
        delayed(_solve_chunk)(design, mode, bases[start : start + _BASES_IN_A_CHUNK])
        for start in bases[::_BASES_IN_A_CHUNK]
        for mode in MODES  # alternating, so that progress is even
    ]
    for done, chunk in enumerate(Parallel(n_jobs=workers, return_as="generator")(jobs), start=1):
        progress(done / len(jobs))
        yield chunk


def instances(design: Design, mode: Mode, base: int) -> list[tuple[str, Scenario]]:
    """One base scenario's instances. They have a seed of their own, so workers do not matter."""
    random = np.random.default_rng([design.seed, MODES.index(mode), base])
    scenario = draw_base(random, mode)
    return [
        (name, variant)
        for name in varied_in(mode)
        for variant in draw_variants(random, scenario, name, design.values)
    ]


def _solve_chunk(design: Design, mode: Mode, bases: range) -> pd.DataFrame:
    drawn = [(base, *instance) for base in bases for instance in instances(design, mode, base)]
    inputs = pd.DataFrame(
        {
            "mode": mode,
            "base": base,
            "varied": name,
            "value": float(getattr(s, name)),
            **in_use(vars(s)),
        }
        for base, name, s in drawn
    ).astype({name: float for name in IN_PAPER if not IN_PAPER[name].whole})
    results = solve_many(scenarios := [s for _, _, s in drawn])
    tables = [results_table(results), measures(results), split_table(results)]
    return inputs.join([*tables, rule_and_balance(scenarios)])
