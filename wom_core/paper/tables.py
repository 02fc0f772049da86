"""The plans, switching points and sets Ω in the paper's appendices, beside ours."""

import json
import math
import re
from functools import cache
from importlib.resources import files
from typing import Any

import pandas as pd

from wom_core.model.outcome import Outcome, simulate
from wom_core.model.plans import compress, switching_points
from wom_core.paper.experiments import Experiment, Version, experiments
from wom_core.progress import Progress, silent
from wom_core.solver.solve import solve_many
from wom_core.theory.bands import state_bands

# How a published plan stands to ours, from best to worst.
SAME, TIE, SHORT, DIFFERS = "same", "earns the same", "a period short", "differs"
_ORDER = (SAME, TIE, SHORT, DIFFERS)


@cache
def published_rows(name: str) -> list[dict[str, Any]]:
    return json.loads((files("wom_core.paper") / "tables.json").read_text(encoding="utf-8"))[name]


def table_comparison(name: str, version: Version, progress: Progress = silent) -> pd.DataFrame:
    return compared(experiments()[name], version, progress)


def compared(experiment: Experiment, version: Version, progress: Progress = silent) -> pd.DataFrame:
    """A row for each that the paper prints. `plans` is the worse of the two firms' comparisons."""
    published = published_rows(experiment.name)
    values = [row.get("charted", row["value"]) for row in published]
    results = solve_many(
        [experiment.scenario(value, version) for value in values], progress=progress
    )
    rows = []
    for value, theirs, result in zip(values, published, results, strict=True):
        row: dict[str, Any] = {experiment.varied: value}
        standings, shortfall = [], 0.0
        for firm in ("aware", "naive"):
            ours: Outcome = getattr(result, firm)
            plans = [_spelled(plan) for plan in theirs[firm]]
            standing, nearest = _standing(ours, plans)
            standings.append(standing)
            if standing == DIFFERS:
                shortfall = max(shortfall, _shortfall(ours, nearest))
            row[f"{firm}_in_the_paper"] = _as_tabled(nearest, firm, "states" in theirs)
            row[f"{firm}_here"] = _as_tabled(ours.plan * ours.operates, firm, "states" in theirs)
        if "states" in theirs:
            row |= {
                "Ω_in_the_paper": theirs["states"],
                "Ω_here": state_bands(result.scenario).states,
            }
        rows.append(
            row | {"plans": max(standings, key=_ORDER.index), "profit_differs_by_%": shortfall}
        )
    return pd.DataFrame(rows)


def _spelled(plan: str) -> str:
    return "".join(level * int(count or 1) for count, level in re.findall(r"(\d*)([HL])", plan))


def _standing(ours: Outcome, theirs: list[str]) -> tuple[str, str]:
    """And the published plan that it goes by, where the paper lists several."""
    if not theirs or not ours.operates:
        return (DIFFERS if theirs or ours.operates else SAME), "".join(theirs[:1])

    def ties(plan: str) -> bool:
        return math.isclose(simulate(ours.scenario, plan).profit, ours.profit, rel_tol=1e-9)

    def standing(plan: str) -> str:
        if len(plan) == len(ours.plan) - 1:
            return SHORT if any(ties(plan + level) for level in "LH") else DIFFERS
        return SAME if plan == ours.plan else TIE if ties(plan) else DIFFERS

    return min(((standing(plan), plan) for plan in theirs), key=lambda own: _ORDER.index(own[0]))


def _shortfall(ours: Outcome, theirs: str) -> float:
    """Between the two plans' profits here, in per cent of the larger."""
    plan = theirs.ljust(len(ours.plan), "L")
    other = simulate(ours.scenario, plan).earned if theirs else 0.0
    return 100 * abs(ours.earned - other) / max(ours.earned, other, 1e-9)


def _as_tabled(plan: str, firm: str, as_a_sequence: bool) -> str:
    """Under variable capacity the paper gives switching points."""
    if not plan or as_a_sequence:
        return compress(plan) or "stays out"
    points = switching_points(plan, plan)._asdict()
    own = {name: at for name, at in points.items() if at and (name == "sp0") == (firm == "aware")}
    if len(set(plan)) == 1:
        return f"always {plan[0]}"
    return ", ".join(f"{name.upper()} = {at}" for name, at in own.items())
