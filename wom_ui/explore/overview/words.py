"""What to do, who the two firms are, what each earns, and what the gap is made of."""

import math

from wom_core.analysis.better_capacity import BetterCapacity
from wom_core.business.record import Business
from wom_core.model.arrays import Floats
from wom_core.model.outcome import Outcome, Result
from wom_core.model.parameters import INDEXES, PARAMETERS
from wom_core.model.period_step import Period
from wom_core.model.presets import ILLUSTRATIONS
from wom_core.model.scenario import Scenario, nobody_buys
from wom_core.solver.simple_rule import NEARLY, SimpleRule, share_in_words, share_of_best
from wom_core.wording import count, roughly
from wom_ui.kit.text import amount, number, percent, plan_in_words
from wom_ui.shell.sliders import MAIN

QUESTION = "When should a firm advertise?"
GUIDE = """\
- **The loop.** Ads lift reputation, and reputation draws customers. Those beyond the capacity are
  turned away, and the share served moves the next period's reputation. The word-of-mouth weight (w)
  says how far.
- **The firms.** Each period, both choose high (H) or low (L) advertising. The naive firm takes what
  earns most in that period. The aware firm plans all periods together, and knows the loop. Its plan
  is *proven best* if no other can earn more with exactly these inputs.
- **The rule** is the best of all that say "advertise high while reputation is below this, up to
  that period". It is fitted to exact inputs, so it is simple, and not sure to be safe. The Stress
  test page tries it with inputs that are off.
- **The value of information** is the share of the aware firm's profit that the naive firm misses. A
  firm that would make a loss stays out, and counts as earning 0.
- **Its two parts.** A far-sighted firm plans ahead, but as if w were 0. What it earns over the
  naive firm comes from *looking ahead*. What the aware firm earns over it comes from *knowing word
  of mouth*. Where looking ahead alone does harm, word of mouth makes all of the gap.
- **The bands** say what each ad level would do at that reputation. The States page draws where
  their edges come from.
"""
NOT_THE_ADVICE = (
    "These numbers differ from your business's plan. They rest on just one of the markets that it "
    "may be in, and leave out overheads and trials. **Back to your plan**"
)


def _apart_from_main(s: Scenario) -> tuple[object, ...]:
    return tuple(value for name, value in vars(s).items() if name not in MAIN)


_EXAMPLES = {
    _apart_from_main(preset): name.partition(" (")[0].lower()
    for name, preset in ILLUSTRATIONS.items()
}


def story(s: Scenario) -> str:
    """The business and its two managers. An example keeps its name as the main inputs move."""
    name = _EXAMPLES.get(_apart_from_main(s), "firm")
    firm = f"{'An' if name[0] in 'aeiou' else 'A'} {name.replace('cleaners', 'cleaning service')}"
    if s.capacity is None:
        room, talk = "can staff for any demand", "its customers tell others"
    else:
        room = f"has {count(s.capacity)} places a period"
        talk = "those it turns away tell others" if s.turnaway_weight else "its customers talk"
    return (
        f"{firm} {room}, and {talk if s.wom_weight else 'nobody talks about it'}. Its **aware** "
        "manager plans ahead, and its **naive** one buys ads whenever they pay at once."
    )


def is_worth_giving(rule: SimpleRule, result: Result) -> bool:
    return result.aware.operates and share_of_best(rule, result.aware.profit) >= NEARLY


def advice(result: Result, rule: SimpleRule, moral: str = "") -> str:
    """The first sentence, in bold, and what must be said beside it."""
    s, aware = result.scenario, result.aware
    if fault := nobody_buys(s):
        return f"**Stay out.** {fault}"
    best = "the best plan" if result.proven_optimal else "the best plan found"
    if not aware.operates:
        outcome = f"lose {amount(-aware.profit)}" if aware.profit else "earn nothing"
        return f"**Stay out of this market.** Even {best} would {outcome}."
    share = share_of_best(rule, aware.profit)
    earns = f"earns {share_in_words(share)} as much as {best}"
    if share < NEARLY:
        plan = plan_in_words(aware.plan)
        return f"**No simple rule does it here.** Advertise {plan}. The best rule {earns}."
    if rule.plan != aware.plan:
        moral = f"That {earns if share < 1 else f'earns as much as {best}'}, which is drawn here."
    capacity = " Match capacity to demand." if s.capacity is None else ""
    return f"**{rule}.{capacity}** {moral}".strip()


def figures(result: Result, baseline: Result | None, is_fragile: bool) -> dict[str, str]:
    """The headline figures, and any change since a baseline."""
    texts = {"voi": percent(result.voi_percent), **parts_of_the_gap(result)}
    for name in ("aware", "naive"):
        firm, before = getattr(result, name), getattr(baseline or result, name)
        change = _signed(firm.earned - before.earned)
        texts[name] = amount(firm.profit)
        texts[f"{name}_note"] = f"{change} stays out" if not firm.operates else change or "profit"
    points = round(result.voi_percent - (baseline or result).voi_percent, 1)
    proof = "Proven best" if result.proven_optimal else "Best found"
    return texts | {
        "voi_note": _signed(points, " points"),
        "proof": ""
        if nobody_buys(result.scenario)
        else proof + (", fragile" if is_fragile else ""),
        "far_sighted": amount(result.far_sighted.profit),
    }


def _signed(change: float, unit: str = "") -> str:
    size = amount(abs(change))
    return "" if size == "0" else f"{'+' if change > 0 else '−'}{size}{unit}"


def parts_of_the_gap(result: Result) -> dict[str, str]:
    """Looking ahead alone can do harm. Word of mouth then makes all of any gap that there is."""
    foresight, word_of_mouth = result.voi_parts.values()
    if min(foresight, word_of_mouth) < 0:
        gap = foresight + word_of_mouth
        foresight, word_of_mouth = (0, gap) if foresight < 0 else (gap, 0)
    return {"foresight": amount(foresight), "word_of_mouth": amount(word_of_mouth)}


def service(path: Period) -> str:
    served, lost = path.served.sum(), (path.demand - path.served).sum()
    if not path.demand.any():
        return "Nobody comes"
    return f"Serves {roughly(served)}, turns away {roughly(lost) if lost >= 0.005 else 'nobody'}"


def behind(yours: Outcome, result: Result) -> str:
    """The visitor's gap to the best. Past 25 periods, they may beat a plan that is not proven."""
    gap = result.aware.profit - yours.profit
    if abs(gap) <= 1e-9 * abs(yours.profit):
        return "(as the best)"
    return f"({amount(abs(gap))} {'behind' if gap > 0 else 'ahead'})"


def hint(yours: Outcome, gains: Floats, result: Result) -> str:
    """`gains` are those of flipping each period."""
    t, tie = int(gains.argmax()), 1e-9 * abs(yours.profit)
    if gains[t] > tie:
        level = "low" if yours.plan[t] == "H" else "high"
        return f"Going {level} in period {t + 1} gains most: {amount(gains[t])}."
    if yours.profit < result.aware.profit - tie:
        return "No single change gains. You need several at once."
    return "No plan earns more." if result.proven_optimal else "No single change gains."


def other_capacity(better: BetterCapacity | None) -> str:
    if not better:
        return ""
    return (
        f"**Capacity matters more than ads here:** {count(better.capacity)} places would earn "
        f"{amount(math.floor(better.profit))} or more."
    )


def note(result: Result, is_fragile: bool) -> str:
    """A few words on the first screen, for the weightiest of the notices below it."""
    notes = {
        "Nobody would buy": nobody_buys(result.scenario),
        "This plan is fragile": is_fragile,
        "Not proven best": not result.proven_optimal,
    }
    return next((text for text, applies in notes.items() if applies), "")


def note_on(business: Business) -> str:
    """As `note`, and before it."""
    if is_of_a_business(business):
        return "Not your business's plan"
    return "Some inputs are unsure" if business.warnings else ""


def is_of_a_business(business: Business) -> bool:
    return bool(business.today or business.caveats)


def in_their_terms(business: Business) -> str:
    """What high and low cost, and what a period is; nothing for a bare scenario."""
    s = business.scenario
    high, low = (business.terms.about(s.ad_cost * level) for level in (s.ad_high, s.ad_low))
    spends = f"High is {high} on ads in a period, and low is {low}."
    return f"{spends if is_of_a_business(business) else ''} {business.terms.in_words}".strip()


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
