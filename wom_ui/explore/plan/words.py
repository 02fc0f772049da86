"""What to do, what it earns, and what ignoring word of mouth costs."""

from wom_core.business.record import Business
from wom_core.model.outcome import Result
from wom_core.model.parameters import INDEXES, PARAMETERS
from wom_core.model.scenario import Scenario, nobody_buys
from wom_core.paper.preset_menu import PRESETS
from wom_ui.kit.text import Number, amount, counted, number, percent, plan_in_words

TWO_FIRMS = "The aware firm plans ahead; the naive firm looks at one period only."
NOT_THE_ADVICE = (
    "This plan takes every input as exact, and chooses only when to advertise. The advice allows "
    "for your uncertainty, and can differ. **See the advice**"
)
AWARE_HELP = "The aware firm plans for how today's service changes tomorrow's reputation."
NAIVE_HELP = "The naive firm picks whatever earns most in the current period."
VOI_HELP = "The share of the aware firm's profit that the naive firm misses. A loss counts as 0."


def example(scenario: Scenario) -> str:
    """Opens the answer, where the scenario is one of the made-up ones."""
    name = next((name for name, preset in PRESETS.items() if preset == scenario), "")
    kind, _, made_up = name.partition(" (illustration")
    return f"*Example: {kind.lower()}.* " if made_up else ""


def recommendation(result: Result) -> str:
    s, aware = result.scenario, result.aware
    if fault := nobody_buys(s):
        return f"**Stay out.** {fault}"
    if not aware.operates:
        best = "the best plan" if result.proven_optimal else "the best plan found"
        outcome = f"lose {amount(-aware.profit)}" if aware.profit else "earn nothing"
        return (
            f"**Stay out of this market.** Even {best} would {outcome} over "
            f"{counted(s.periods, 'period')}. The charts show what entering would look like."
        )
    capacity = " Match capacity to demand." if s.capacity is None else ""
    return (
        f"**Advertise {plan_in_words(aware.plan)}.{capacity}** That earns "
        f"**{amount(aware.profit)}** over {counted(s.periods, 'period')}. {_naive_cost(result)}"
    )


def _naive_cost(result: Result) -> str:
    naive = result.naive
    if not naive.operates:
        loss = f"lose {amount(-naive.profit)}" if naive.profit else "earn nothing"
        return (
            f"A naive firm, which ignores word of mouth, would {loss}, so it stays out and misses "
            "it all."
        )
    if result.voi_percent < 1e-9:
        return "Here, ignoring word of mouth costs nothing."
    gap = amount(result.aware.profit - naive.profit)
    return f"A naive firm, which ignores word of mouth, earns **{gap} less**."


def in_their_terms(business: Business) -> str:
    """What high and low cost, and what a period is; nothing for a bare scenario."""
    s = business.scenario
    high, low = (business.terms.about(s.ad_cost * level) for level in (s.ad_high, s.ad_low))
    spends = f"High is {high} on ads in a period, and low is {low}. " if business.today else ""
    return (spends + business.terms.in_words).strip()


def headline(
    result: Result, baseline: Result | None = None, is_fragile: bool = False
) -> list[Number]:
    def profit(firm: str, explanation: str) -> Number:
        now = getattr(result, firm).earned
        change = _signed(now - getattr(baseline or result, firm).earned)
        return Number(
            f"{firm.capitalize()} firm's profit",
            amount(now) if now else "0 (stays out)",
            explanation,
            change,
        )

    proof = ["Best found", "The search stopped before it could rule out every other plan."]
    if nobody_buys(result.scenario):
        proof = ["Stay out", "No plan brings a customer."]
    elif result.proven_optimal:
        proof = ["Proven best", "No other advertising plan earns more, if every input is exact."]
    if is_fragile:
        proof[0] = f"{'Proven' if result.proven_optimal else 'Best found'}, but fragile"
    points = _signed(round(result.voi_percent - (baseline or result).voi_percent, 1), " points")
    return [
        profit("aware", AWARE_HELP),
        profit("naive", NAIVE_HELP),
        Number("Value of information", percent(result.voi_percent), VOI_HELP, points),
        Number("Plan, for exact inputs", proof[0], proof[1]),
    ]


def _signed(change: float, unit: str = "") -> str | None:
    size = amount(abs(change))
    return None if size == "0" else f"{'+' if change > 0 else '-'}{size}{unit}"


def gap_left(result: Result) -> str:
    """Nothing for a proven plan."""
    if result.proven_optimal:
        return ""
    return (
        "This is the best plan found, not a proven best. No plan can earn more than "
        f"{amount(result.upper_bound)}, which is "
        f"{amount(result.upper_bound - result.aware.profit)} above it."
    )


def against_baseline(result: Result, baseline: Result) -> str:
    before, after = vars(baseline.scenario), vars(result.scenario)
    changes = [
        f"{described.words.lower()} {number(before[name], 6)} → {number(after[name], 6)}"
        for name, described in PARAMETERS.items()
        if before[name] != after[name]
    ]
    changes += [f"a new {i.words.lower()}" for n, i in INDEXES.items() if before[n] != after[n]]
    if not changes:
        return "**This scenario is pinned as the baseline.** Change an input to compare."
    plan = "unchanged" if result.aware.plan == baseline.aware.plan else "different"
    found = "" if baseline.proven_optimal else " The baseline's plan is the best found."
    return f"**Since the baseline:** {', '.join(changes)}. The plan is {plan}.{found}"
