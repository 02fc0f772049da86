"""Why the two firms earn differently, worked out from their periods."""

from wom_core.model.outcome import Result, trace
from wom_ui.kit.text import amount, counted, percent

_MOST = 0.5  # of the gap, for one cause to be named as the cause


def why_they_differ(result: Result) -> str:
    """Nothing, where they do not."""
    if not result.aware.operates or result.voi_percent < 1e-9:
        return ""
    s = result.scenario
    aware, naive = (trace(s, firm.plan) for firm in (result.aware, result.naive))
    gaps = aware.profit - naive.profit
    empty = next((t for t, demand in enumerate(naive.demand) if demand > 0), s.periods)
    if empty == s.periods:
        return "The naive firm never gets a customer, as no campaign would pay back at once."
    if empty and (share := gaps[:empty].sum() / gaps.sum()) >= _MOST:
        part = "all" if share >= 0.995 else percent(100 * share)
        first = "first period" if empty == 1 else f"first {empty} periods"
        return (
            f"The naive firm has no customers in its {first}, as no campaign would pay back at "
            f"once. That start makes {part} of the gap."
        )

    spent = float(naive.spend.sum() - aware.spend.sum())
    served = float(aware.served.sum() - naive.served.sum())
    lost = float((naive.demand - naive.served).sum() - (aware.demand - aware.served).sum())
    serves = f"serves {amount(abs(served))} {'fewer' if served > 0 else 'more'} customers"
    highs, best = (firm.plan.count("H") for firm in (result.naive, result.aware))
    goes = f"it goes high in {counted(highs, 'period')} instead of {best}"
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
