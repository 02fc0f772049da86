"""The states and the naive firm's rule, in plain words."""

from collections import Counter

import numpy as np
import pandas as pd

from wom_core.analysis.sweeps import most_demand
from wom_core.model.outcome import Result
from wom_core.model.period_step import Market, naive_choice, step, word_of_mouth
from wom_core.model.plans import as_flags
from wom_core.model.scenario import Scenario
from wom_core.model.seasons import is_seasonal
from wom_core.theory.balance import balance, settles_from
from wom_core.theory.bands import StateBands, state_bands
from wom_core.theory.thresholds import naive_high_range, naive_thresholds
from wom_core.wording import counted, listed
from wom_ui.explore.states.bands import STATE_NAMES, THRESHOLD_NAMES, thresholds_of
from wom_ui.kit.text import amount, bullets, number, told_apart

NO_X = (
    "X1 and X2 mark where demand fills the capacity. With variable capacity the firm always "
    "matches demand, so they do not exist: only Y1 and Y2, where sales begin, are shown."
)


def as_a_set(states: str) -> str:
    return f"{{{', '.join(states)}}}"


def states_table(result: Result, bands: StateBands) -> pd.DataFrame:
    """Each period counts in its own state, which under a season may lie elsewhere."""
    table = pd.DataFrame(
        [
            (state, f"{low:.2f} to {high:.2f}", STATE_NAMES[state].capitalize())
            for state, low, high in bands.intervals
        ],
        columns=["State", "Reputation", "Means"],
    )
    for firm in ("aware", "naive"):
        path = enumerate(getattr(result, firm).table["reputation"], start=1)
        visits = Counter(state_bands(result.scenario, t).state_of(min(r, 1)) for t, r in path)
        table[f"{firm.capitalize()} firm's periods"] = [visits[state] for state in table["State"]]
    return table


def thresholds_table(scenario: Scenario, period: int) -> pd.DataFrame:
    rows = [
        (n, v, f"The reputation from which {THRESHOLD_NAMES[n]}.")
        for n, v in thresholds_of(state_bands(scenario, period)).items()
    ]
    rows += [
        (symbol, *threshold) for symbol, threshold in naive_thresholds(scenario, period).items()
    ]
    shown = [(symbol, number(value, 3), meaning) for symbol, value, meaning in rows]
    return pd.DataFrame(shown, columns=["Symbol", "Value", "Meaning"])


def definitions(bands: StateBands) -> str:
    """X1 to Y2, by what happens there."""
    if bands.states == "F":
        return "**Nobody comes here, whatever the reputation and the ads.**"
    levels = (("high", "2", bands.y2, bands.x2), ("low", "1", bands.y1, bands.x1))
    sentences = []
    for level, digit, start, full in levels:
        come = (
            f"start to come at a reputation of {start:.2f} (**Y{digit}**)"
            if start >= 0
            else f"come at any reputation (**Y{digit}** is below 0)"
        )
        fill = (
            ""
            if full is None
            else f", and never fill the capacity (**X{digit}** is above 1)"
            if full > 1
            else f", and fill the capacity from {full:.2f} (**X{digit}**)"
            if full >= 0
            else f", and always fill the capacity (**X{digit}** is below 0)"
        )
        sentences.append(f"With {level} ads, customers {come}{fill}.")
    return f"**Reputation decides what an ad can do.** {' '.join(sentences)}"


def about_the_balance(s: Scenario) -> str:
    """Whether reputation can settle, and if not, what would let it."""
    if is_seasonal(s):
        return "**A season has no single balance,** as each period moves reputation in its own way."
    if (found := balance(s)) is None:
        if s.capacity is None or ("A" not in state_bands(s).states and not s.unevenness):
            return "**Reputation can settle,** as no rush ever outgrows this firm's capacity."
        return (
            "**Low ads give this firm no balance over capacity.** With them, it cannot stay more "
            "than full for good."
        )
    at = f"With low ads, the full firm is in balance at a reputation of {found.reputation:.2f}"
    if found.stable:
        return f"**Reputation can settle.** {at}. A small swing round that dies away."
    remedies = [
        f"{words} {number(value)}"
        for words, value in (
            ("a capacity of", settles_from(s, "capacity", most_demand(s))),
            ("a word-of-mouth weight of", settles_from(s, "wom_weight", 0)),
        )
        if value is not None
    ]
    remedy = f" It could settle with **{listed(remedies, 'or')}**." if remedies else ""
    return (
        f"**Reputation cannot settle.** {at}. But a little more draws a rush, and those turned "
        "away cost more reputation than it took to draw them: each swing is "
        f"{number(-found.slope, 3)} times the last, the other way. That is how booms and "
        f"busts start.{remedy}"
    )


def about_the_picture(scenario: Scenario) -> str:
    marks = "Each mark under the bands is one period of a firm"
    marks += ", among those with this period's market." if is_seasonal(scenario) else "."
    if scenario.capacity is None:
        return f"{marks} {NO_X}"
    peaks = " As demand is uneven, so are some below it." if scenario.unevenness else ""
    return f"{marks} Customers above the capacity line are turned away.{peaks}"


def naive_rule(scenario: Scenario, period: int = 1) -> str:
    window = naive_high_range(scenario, period)
    who = f"In period {period}, the" if is_seasonal(scenario) else "The"
    if not window:
        return f"{who} naive firm never advertises high, as that never pays within the period."
    ends = told_apart(*window, most=6)
    between = f"between {ends[0]} and {ends[1]}" if ends else f"almost exactly {window[1]:.2f}"
    return (
        f"{who} naive firm advertises high whenever that pays within the period, which is when its "
        f"reputation is {between}."
    )


def aware_departures(result: Result) -> str:
    """Where the aware firm breaks the naive rule, and what that does to its next reputation."""
    market, is_high = Market.of(result.scenario), as_flags(result.aware.plan)
    path = enumerate(result.aware.table["reputation"])
    choices = [step(market.at(t), np.array([reputation])) for t, reputation in path]
    pays = np.array([naive_choice(both)[0] for both in choices])
    low, high = np.transpose([both.next_reputation[:, 0] for both in choices])
    lifted = np.array([both.lifted[1, 0] for both in choices])
    if_all_served = word_of_mouth(lifted, np.ones(()), market.memory, market.praise)
    backfires = (high < low) & (low <= if_all_served)
    waits, invests = pays & ~is_high, is_high & ~pays
    kinds = (
        (invests & (high > low), "pays for high ads {} to build its reputation for later."),
        (
            invests & backfires,
            "pays for high ads {} to cool its reputation: it draws more than it can serve, and "
            "turning them away leaves reputation lower than low ads would.",
        ),
        (
            invests & (high <= low) & ~backfires,
            "pays for high ads {} where that does not pay at once.",
        ),
        (
            waits & backfires,
            "passes up that quick gain {}, as it would have to turn more people away, and lose "
            "reputation.",
        ),
        (waits & ~backfires, "passes up that quick gain {}, to do better later."),
    )
    sentences = [
        words.format(f"in {counted(periods.sum(), 'period')}")
        for periods, words in kinds
        if periods.any()
    ]
    return f"The aware firm {' It also '.join(sentences) or 'finds no reason to do otherwise.'}"


def swings(result: Result) -> str:
    """If the naive firm booms and busts, and the aware firm is clearly steadier."""
    aware, naive = result.aware.table, result.naive.table
    steady, swinging = aware["reputation"], naive["reputation"]
    crowded = naive["demand"] > naive["capacity"]
    busts = crowded & (naive["demand"] < naive["capacity"]).shift(-1, fill_value=False)
    busts &= naive["next_reputation"] < swinging - 0.05
    is_steadier = np.ptp(swinging) >= 1.5 * np.ptp(steady)
    if busts.sum() < 2 or not is_steadier or not result.scenario.turnaway_weight:
        return ""
    return (
        f"The naive firm's reputation swings from {swinging.min():.2f} to {swinging.max():.2f}: a "
        "boom draws a crowd, those turned away talk, and the next period has empty places. The "
        f"aware firm's stays between {steady.min():.2f} and {steady.max():.2f}."
    )


def lead(result: Result) -> str:
    """By how much the aware firm wins, and for which of the two reasons."""
    if not result.aware.operates:
        return "Neither firm makes a profit here, so both stay out."
    if not wins(result):
        return "Both firms earn the same here."
    foresight, knowledge = result.voi_parts.values()
    naive = amount(result.naive.profit) if result.naive.operates else "nothing, as it stays out"
    highs = [firm.plan.count("H") for firm in (result.aware, result.naive)]
    earns = (
        f"With high ads in {counted(highs[0], 'period')} against {highs[1]}, the aware firm earns "
        f"{amount(result.aware.profit)}, and the naive firm {naive}."
    )
    if not knowledge:
        return f"{earns} Looking ahead explains all of that: knowing word of mouth adds nothing."
    if foresight <= 0:
        alone = f"do worse still, by {amount(-foresight)}" if foresight else "do no better"
        return (
            f"{earns} The lead comes from knowing word of mouth: a firm that only looked ahead "
            f"would {alone}."
        )
    return (
        f"{earns} Of that lead, {amount(foresight)} comes from looking ahead, and "
        f"{amount(knowledge)} from knowing word of mouth."
    )


def wins(result: Result) -> bool:
    return result.voi_percent >= 1e-6


def why(result: Result, period: int = 1) -> str:
    """What each firm goes by, what follows, and what it is worth."""
    ways = [naive_rule(result.scenario, period), aware_departures(result), swings(result)]
    return bullets(filter(None, [*ways, lead(result)]))


def about_thresholds(scenario: Scenario) -> str:
    note = "A reputation threshold below 0 is always passed; one above 1 is never reached."
    if scenario.capacity is None:
        return f"{note} {NO_X}"
    uneven = " The paper's thresholds for the naive firm assume even demand, and are left out."
    return note + uneven if scenario.unevenness else note


def switching(result: Result) -> str:
    sp0, sp1, sp2 = result.switching_points
    aware = "never advertises low" if sp0 is None else f"advertises low from period {sp0} (SP0)"
    moves = [f"to high in period {sp1} (SP1)"] if sp1 else []
    moves += [f"to low in period {sp2} (SP2)"] if sp2 else []
    naive = f"switches {' and '.join(moves)}" if moves else "never switches"
    return (
        "The only decision is when to stop advertising high. "
        f"The aware firm {aware}. The naive firm {naive}."
    )
