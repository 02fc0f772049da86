"""How our numbers compare with the paper's."""

from collections import Counter
from collections.abc import Sequence

import pandas as pd

from wom_core.paper.experiments import Experiment, experiments
from wom_core.paper.tables import DIFFERS, SAME, SHORT, TIE
from wom_core.paper.verdicts import LEVEL, Summary, Tested
from wom_core.parameters import PARAMETERS
from wom_core.theory.bands import OMEGAS
from wom_ui.explore.states.words import STATE_NAMES, as_a_set
from wom_ui.kit.text import Number, amount, counted, number, percent

WHY_TWO_VERSIONS = (
    "The paper prints its parameters to two decimals, and this model is sensitive enough for the "
    "rounding to show: ad levels, above all, are raised to the power α. "
    "The recovered ones lie within that rounding. They are this project's fit "
    "to the published results, not the authors' own values."
)


OUR_FIT = "Those are our fit within the paper's rounding, not the authors' values."
OUR_READING = (
    "**The readings are ours, and the authors might choose others.** Most of the paper's claims "
    "describe its examples, and we ask whether they hold on average. Markets are compared within a "
    "base scenario, where the aware firm profits. A claim agrees if the "
    f"{LEVEL}% interval of its figure is above 0, and disagrees if it is below. VoI is the value "
    "of "
    "information. SP0 is the aware firm's switch to low ads; SP1 and SP2 are the naive firm's to "
    "high, and back."
)
_SECTIONS = {
    "Section 5.1": "variable capacity",
    "Section 5.2": "constant capacity",
    "Section 5.3": "managerial insights",
    "Section 6": "conclusion",
}
NOTATION = (
    "2H-3L means two periods of high advertising, then three of low. SP0 is the aware firm's first "
    "low period. SP1 is where the naive firm turns to high, and SP2 where it turns back."
)
OMEGA = (
    "Ω is the set of states that a firm with a constant capacity can be in. Appendix F shows that "
    "it "
    "is one of these eleven, as long as somebody would buy. The states: "
    + "; ".join(f"**{state}** {meaning}" for state, meaning in STATE_NAMES.items())
    + "."
)


def titles() -> dict[str, str]:
    """Of the figures, in the paper's order."""
    named = {
        name: f"{e.figure or f'Appendix {e.appendix}'}: {e.title.lower()}"
        for name, e in experiments().items()
    }
    named["cycle"] = "Figure 6: a cycling reputation"
    return dict(sorted(named.items(), key=lambda pair: (pair[1][0] != "F", pair[1])))


def eleven_sets() -> pd.DataFrame:
    def row(states: str) -> tuple[str, str, str]:
        fills = (
            "Never"
            if "A" not in states
            else "Always"
            if set(states) <= set("ABD")
            else "With a good reputation"
        )
        none = (
            "Either way" if "F" in states else "With low ads" if set(states) & set("DE") else "No"
        )
        return as_a_set(states), fills, none

    columns = ["Ω", "Do high ads fill the capacity?", "Can a poor reputation mean no customers?"]
    return pd.DataFrame(map(row, OMEGAS), columns=columns)


def table_agreement(compared: pd.DataFrame, experiment: Experiment) -> str:
    counts = compared["plans"].value_counts()
    said = [
        f"**Both firms' plans are the same in {counts.get(SAME, 0)} of the {len(compared)} rows** "
        f"of Appendix {experiment.appendix}."
    ]
    if TIE in counts:
        said.append(f"In {counts[TIE]}, the paper's plan is another that earns the same.")
    if SHORT in counts:
        said.append(f"In {counts[SHORT]}, the paper's row is a period short, and otherwise agrees.")
    if DIFFERS in counts:
        most = percent(compared["profit_differs_by_%"].max())
        said.append(f"They differ in {counts[DIFFERS]}, by {most} of the profit at most.")
    if "Ω_here" in compared:
        said.append(f"Ω is the same in {(compared['Ω_here'] == compared['Ω_in_the_paper']).sum()}.")
    return " ".join(said)


def both_versions(experiment: Experiment) -> pd.DataFrame:
    rows = [
        (PARAMETERS[name].label, number(value, 7), number(experiment.recovered[name], 7))
        for name, value in experiment.printed.items()
    ]
    return pd.DataFrame(rows, columns=["Input", "Printed", "Recovered"])


def agreement(compared: pd.DataFrame, version: str) -> str:
    start = f"With the {version} parameters,"
    if "plans" in compared:
        same = (compared["plans"] == SAME).sum()
        return f"{start} **both firms' plans match in {same} of its {len(compared)} rows.**"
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
    verdicts = (
        f"Of the paper's {len(summary.claims)} claims as we read them, {_tally(summary.claims)}."
        if summary.is_full_size
        else "This run is smaller than the paper's, so it gives no verdict on its claims."
    )
    return (
        f"Across {summary.instances:,} instances, **the value of information moves most with "
        f"{leaders}**{', though others are close' if close else ''}. {verdicts}"
    )


def _tally(claims: Sequence[Tested]) -> str:
    counts = Counter(claim.verdict for claim in claims)
    return (
        f"this run agrees with {counts['agrees']}, disagrees with {counts['disagrees']} and gives "
        f"no verdict on {counts['unclear']}"
    )


def section(place: str, claims: Sequence[Tested]) -> str:
    has_verdicts = any(claim.verdict != "unclear" for claim in claims)
    about = _tally(claims) if has_verdicts else f"{len(claims)} claims, without a verdict"
    return f"{place}, {_SECTIONS[place]}: {about}"


def our_own(summary: Summary) -> str:
    """Only where this run bears it out."""
    with_f, without = summary.by_state_f
    if not with_f.low > without.high or summary.our_own.verdict == "disagrees":
        return ""
    return (
        "**A finding of ours, not the paper's.** Under constant capacity, the mean value of "
        f"information in this run is {with_f.value:.1f}% where state F can occur, in which no ad "
        f"brings a customer, and {without.value:.1f}% elsewhere."
    )


def study_numbers(summary: Summary) -> list[Number]:
    return [
        Number(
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


def claim_line(claim: Tested) -> str:
    verdict = "No verdict" if claim.withheld else claim.verdict.capitalize()
    value, low, high = claim.estimate
    evidence = (
        f"{claim.reading}: {number(value, 2)} ({number(low, 2)} to {number(high, 2)}), from "
        f"{counted(claim.bases, 'base scenario')}."
        if claim.bases
        else "This run has no instances to compare."
    )
    why = f" No verdict, as {claim.withheld}." if claim.withheld else ""
    return f"**{verdict}.** {claim.claim}  \n:small[{evidence}{why}]"
