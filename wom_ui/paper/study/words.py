"""What a run of the study shows, and what it says of the paper's claims."""

from collections import Counter
from collections.abc import Sequence

import pandas as pd

from wom_core.model.parameters import PARAMETERS
from wom_core.paper.findings import Estimate
from wom_core.paper.rule_and_balance import BALANCES, ENOUGH, MUCH
from wom_core.paper.split import GROUPS, NOTABLE
from wom_core.paper.verdicts import LEVEL, Summary, Tested
from wom_core.wording import counted
from wom_ui.kit.text import Number, number, percent

OUR_READING = (
    "**The readings are ours, and the authors might choose others.** Most of the paper's claims "
    "describe its examples, and we ask whether they hold on average. Markets are compared within a "
    "base scenario, where the aware firm profits. A claim agrees if the "
    f"{LEVEL}% interval of its figure is above 0, and disagrees if it is below. VoI is the value "
    "of "
    "information. SP0 is the aware firm's switch to low ads; SP1 and SP2 are the naive firm's to "
    "high, and back. Another seed can change a close verdict."
)
THEIR_LIMIT = "They hold for the paper's distributions of markets, and need not for a given one."
THE_SPLIT = (
    "The paper's naive firm lacks two things: it does not "
    "look ahead, and it does not know word of mouth. A far-sighted firm lacks only the second. "
    "What it earns over the naive firm is put down to looking ahead, and the rest to knowing word "
    "of mouth."
)
SPLIT_LIMITS = (
    "None of this changes the paper's figures. The split measures what *knowing* word of mouth "
    "adds, not how much word of mouth moves profit: all three firms live with it, and see the "
    "reputation that it leaves. The means depend on the paper's distributions, and in a single "
    "market either part can be the whole."
)
_SECTIONS = {
    "Section 5.1": "variable capacity",
    "Section 5.2": "constant capacity",
    "Section 5.3": "managerial insights",
    "Section 6": "conclusion",
}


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
        f"{leaders}**{', though others are close' if close else ''}. {_shares(summary)}{verdicts}"
    )


def _shares(summary: Summary) -> str:
    shares = {mode: summary.splits[mode].word_of_mouth_share for mode in summary.findings}
    if not all(share.value < 100 for share in shares.values()):  # also where there are no data
        return ""
    both = " and ".join(f"{_shown(share)} under {mode}" for mode, share in shares.items())
    return f"Knowing word of mouth makes up {both} capacity, and looking ahead the rest. "


def _shown(share: Estimate) -> str:
    value, low, high = share
    return "no data" if pd.isna(value) else f"{value:.0f}% ({low:.0f} to {high:.0f})"


def splits_table(summary: Summary) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Markets": GROUPS[group],
            "Word of mouth's share of the mean": _shown(split.word_of_mouth_share),
            f"How often it is the larger part, where VoI is above {NOTABLE}%": _shown(
                split.word_of_mouth_leads
            ),
        }
        for group, split in summary.splits.items()
    )


def about_the_rule(summary: Summary) -> str:
    constant, variable = summary.rules["constant"], summary.rules["variable"]
    verdict = "is usually" if constant.earns_enough.value > 50 else "can be"
    return (
        f"**A rule with two numbers {verdict} enough:** advertise high while reputation is below a "
        f"threshold, up to some period. Where VoI is above {NOTABLE}%, the best such rule earns at "
        f"least {ENOUGH}% of the best plan in {_shown(constant.earns_enough)} of markets with a "
        f"constant capacity, and in {_shown(variable.earns_enough)} with a variable one. Under "
        f"constant capacity it closes {_shown(constant.gap_closed)} of the gap in the mean. Each "
        "rule is fitted to exact inputs, so this says that the best plan is simple, and not that "
        "it is safe."
    )


def about_the_balance(summary: Summary) -> str:
    """It claims a concentration only where this run's intervals bear it out."""
    (_, matters, points), stable = summary.balances["unstable"], summary.balances["stable"]
    claim = (
        "Knowing word of mouth pays most where reputation cannot settle."
        if points.value > 50 and points.low > stable.points.high
        else "This run is too small to say whether word of mouth pays most where reputation "
        "cannot settle."
    )
    not_enough = (
        " An unstable balance is not enough, as the middle column shows."
        if matters.high < 50
        else ""
    )
    return (
        f"**{claim}** The balance is the reputation at which low ads leave a firm that is over "
        "capacity where it was. It is unstable if each rush costs more reputation than it took to "
        f"draw it.{not_enough}"
    )


def balances_table(summary: Summary) -> pd.DataFrame:
    headings = [
        "Share of markets",
        f"Word of mouth's part is over {MUCH} points of VoI in",
        "Share of all its points",
    ]
    rows = [(BALANCES[kind], *map(_shown, found)) for kind, found in summary.balances.items()]
    return pd.DataFrame(rows, columns=["Constant capacity", *headings])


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
        "Under constant capacity, the mean value of "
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
    verdict = f"No verdict, as {claim.withheld}" if claim.withheld else claim.verdict.capitalize()
    value, low, high = claim.estimate
    evidence = (
        f"{claim.reading}: {number(value, 2)} ({number(low, 2)} to {number(high, 2)}), from "
        f"{counted(claim.bases, 'base scenario')}."
        if claim.bases
        else "This run has no instances to compare."
    )
    return f"{claim.claim} **{verdict}.**  \n:small[{evidence}]"
