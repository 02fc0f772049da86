"""From a fit and a manager's answers to a business that starts today."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime

import numpy as np

from wom_core import limits
from wom_core.analysis.effects import Anchor
from wom_core.business import timeline
from wom_core.business.beliefs import questions
from wom_core.business.beliefs.calibration import Firm, Target, calibrated
from wom_core.business.beliefs.fit import demand_curve as entries
from wom_core.business.beliefs.fit import outlook
from wom_core.business.beliefs.fit.estimates import ENTRIES
from wom_core.business.beliefs.fit.fit import Fit
from wom_core.business.beliefs.questions import JUDGEMENTS, Answer
from wom_core.business.beliefs.spread import uncertainty_of, with_judgements
from wom_core.business.beliefs.staffing import staffing
from wom_core.business.record import MOVED, ORIGINS, Business, Origin, Origins, Practice
from wom_core.errors import InputError
from wom_core.model.arrays import Floats
from wom_core.model.scenario import Scenario
from wom_core.model.seasons import multipliers

_NEUTRAL = np.array([0.8, 2.0, 0.25, 0.85, 0.5, 0.8])  # where judgements alone start from
_LEEWAY: dict[Origin, float] = {"measured": 0.002, "judged": 0.005, "assumed": 0.015}
_MEASURED = {
    "ads": ("ad_lift", "ad_rise", "ad_echo"),
    "service": ("turnaway_drop", "turnaway_echo"),
}
# A history shows the shape of an ad's effect, and how long it lasts, far less well than its size.
_LOOSELY = {"ad_rise": 0.02, "ad_echo": 0.05}
_FLAT = 0.005  # an index that stays this close to 1 is no season


@dataclass(frozen=True)
class Handover:
    business: Business
    answers: dict[str, Answer]
    effects: dict[str, float]  # in the scenario, by the names of the judgements

    @property
    def moved(self) -> list[str]:
        """The judgements that could not hold within a tenth beside the others."""
        return questions.moved(self.answers, self.effects)


def hand_over(found: Fit, given: Mapping[str, float | None], name: str = "") -> Handover:
    """`given` answers some of `questions.QUESTIONS`. The rest take the offered answer."""
    found = replace(found, fitted=replace(found.fitted, fit=found.curve.chosen))
    answers, history = questions.answers(found, given), found.history
    said = {question: answer.value or 0.0 for question, answer in answers.items()}
    questions.check_together(said)
    periods, capacity = int(said["periods"]), answers["capacity"].value
    coming = found.outlook(periods)
    schedule = staffing(found).schedule if capacity else ()
    room = (capacity or np.inf) * np.array(multipliers(schedule, periods))
    fill = np.minimum(coming.demand, room).sum() / max(coming.demand.sum(), 1e-300)

    fitted = _as_fitted(found, said, float(fill) or 1.0)
    firm, reshaped = _with_judgements(found, fitted, answers)
    reputation, share = _today(found, fitted, firm)
    index = coming.index if np.abs(coming.index - 1).max() > _FLAT else np.ones(periods)
    size = max(_market(found) * share, limits.MIN_AMOUNT)
    if capacity and capacity > size:  # a scenario's capacity is at most its market size
        size, index = capacity, index * size / capacity

    _, resistance, weight, satisfaction, threshold, price_share = firm.point.tolist()
    price_then = said["price"] if history.price is None else float(history.price[-1])
    worked_out = {
        "initial_reputation": reputation,
        "ad_resistance": resistance,
        "wom_weight": weight,
        "satisfaction": satisfaction,
        "market_size": size,
        "reservation_utility": price_then * (1 / price_share - 1),
        "reputation_value": price_then / price_share / threshold,
        "ad_cost": firm.full_spend,
        "ad_low": firm.quiet / firm.full_spend,
        "ad_high": firm.campaign / firm.full_spend,
    }
    fields = {field: float(f"{value:.6g}") for field, value in worked_out.items()}
    fields["market_size"] = max(fields["market_size"], capacity or 0)
    scenario = Scenario(
        **fields,
        price=said["price"],
        serving_cost=said["serving_cost"],
        capacity_cost=said["capacity_cost"],
        capacity=capacity,
        periods=periods,
        market_index=() if (index == 1).all() else tuple(map(_rounded, index.tolist())),
        capacity_index=schedule,
    )
    requests = float(f"{coming.demand[0]:.4g}")
    origins = _origins(found, answers, scenario)
    usual = float(f"{firm.usual:.4g}")
    anchor = Anchor(price_then, usual, round(firm.fill, 4))
    moved = questions.moved(answers, firm.effects)
    business = Business(
        scenario=scenario,
        name=name[: limits.MAX_NAME_LENGTH],
        currency=history.currency,
        period=history.unit,
        start=_start(found),
        today=Practice(requests, usual, price_then, capacity),
        uncertainty=with_judgements(uncertainty_of(found, origins, reshaped), answers, anchor),
        origins=origins,
        caveats=(*_caveats(found), *(MOVED[name] for name in moved)),
        shut=_shut(found),
    )
    return Handover(business, answers, firm.effects)


def _rounded(entry: float) -> float:
    """To thousandths, which make a short link, unless that would lose most of it."""
    return round(entry, 3 if entry >= 0.05 else 9)


def _as_fitted(found: Fit, said: Mapping[str, float], fill: float) -> Firm:
    """The firm as the fit has it; `fill` stands in where word of mouth was not measured."""
    history, parts, fit = found.history, found.curve.parts, found.curve.chosen
    quiet, campaign = said["quiet_spend"], said["campaign_spend"]
    level, fitted_fill = outlook.usual(fit.curve)
    full = history.full_spend or said.get("full_spend")
    usual = quiet
    if full and history.ad_level is not None:
        usual = full * float(history.ad_level[history.used][-2 * outlook.RECENT :].mean())
    if not any(parts):
        return Firm(_NEUTRAL, 2 * max(campaign, usual), quiet, usual, campaign, fill)
    if not parts.ads or not full:
        return Firm(fit.point, np.inf, quiet, usual, campaign, fitted_fill)
    if campaign > full * (1 + 1e-9):
        raise InputError(
            f"Your history cannot tell what a campaign of over {full:,.6g} would do. Choose less.",
            "campaign_spend",
        )
    return Firm(fit.point, full, quiet, level * full, min(campaign, full), fitted_fill)


def _with_judgements(found: Fit, fitted: Firm, answers: Mapping[str, Answer]) -> tuple[Firm, bool]:
    """The firm that keeps what was measured and meets the judgements, and whether that took more
    than its response to price."""
    parts, measured = found.curve.parts, fitted.effects
    names = [name for part, is_in in parts._asdict().items() if is_in for name in _MEASURED[part]]
    names += [] if "price_drop" in answers else ["price_drop"]
    targets = {
        name: Target(measured[name], _LOOSELY.get(name, _LEEWAY["measured"])) for name in names
    }
    for name in set(JUDGEMENTS) & set(answers):
        targets[name] = Target(answers[name].value or 0, _LEEWAY[answers[name].origin])

    scale_ads = not np.isfinite(fitted.full_spend) or not parts.ads
    reshaped = scale_ads or "turnaway_drop" in answers
    free = set(ENTRIES.values()) - {entries.START} if reshaped else {entries.PRICE_SHARE}
    free -= {ENTRIES[name] for name in ENTRIES if found.estimates[name].supplied} - {
        entries.PRICE_SHARE
    }
    start = fitted
    if not np.isfinite(fitted.full_spend):  # ads need room below a perfect reputation
        point = fitted.point.copy()
        point[[e for e in (entries.SATISFACTION, entries.THRESHOLD) if e in free]] *= 0.9
        start = replace(fitted, point=point, full_spend=3 * max(fitted.campaign, fitted.usual))
    if not reshaped and "price_drop" not in answers:
        return fitted, False
    return calibrated(start, dict(sorted(targets.items())), free, scale_ads), reshaped


def _today(found: Fit, fitted: Firm, firm: Firm) -> tuple[float, float]:
    """Today's reputation, and the factor on the fit's market size that keeps its demand."""
    steady = max(firm.share(firm.steady, firm.usual), 1e-4)
    if not any(found.curve.parts):
        fit = found.curve.chosen  # its curve is flat, or has the price alone
        return firm.steady, max(float(fit.curve.shares(fit.point[None])[0, -1]), 1e-4) / steady
    was = fitted.share(fitted.steady, fitted.usual)
    if was <= 0 or (fitted.point[:5] == firm.point[:5]).all():
        return found.reputation_today, 1.0
    now = fitted.share(found.reputation_today, fitted.usual)
    return firm.reputation_for(steady * now / was), was / steady


def _market(found: Fit) -> float:
    fit = found.curve.chosen
    size: Floats = fit.sizes(fit.curve.shares(fit.point[None]))
    level = found.fitted.smoothed.level[found.fitted.past]
    return size.item() * float(np.exp(fit.values[fit.split] + level))


def _start(found: Fit) -> datetime | None:
    history = found.history
    if history.starts is None or history.unit is None:
        return None
    start: datetime = timeline.coming(history.starts, history.unit, 1)[0].item()
    return start if 1900 <= start.year <= 2200 else None


def _shut(found: Fit) -> tuple[int, ...]:
    starts, unit = found.history.starts, found.history.unit
    return () if starts is None or unit is None else timeline.shut_slots(starts, unit)


def _origins(found: Fit, answers: Mapping[str, Answer], scenario: Scenario) -> Origins:
    def of(question: str, is_found: bool) -> Origin:
        if question in answers:
            return answers[question].origin
        return "measured" if is_found else "assumed"

    clear, spends = (
        found.curve.found,
        [answers[n].origin for n in ("quiet_spend", "campaign_spend")],
    )
    by_name: dict[str, Origin] = {
        **{n: answers[n].origin for n in ("price", "serving_cost", "capacity", "capacity_cost")},
        **dict.fromkeys(("ad_resistance", "satisfaction"), of("ad_lift", clear.ads)),
        "wom_weight": of("turnaway_drop", clear.service),
        **dict.fromkeys(("reservation_utility", "reputation_value"), of("price_drop", True)),
        "initial_reputation": "measured" if any(clear) else "assumed",
        "market_size": "measured",
        "ad_low": spends[0],
        "ad_high": spends[1],
        "ad_cost": max(spends, key=ORIGINS.index),  # the less certain
        **{n: "measured" for n in ("market_index", "capacity_index") if getattr(scenario, n)},
    }
    supplied = [n for n in by_name if n in found.estimates and found.estimates[n].supplied]
    return Origins.of(by_name | dict.fromkeys(supplied, "judged"))


def _caveats(found: Fit) -> tuple[str, ...]:
    applies = {
        "fitted": True,
        "unchecked": not found.check.beats_baseline,
        "noads": found.evidence["advertising"].verdict == "not found",
        "nowom": found.evidence["word_of_mouth"].verdict == "not found",
    }
    return (*(word for word in applies if applies[word]), *found.warnings)
