"""Whether the sentences of advice are true of its figures, in seeded businesses of each kind."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from benchmarks.following import in_each
from benchmarks.measure import report
from wom_core import advise, describe_business
from wom_core.business.planner.result import Advice
from wom_core.business.record import Business
from wom_core.business.wording import plan_words, reasons, small_print

KINDS = ("turning up", "new", "by weekday", "diary")
_NUMBER = r"(−?\d[\d,]*(?:\.\d+)?)"
_SIGNS = {"earns": 1, "saves": 1, "loses": -1, "costs": -1}


def business(kind: str, seed: int) -> Business:
    random = np.random.default_rng([seed, KINDS.index(kind)])

    def any_of(*values: float | None) -> float | None:
        return values[random.integers(len(values))]

    size, price = round(10 ** random.uniform(0.8, 3.3)), round(10 ** random.uniform(0.7, 3))
    known: dict[str, Any] = {
        "price": price,
        "serving_cost": round(price * random.uniform(0, 0.4), 2),
        "capacity_cost": round(price * random.uniform(0.1, 0.45), 2),
        "ad_spend": round(size * price * random.choice([0, 0.005, 0.02, 0.06])),
        "price_drop": any_of(None, None, None, 0.08, 0.3),
        "period": "week",
        "periods": 13,
        "requests": size,
        "capacity": (room := round(size * random.uniform(0.7, 1.6))),
    }
    if kind == "turning up":
        lost = max(size - room, 0) + round(size * random.choice([0, 0.03, 0.1]))
        known["turned_away"] = any_of(None, lost, lost)
    elif kind == "new":
        known["requests"] = 0
    elif kind == "diary":
        known["capacity"] = round(size * random.uniform(0.9, 1.2))
        known["wait"] = random.choice([0, 0.5, 1, 3, 8])
    else:
        days = np.ceil(size * random.lognormal(0, 0.4, 7)) * (np.arange(7) != random.integers(9))
        lost = (days - room).clip(0) + (0.05 * days * (days > 0.8 * room)).round()
        known |= {"requests": days, "turned_away": lost, "period": "day", "periods": 28}
        known["capacity_step"] = any_of(None, max(room // 6, 1))
    return describe_business(**known)


def _number(text: str) -> float:
    return float(text.replace(",", "").replace("−", "-"))


def untruths(advice: Advice) -> Iterator[str]:
    """Money is read back from the sentences, and so is true only to its three digits."""
    first, gain = plan_words.headline(advice), advice.expected_profit - advice.current_profit
    paying = [change for change in advice.changes if change.levers != ("timing",)]
    if any(change.adds <= 0 for change in paying):
        yield "a change that does not pay"
    if " less** than" in first or re.search(r"\btry\b|trial", first.partition(".**")[0]):
        yield "a first sentence that earns less"
    if spread := re.search(rf"{_NUMBER} to {_NUMBER}, nine times", first):
        is_profit = "Expect a" in first
        ends = np.percentile(advice.advised.profit, [5, 95]) if is_profit else advice.gain_range
        if not np.allclose(
            [*map(_number, spread.groups())], ends, atol=0.01 * max(map(abs, ends)) + 0.5
        ):
            yield "a range unlike its chart"
    elif gain:
        yield "no range"

    told, pace = reasons.reasons(advice), plan_words.pace(advice)
    stretches = np.count_nonzero(advice.schedule["capacity"]) / pace.open_periods
    for change in advice.changes:
        if not (reason := told.get(change.levers[0])):
            continue
        terms = [
            _SIGNS[v] * _number(n)
            for v, n in re.findall(rf"({'|'.join(_SIGNS)}) {_NUMBER}", reason)
        ]
        rounding = sum(0.005 * abs(term) + 0.5 * (abs(term) >= 10) + 0.01 for term in terms)
        left = _number(re.findall(rf"leaves you {_NUMBER}", reason)[0])
        if (
            max(
                abs(sum(terms) - change.adds / stretches),
                abs(sum(terms) - left) - 0.005 * left - 0.5 * (left >= 10),
            )
            > rounding + 1e-4 * abs(advice.current_profit) / stretches
        ):
            yield "a reason that does not add up"
    text = " ".join([first, *told.values(), *small_print.assumptions(advice)])
    if re.search(r"about 0(?![.\d])|\bnan\b|\binf\b|\de[-+]\d|none of", text):
        yield "a figure that reads as nonsense"


def _found(kind: str, seed: int) -> list[str]:
    return list(untruths(advise(business(kind, seed))))


def main(count: int = 200) -> None:
    for kind in KINDS:
        found = in_each(partial(_found, kind), range(count))
        note = ", ".join(
            f"{n} {what}" for what, n in Counter(w for each in found for w in each).items()
        )
        wrong = sum(map(bool, found))
        report(
            f"Of {count} businesses, {kind}: with an untrue sentence", wrong, "", most=0, note=note
        )
