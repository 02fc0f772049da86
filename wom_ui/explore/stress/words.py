"""Which strategy to follow, and the feedback rule in words."""

from itertools import groupby

import pandas as pd

from wom_core.analysis.feedback_rule import FeedbackRule
from wom_core.analysis.stress_test import FRAGILE_ERROR, RUNS, StressTest, simple_form
from wom_core.analysis.uncertainty import EFFECTS
from wom_core.model.parameters import PARAMETERS
from wom_core.wording import listed
from wom_ui.kit.text import amount, number, percent, span

STRATEGIES = {"fixed": "Fixed plan", "rule": "Feedback rule", "naive": "Naive rule"}
EXPLAINED = (
    "The fixed plan is the aware firm's, set in advance. The feedback rule picks each period's "
    "advertising from the reputation that your requests and service imply. The naive rule picks "
    "what pays at once."
)
ONLY_TIMING = "All three keep the price, capacity and ad amounts."
_SLIVER = 0.01  # a stretch of reputation too narrow to put in words
_MOST_SENTENCES = 5


def fragile(lost: float) -> str:
    share = "all" if lost >= 1 else f"about {percent(100 * lost)}"
    return f"This plan is fragile: inputs off by {FRAGILE_ERROR:.0%} cost {share} of its profit."


def advice(test: StressTest) -> str:
    means, chosen = test.table["mean"], test.advice
    if means.max() <= 0:
        return (
            "**Stay out: with this uncertainty, no strategy makes a profit on average.** "
            f"The best mean is {amount(means.max())}."
        )
    others = [
        f"{amount(means[s])} for the {STRATEGIES[s].lower()}" for s in means.index if s != chosen
    ]
    reason = {
        "fixed": "Keep to the fixed plan: reacting to your reputation would add little or nothing.",
        "rule": "Follow the feedback rule, not the fixed plan.",
        "naive": "Follow the naive rule: here it does as well as any, and beats the fixed plan.",
    }[chosen]
    mean, losses = means[chosen], test.table["loss_percent"][chosen]
    cautions = [f"it makes a loss in {percent(losses)} of runs"] if losses >= 5 else []
    if mean < 0.75 * test.plan.profit:
        cautions.append(f"exact inputs would promise {amount(test.plan.profit)}")
    caution = f" Take care: {listed(cautions)}." if cautions else ""
    return (
        f"**{reason}** It earns **{amount(mean)}** on average, against {listed(others)}.{caution}"
    )


def comparison(test: StressTest) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Strategy": STRATEGIES[str(row.Index)],
            "Mean profit": f"{amount(row.mean)} ±\u00a0{amount(row.margin)}",
            "Bad case (1 in 20)": amount(row.bad_case),
            "Chance of a loss": percent(row.loss_percent),
        }
        for row in test.table.itertuples()
    )


def unsure_label(name: str, in_a_sentence: bool = False) -> str:
    if name in EFFECTS:
        return EFFECTS[name] if in_a_sentence else EFFECTS[name].capitalize()
    return PARAMETERS[name].noun if in_a_sentence else PARAMETERS[name].label


def method(test: StressTest) -> str:
    errors = [f"{unsure_label(n, True)} ±{number(100 * e, 3)}%" for n, e in test.uncertainty.errors]
    flexible = " Capacity follows actual demand." if test.plan.scenario.capacity is None else ""
    return (
        f"{RUNS:,} runs, the same for each strategy, and not those that the rule was built from. "
        f"Unsure: {listed(errors) if errors else 'nothing'}. Demand noise: "
        f"{number(100 * test.uncertainty.noise, 3)}%.{flexible} The ± on a mean is its 95% "
        f"interval. With exact inputs the fixed plan earns {amount(test.plan.profit)}."
    )


def _stretches(rule: FeedbackRule, period: int) -> tuple[tuple[float, float], ...]:
    """Where the rule says H, to two decimals, without slivers of either level."""
    joined: list[list[float]] = []
    for low, high in rule.high_ranges(period):
        if joined and low - joined[-1][1] < _SLIVER:
            joined[-1][1] = high
        else:
            joined.append([low, high])
    return tuple((round(a, 2), round(b, 2)) for a, b in joined if b - a >= _SLIVER)


def _when_high(stretches: tuple[tuple[float, float], ...]) -> str:
    if not stretches:
        return "advertise low"
    if stretches == ((0, 1),):
        return "advertise high"
    parts = [
        f"below {b:.2f}"
        if a == 0
        else f"above {a:.2f}"
        if b == 1
        else f"between {a:.2f} and {b:.2f}"
        for a, b in stretches
    ]
    return f"advertise high while reputation is {listed(parts, 'or')}"


def rule_in_words(test: StressTest) -> list[str]:
    """The feedback rule as a simple rule if it is nearly one, and otherwise period by period."""
    if simple := simple_form(test):
        words, earned = simple
        return [
            f"Roughly: **{words}.** Taken just so, that earns {amount(earned)} on average, "
            f"against {amount(test.table['mean']['rule'])} for the map."
        ]
    return rule_by_period(test.rule) or [
        "This rule is too intricate for a few sentences: use the map."
    ]


def rule_by_period(rule: FeedbackRule) -> list[str]:
    """A line for each run of periods with about one rule; none if it is not that simple."""
    runs: list[tuple[int, tuple[tuple[float, float], ...]]] = []
    for period in range(1, len(rule.high) + 1):
        now = _stretches(rule, period)
        runs.append((period, runs[-1][1] if runs and _alike(runs[-1][1], now) else now))
    lines = []
    for stretches, members in groupby(runs, key=lambda run: run[1]):
        periods = [period for period, _ in members]
        label = "Period" if len(periods) == 1 else "Periods"
        lines.append(f"{label} {span(periods[0], periods[-1])}: {_when_high(stretches)}.")
    simple = len(lines) <= _MOST_SENTENCES and all(len(run[1]) <= 2 for run in runs)
    return lines if simple else []


def _alike(one: tuple[tuple[float, float], ...], other: tuple[tuple[float, float], ...]) -> bool:
    ends = zip(sum(one, ()), sum(other, ()), strict=False)
    return len(one) == len(other) and all(abs(a - b) < 0.025 for a, b in ends)


def what_now(rule: FeedbackRule, period: int, reputation: float) -> str:
    level = "high" if rule.action(period, reputation) == "H" else "low"
    return (
        f"That implies a reputation of {reputation:.2f}: in period {period}, **advertise {level}.**"
    )
