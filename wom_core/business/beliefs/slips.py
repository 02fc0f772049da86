"""Figures so far from the plan that they may be slips. Their period teaches nothing until then.

Requests are judged against their forecast, in `learning.py`. Any other figure is judged here,
against the plan and against the last that was believed, so a lasting change is asked about once.
"""

from dataclasses import replace
from functools import lru_cache

from wom_core.business.answers import Answers
from wom_core.business.beliefs.today import today_of
from wom_core.business.record import Actual

# The factors by which a figure may be off, either way. Each catches a digit too many or too few.
_FACTORS = {"price": 1.5, "capacity": 2.0, "ad_spend": 4.0, "served": 2.0, "wait": 3.0}
_CAMPAIGNS = 1.5  # a spend up to so many times the most that was foreseen is no surprise
_FEW_CUSTOMERS, _SHORT_WAIT = 5, 2  # gaps that are too small to ask about


@lru_cache(4)
def far_figures(actuals: tuple[Actual, ...], answers: Answers) -> dict[int, dict[str, float]]:
    """By period, from 1: each column that is far off, with the figure that was expected in it."""
    most_spend, found = _CAMPAIGNS * today_of(answers).campaign_spend, {}
    last = {name: getattr(answers, name, None) for name in _FACTORS} | {"served": 1.0}
    for period, actual in enumerate(actuals, start=1):
        if actual.status == "closed" or actual.planned is None:
            continue
        fitting = min(actual.requests or 0, actual.capacity or float("inf"))
        figures = {name: getattr(actual, name) for name in _FACTORS}
        is_counted = actual.served is not None and fitting > 0
        figures["served"] = min(figures["served"] / fitting, 1) if is_counted else None
        plan, far = vars(actual.planned) | {"served": 1.0}, {}
        for name, figure in figures.items():
            usual = [known for known in (plan.get(name), last[name]) if known is not None]
            if figure is None or not usual or actual.status == "usual":
                continue
            low, high = min(usual) / _FACTORS[name], max(usual) * _FACTORS[name]
            if name == "ad_spend":
                high = max(high, most_spend)
            elif name == "served":
                low = min(low, 1 - _FEW_CUSTOMERS / fitting)
            elif name == "wait":
                low, high = min(low, usual[0] - _SHORT_WAIT), max(high, usual[0] + _SHORT_WAIT)
            is_none_by_choice = figure == 0 and name in ("ad_spend", "capacity")
            if not low <= figure <= high and not is_none_by_choice:
                far[name] = fitting if name == "served" else usual[0]
        if actual.is_stretched and "capacity" in far:  # it was raised to hold those served
            far["served"] = far.pop("capacity")
        if far:
            found[period] = far
        else:
            last |= {name: figure for name, figure in figures.items() if figure is not None}
    return found


def evidence_in(actuals: tuple[Actual, ...], answers: Answers) -> tuple[Actual, ...]:
    """The periods as a belief may take them: a closed one has no figures, nor has a far one."""
    far, evidence = far_figures(actuals, answers), []
    for period, actual in enumerate(actuals, start=1):
        if actual.status == "closed":
            actual = Actual(status="closed")
        elif period in far and (plan := actual.planned):
            actual = Actual(None, None, plan.ad_spend, plan.price, plan.capacity, "odd")
        elif (actual.served or 0) > (actual.requests or 0) and answers.wait is None:
            actual = replace(actual, served=actual.requests)
        evidence.append(actual)
    return tuple(evidence)
