"""Why the two firms earn differently, worked out from their periods."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wom_core.model.arrays import Flags, Floats
from wom_core.model.outcome import Result, traces
from wom_core.model.period_step import Market, Period, naive_choice, step, word_of_mouth
from wom_core.model.plans import as_flags
from wom_core.model.scenario import Scenario
from wom_core.wording import counted, roughly
from wom_ui.kit.text import amount, percent

_MOST = 0.5  # of the gap, for one cause to be named as the cause
_TREADMILL = 3  # campaigns in a row, each of which leads to another
BUST = 0.2  # the least fall of reputation in one period that is called a bust


class Reason(NamedTuple):
    words: str
    moral: str = ""


def why_they_differ(result: Result, paths: Sequence[Period] = ()) -> Reason:
    """No words, where they do not. `paths` are the aware and the naive firm's, if at hand."""
    if not result.aware.operates:
        return Reason("")
    if result.voi_percent < 1e-9:
        return Reason("Here the naive firm earns just as much.")
    s = result.scenario
    aware, naive = paths or traces([(s, result.aware.plan), (s, result.naive.plan)])
    if late := _late_start(aware, naive):
        return Reason(late)

    spent = float(naive.spend.sum() - aware.spend.sum())
    served = float(aware.served.sum() - naive.served.sum())
    lost = float((naive.demand - naive.served).sum() - (aware.demand - aware.served).sum())
    serves = f"serves {roughly(abs(served))} {'fewer' if served > 0 else 'more'} customers"
    if abs(served) < max(0.005, min(1.5, aware.served.sum() / 100)):
        serves = "serves about as many customers"
    highs, best = (firm.plan.count("H") for firm in (result.naive, result.aware))
    goes = f"it goes high in {counted(highs, 'period')} instead of {best or 'none'}"
    if max(lost, served) >= 1 and _booms_and_busts(result, aware, naive):
        gain = (
            f"turns away {roughly(lost)} fewer" if lost >= 1 else f"serves {roughly(served)} more"
        )
        return Reason(
            "The naive firm booms and busts: it draws crowds that it must turn away, loses "
            "reputation for that, and pays for ads to recover. The aware firm stays steadier"
            f"{' on fewer ads' if highs > best else ''}, and {gain} customers."
        )
    if highs > best and (t := _treadmill(result, naive)) is not None:
        late = "starts late and " if aware.demand[0] > 0 and not naive.demand[0] else ""
        is_early = best and "LH" not in result.aware.plan
        return Reason(
            f"The naive firm {late}gets on a treadmill: ads draw {roughly(naive.demand[t])} for "
            f"{roughly(naive.capacity[t])} places, those turned away hurt its name, and so it "
            "needs ads again.",
            "Make your name early, and do not pay for crowds you cannot serve." if is_early else "",
        )
    if highs > best:
        outcome = f"turns away {roughly(lost)} more customers" if lost >= 1 else serves
        return Reason(
            f"The naive firm over-advertises: {goes}, spends {amount(spent)} more, and {outcome}."
        )
    if highs < best:
        goes = goes if highs else "it never goes high"
        return Reason(
            f"The naive firm advertises too little: {goes}, saves {amount(-spent)}, and {serves}."
        )
    return Reason(f"The naive firm advertises as much but at other times, and {serves}.")


def _treadmill(result: Result, naive: Period) -> int | None:
    """A period of the longest stretch, if it has three, in which each campaign leads to the next.

    It does so where those turned away lower the reputation, and the naive firm would have
    advertised low next if it had served them.
    """
    s, high = result.scenario, as_flags(result.naive.plan)
    harmed = high & (naive.next_reputation < naive.lifted) & (naive.demand - naive.served >= 1)
    if (leads_on := harmed[:-1] & high[1:]).sum() < _TREADMILL:
        return None
    after = Market.of(s).lean().at(np.arange(1, s.periods))
    leads_on &= ~naive_choice(step(after, _if_all_served(s, naive)[:-1]))
    edges = np.flatnonzero(np.diff(leads_on, prepend=False, append=False)).reshape(-1, 2)
    start, end = max(edges.tolist(), key=lambda run: run[1] - run[0], default=(0, 0))
    return end - 1 if end - start >= _TREADMILL else None


def _if_all_served(s: Scenario, path: Period) -> Floats:
    memory, praise = np.array(1 - s.wom_weight), np.array(s.wom_weight * s.satisfaction)
    return word_of_mouth(path.lifted, np.ones(()), memory, praise)


def _late_start(aware: Period, naive: Period) -> str:
    """Nothing, unless most of the gap opens before the naive firm has a customer."""
    if not naive.demand.any():
        return "The naive firm never gets a customer, as no campaign would pay back at once."
    gaps, empty = aware.profit - naive.profit, int(np.argmax(naive.demand > 0))
    if not empty or (share := gaps[:empty].sum() / gaps.sum()) < _MOST:
        return ""
    part = "all" if share >= 0.995 else percent(100 * share)
    first = "first period" if empty == 1 else f"first {empty} periods"
    return (
        f"The naive firm has no customers in its {first}, as no campaign would pay back at "
        f"once. That start makes {part} of the gap."
    )


def _booms_and_busts(result: Result, aware: Period, naive: Period) -> bool:
    """The naive firm busts again and again, mostly with ads next, and swings far the more."""
    after_busts = [result.naive.plan[t + 1] for t in np.flatnonzero(_busts(result.scenario, naive))]
    aware_swing, naive_swing = (abs(np.diff(path.reputation)).sum() for path in (aware, naive))
    recoveries = after_busts.count("H")
    return recoveries >= max(2, len(after_busts) / 2) and aware_swing < naive_swing / 1.5


def _busts(s: Scenario, path: Period) -> Flags:
    """The periods, but for the last, in which turning people away makes reputation fall far."""
    fall = np.minimum(path.reputation, _if_all_served(s, path)) - path.next_reputation
    return (fall >= BUST)[:-1]
