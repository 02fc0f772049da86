"""Why the two firms earn differently, worked out from their periods."""

import numpy as np

from wom_core.model.arrays import Flags
from wom_core.model.outcome import Result, trace
from wom_core.model.period_step import Period
from wom_core.model.scenario import Scenario
from wom_core.wording import counted
from wom_ui.kit.text import amount, percent

_MOST = 0.5  # of the gap, for one cause to be named as the cause
BUST = 0.2  # the least fall of reputation in one period that is called a bust


def why_they_differ(result: Result, paths: tuple[Period, Period] | None = None) -> str:
    """Nothing, where they do not. `paths` are the aware and the naive firm's, if at hand."""
    if not result.aware.operates or result.voi_percent < 1e-9:
        return ""
    s = result.scenario
    aware, naive = paths or (trace(s, result.aware.plan), trace(s, result.naive.plan))
    if late := _late_start(aware, naive):
        return late

    spent = float(naive.spend.sum() - aware.spend.sum())
    served = float(aware.served.sum() - naive.served.sum())
    lost = float((naive.demand - naive.served).sum() - (aware.demand - aware.served).sum())
    serves = f"serves {amount(abs(served))} {'fewer' if served > 0 else 'more'} customers"
    highs, best = (firm.plan.count("H") for firm in (result.naive, result.aware))
    goes = f"it goes high in {counted(highs, 'period')} instead of {best}"
    if max(lost, served) >= 1 and _booms_and_busts(result, aware, naive):
        gain = f"turns away {amount(lost)} fewer" if lost >= 1 else f"serves {amount(served)} more"
        return (
            "The naive firm booms and busts: it draws crowds that it must turn away, loses "
            "reputation for that, and pays for ads to recover. The aware firm stays steadier"
            f"{' on fewer ads' if highs > best else ''}, and {gain} customers."
        )
    if highs > best:
        outcome = f"turns away {amount(lost)} more customers" if lost >= 1 else serves
        return (
            f"The naive firm over-advertises: {goes}, spends {amount(spent)} more, and {outcome}."
        )
    if highs < best:
        return (
            f"The naive firm advertises too little: {goes}, saves {amount(-spent)}, and {serves}."
        )
    return f"The naive firm advertises as much but at other times, and {serves}."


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
    if_all_served = (1 - s.wom_weight) * path.lifted + s.wom_weight * s.satisfaction
    fall = np.minimum(path.reputation, if_all_served) - path.next_reputation
    return (fall >= BUST)[:-1]
