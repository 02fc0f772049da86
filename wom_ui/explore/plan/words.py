"""What to do, what it earns, and what the naive firm's gap is made of."""

from wom_core.business.record import Business
from wom_core.model.outcome import Result
from wom_core.model.parameters import INDEXES, PARAMETERS
from wom_core.model.presets import ILLUSTRATIONS
from wom_core.model.scenario import Scenario, nobody_buys
from wom_core.wording import counted
from wom_ui.kit.text import Number, amount, number, percent, plan_in_words

QUESTION = "How much should a firm advertise, when those it turns away tell others?"
TWO_FIRMS = (
    "The aware firm looks ahead and knows word of mouth; the naive firm looks at one period only."
)
GUIDE = """\
- **The loop.** Ads lift reputation, and reputation draws customers. Those beyond the capacity are
  turned away, and the share served moves the next period's reputation. The word-of-mouth weight (w)
  says how far.
- **The firms.** Each period, both choose high (H) or low (L) advertising. The naive firm takes what
  earns most in that period. The aware firm plans all periods together, and knows the loop. Its plan
  is *proven best* if no other can earn more with exactly these inputs.
- **The value of information** is the share of the aware firm's profit that the naive firm misses. A
  firm that would make a loss stays out, and earns 0.
- **Its two parts.** A far-sighted firm plans ahead, but as if w were 0. What it earns over the
  naive firm comes from *looking ahead*, and can be negative. What the aware firm earns over it
  comes from *knowing word of mouth*.
- **The bands** say what each ad level would do at that reputation. The States page draws where
  their edges come from.
"""
NOT_THE_ADVICE = (
    "These numbers differ from your business's plan. They rest on just one of the markets that it "
    "may be in, and leave out overheads and trials. **Back to your plan**"
)


def example(scenario: Scenario, dragged: str) -> str:
    """The name of the made-up scenario that this is, but for the dragged input; or nothing."""
    for name, preset in ILLUSTRATIONS.items():
        if vars(preset) | {dragged: getattr(scenario, dragged)} == vars(scenario):
            return f"Example: {name.partition(' (')[0].lower()}"
    return ""


def advice(result: Result) -> str:
    """What the aware firm does. The reason why the naive firm earns less can follow it."""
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
    same = " Here the naive firm earns just as much." if result.voi_percent < 1e-9 else ""
    return f"**Advertise {plan_in_words(aware.plan)}.{capacity}**{same}"


def recommendation(result: Result) -> str:
    """The advice with its figures, for where they do not stand beside it."""
    aware, naive = result.aware, result.naive
    if not aware.operates:
        return advice(result)
    earns = (
        f"The plan earns **{amount(aware.profit)}** over "
        f"{counted(result.scenario.periods, 'period')}."
    )
    if result.voi_percent < 1e-9:
        return f"{advice(result)} {earns}"
    loss = f"lose {amount(-naive.profit)}" if naive.profit else "earn nothing"
    cost = f"earns **{amount(aware.profit - naive.profit)} less**"
    parts = parts_of_the_gap(result)
    return (
        f"{advice(result)} {earns} A naive firm, which looks at one period only, "
        f"{cost if naive.operates else f'would {loss}, so it stays out and misses it all'}. "
        f"Of that gap, looking ahead makes {parts['foresight']}, and knowing word of mouth "
        f"{parts['word_of_mouth']}."
    )


def parts_of_the_gap(result: Result) -> dict[str, str]:
    return {name: amount(part) for name, part in result.voi_parts.items()}


def note(result: Result, business: Business, is_fragile: bool) -> str:
    """A few words on the first screen, for the weightiest of the notices below it."""
    notes = {
        "Not your business's plan": is_of_a_business(business),
        "Some inputs are unsure": business.warnings,
        "Nobody would buy": nobody_buys(result.scenario),
        "This plan is fragile": is_fragile,
        "Not proven best": not result.proven_optimal,
    }
    return next((text for text, applies in notes.items() if applies), "")


def is_of_a_business(business: Business) -> bool:
    return bool(business.today or business.caveats)


def in_their_terms(business: Business) -> str:
    """What high and low cost, and what a period is; nothing for a bare scenario."""
    s = business.scenario
    high, low = (business.terms.about(s.ad_cost * level) for level in (s.ad_high, s.ad_low))
    spends = f"High is {high} on ads in a period, and low is {low}. "
    return (spends * is_of_a_business(business) + business.terms.in_words).strip()


def headline(
    result: Result, baseline: Result | None = None, is_fragile: bool = False
) -> list[Number]:
    def profit(firm: str) -> Number:
        now = getattr(result, firm).earned
        change = _signed(now - getattr(baseline or result, firm).earned)
        shown = amount(now) if now else "0 (stays out)"
        return Number(f"{firm.capitalize()} firm's profit", shown, change=change)

    proof = "Proven best" if result.proven_optimal else "Best found"
    if nobody_buys(result.scenario):
        proof = "Stay out"
    elif is_fragile:
        proof = f"{proof.removesuffix(' best')}, but fragile"
    points = _signed(round(result.voi_percent - (baseline or result).voi_percent, 1), " points")
    return [
        profit("aware"),
        profit("naive"),
        Number("Value of information", percent(result.voi_percent), change=points),
        Number("Plan, for exact inputs", proof),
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
