"""How our numbers compare with the paper's."""

import pandas as pd

from wom_core.model.outcome import simulate
from wom_core.model.parameters import PARAMETERS
from wom_core.paper.experiments import Experiment, Version, experiments
from wom_core.paper.tables import DIFFERS, SAME, SHORT, TIE
from wom_core.theory.bands import OMEGAS
from wom_ui.explore.states.bands import STATE_NAMES
from wom_ui.explore.states.words import as_a_set
from wom_ui.kit.text import amount, number, percent

WHY_TWO_VERSIONS = (
    "The paper prints its parameters to two decimals, and this model is sensitive enough for the "
    "rounding to show: ad levels, above all, are raised to the power α. "
    "The recovered ones lie within that rounding. They are this project's fit "
    "to the published results, not the authors' own values."
)
ABOUT = {
    "recovered": "Those are our fit within the paper's rounding, not the authors' values.",
    "printed": "A difference comes from rounding them to two decimals, and is no fault in the "
    "results.",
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
    sentences = [
        f"**Both firms' plans are the same in {counts.get(SAME, 0)} of the {len(compared)} rows** "
        f"of Appendix {experiment.appendix}."
    ]
    if TIE in counts:
        sentences.append(f"In {counts[TIE]}, the paper's plan is another that earns the same.")
    if SHORT in counts:
        sentences.append(
            f"In {counts[SHORT]}, the paper's row is a period short, and otherwise agrees."
        )
    if DIFFERS in counts:
        most = percent(compared["profit_differs_by_%"].max())
        sentences.append(f"They differ in {counts[DIFFERS]}, by {most} of the profit at most.")
    if "Ω_here" in compared:
        sentences.append(
            f"Ω is the same in {(compared['Ω_here'] == compared['Ω_in_the_paper']).sum()}."
        )
    return " ".join(sentences)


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


def spikes(ours: pd.DataFrame, experiment: Experiment, version: Version) -> str:
    """For Figure 8, if the aware firm comes back in between points at which it stays out."""
    if experiment.varied != "wom_weight":
        return ""
    back_in = ours[(ours["aware_profit"] <= 0).cummax() & (ours["aware_profit"] > 0)]
    if back_in.empty:
        return ""
    weights, best = back_in["wom_weight"], back_in.loc[back_in["aware_profit"].idxmax()]
    nearby = (experiment.scenario(best["wom_weight"] + side, version) for side in (-0.001, 0.001))
    kept = max(simulate(scenario, best["aware_plan"]).profit for scenario in nearby)
    return (
        f"**The spikes from w = {weights.min():.2f} to {weights.max():.2f} are real, but no firm "
        "could count on them.** Word of mouth is so strong there that each swing of reputation "
        "sets off a larger one, until customers stop coming. At a few exact values of w, a precise "
        "sequence of ads holds the swings down for long enough to profit. The best one here earns "
        f"{amount(best['aware_profit'])}, and with w off by 0.001 it "
        f"{'loses at least' if kept < 0 else 'earns at most'} {amount(abs(kept))}. None of the "
        "paper's points falls on a spike, and a finer grid finds more."
    )


def parts(table: pd.DataFrame) -> str:
    """What the gap between the firms is made of, summed over the rows of `split_of`."""
    aware, between, naive = table[["aware_profit", "far_sighted_profit", "naive_profit"]].sum()
    if aware <= naive:
        return ""
    share = 100 * (aware - between) / (aware - naive)
    if share >= 99.95:
        return "By our split, the gap between the firms is all due to knowing word of mouth."
    return (
        f"By our split, knowing word of mouth makes {percent(share)} of the gap between the firms, "
        "and looking ahead the rest."
    )


def cycle_agreement(compared: pd.DataFrame, version: str) -> str:
    gap = compared["difference"].max()
    return (
        f"With the {version} parameters, **the largest difference from the published reputations "
        f"is {number(gap, 2) if gap >= 1e-4 else 'under 0.0001'}**, on a scale from 0 to 1."
    )
