"""How our numbers compare with the paper's."""

import pandas as pd

from wom_core.paper.claims import Claim, Summary
from wom_core.paper.experiments import Experiment
from wom_core.parameters import PARAMETERS
from wom_ui.kit.text import amount, number, percent

WHY_TWO_VERSIONS = (
    "The paper prints its parameters to two decimals, and this model is sensitive enough for the "
    "rounding to show: ad levels, above all, are raised to the power α. "
    "The recovered ones lie within that rounding. They are this project's fit "
    "to the published results, not the authors' own values."
)


RUN_LENGTH = "2H-3L means two periods of high advertising, then three of low."


def both_versions(experiment: Experiment) -> pd.DataFrame:
    rows = [
        (PARAMETERS[name].label, number(value, 7), number(experiment.recovered[name], 7))
        for name, value in experiment.printed.items()
    ]
    return pd.DataFrame(rows, columns=["Input", "Printed", "Recovered"])


def agreement(compared: pd.DataFrame, version: str) -> str:
    start = f"With the {version} parameters,"
    if "matches" in compared:
        return (
            f"{start} **both firms' plans match in {compared['matches'].sum()} of the table's "
            f"{len(compared)} rows.** The paper has no chart for this experiment."
        )
    gap, top = compared["difference"].max(), compared["published_aware"].max()
    return (
        f"{start} **the largest difference from the {len(compared)} published points is "
        f"{amount(gap) if gap >= 0.01 else 'under 0.01'}**, which is {percent(100 * gap / top)} "
        "of the highest profit."
    )


def cycle_agreement(compared: pd.DataFrame, version: str) -> str:
    gap = compared["difference"].max()
    return (
        f"With the {version} parameters, **the largest difference from the published reputations "
        f"is {number(gap, 2) if gap >= 1e-4 else 'under 0.0001'}**, on a scale from 0 to 1."
    )


def study_summary(summary: Summary) -> str:
    first, second = (PARAMETERS[f.swings.index[0]].noun for f in summary.findings.values())
    leaders = (
        f"{first}, under either kind of capacity"
        if first == second
        else f"{first} under variable capacity and {second} under constant"
    )
    close = any(
        f.swings["low"].iloc[0] < f.swings["high"].iloc[1] for f in summary.findings.values()
    )
    verdicts = [claim.verdict for claim in summary.claims]
    return (
        f"Across {summary.instances:,} instances, **the value of information moves most with "
        f"{leaders}**{', though others are close' if close else ''}. "
        f"This run agrees with {verdicts.count('agrees')} of the paper's "
        f"{len(verdicts)} claims, disagrees with {verdicts.count('disagrees')} and cannot decide "
        f"{verdicts.count('unclear')}."
    )


def study_numbers(summary: Summary) -> list[tuple[str, str, str | None]]:
    return [
        (
            f"{label}, {mode} capacity",
            percent(e.value) if pd.notna(e.value) else "no data",
            f"Among instances where the aware firm profits, which are "
            f"{percent(found.aware_operates)} of all. 95% interval: {e.low:.1f} to {e.high:.1f}.",
        )
        for label, field in (
            ("Mean value of information", "mean_voi"),
            ("Naive stays out", "naive_stays_out"),
        )
        for mode, found in summary.findings.items()
        for e in [getattr(found, field)]
    ]


def claim_line(claim: Claim) -> str:
    colour = {"agrees": "green", "disagrees": "red", "unclear": "gray"}[claim.verdict]
    (first, a), (second, b), gap = claim.larger, claim.smaller, claim.difference
    evidence = (
        f"{claim.measure}: {a:.1f} for {first}, against {b:.1f} for {second}. The difference's "
        f"95% interval is {gap.low:.1f} to {gap.high:.1f}."
        if pd.notna(gap.value)
        else "This run has no instances to compare."
    )
    return f":{colour}-badge[{claim.verdict.capitalize()}] **{claim.says}**  \n{evidence}"
