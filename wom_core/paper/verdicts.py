"""A run of the study, summed up and held against the paper's claims."""

from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

from wom_core.paper.claims import CLAIMS, OUR_OWN, Claim, Data
from wom_core.paper.design import MODES, Mode
from wom_core.paper.findings import Estimate, Findings, Resampled, estimate, findings
from wom_core.paper.measures import MEASURES
from wom_core.paper.rule_and_balance import (
    BalanceFinding,
    RuleFinding,
    balance_findings,
    rule_finding,
)
from wom_core.paper.split import Split, splits
from wom_core.paper.study import Design

LEVEL = 99  # per cent; of so many claims, a few would pass a 95 % test by chance
LEAST_BASES = 20  # that a comparison rests on

SUMMARY_COLUMNS = [
    *("mode", "base", "varied", "value", "aware_profit", "naive_profit", "voi_percent"),
    *("states", "proven_optimal", "wom_weight", "capacity_cost", *MEASURES),
    *("foresight_percent", "word_of_mouth_percent", "rule_profit", "balance"),
]


class Tested(NamedTuple):
    place: str
    claim: str
    reading: str
    estimate: Estimate
    bases: int
    verdict: str  # "agrees", "disagrees" or "unclear"
    withheld: str  # why there is none, if that is not for the interval


def _tested(claim: Claim, data: Data, is_full_size: bool) -> Tested:
    samples, bases = claim.measure(data)
    found, verdict, withheld = estimate(samples, LEVEL), "unclear", ""
    if claim.kind == "share":
        withheld = "the paper gives no number"
    elif not is_full_size:
        withheld = "this run is smaller than the paper's"
    elif bases < LEAST_BASES:
        withheld = "too few base scenarios meet its conditions"
    elif claim.kind == "exists":
        verdict = "agrees" if found.value > 0 else "unclear"
    elif found.low > 0 or found.high < 0:
        verdict = "agrees" if found.low > 0 else "disagrees"
    return Tested(claim.place, claim.says, claim.reading, found, bases, verdict, withheld)


@dataclass(frozen=True)
class Summary:
    instances: int
    proven: int
    is_full_size: bool
    findings: dict[Mode, Findings]
    claims: list[Tested]
    our_own: Tested
    by_state_f: tuple[Estimate, Estimate]  # mean VoI under constant capacity, with F and without
    splits: dict[str, Split]
    rules: dict[Mode, RuleFinding]
    balances: dict[str, BalanceFinding]


def summarise(study: pd.DataFrame, design: Design) -> Summary:
    data = {mode: Resampled(study, mode) for mode in MODES}
    is_full_size = design.bases >= Design().bases and design.values >= Design().values
    constant = data["constant"]
    has_f = constant.rows["states"].str.endswith("F")
    with_f, without = (
        constant.mean(constant.voi, constant.operates & group) for group in (has_f, ~has_f)
    )
    return Summary(
        len(study),
        int(study["proven_optimal"].sum()),
        is_full_size,
        {mode: findings(rows) for mode, rows in data.items()},
        [_tested(claim, data, is_full_size) for claim in CLAIMS],
        _tested(OUR_OWN, data, is_full_size),
        (estimate(with_f), estimate(without)),
        splits(data),
        {mode: rule_finding(rows) for mode, rows in data.items()},
        balance_findings(constant),
    )
