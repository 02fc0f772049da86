"""One firm in one market: the input to everything else."""

import operator
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from numbers import Real
from typing import Any

from wom_core.errors import InputError
from wom_core.model.parameters import FIELDS, PARAMETERS


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """The model's parameters. `capacity=None` lets the firm reset its capacity each period.

    The last six fields are not in the paper, and at their defaults they change nothing.
    `satisfaction` is the share of served customers who speak well of the firm, and `serving_cost`
    what each of them costs. In period t, from 1, the market size is multiplied by entry
    (t - 1) mod length of `market_index`, and a constant capacity by that of `capacity_index`.
    With `unevenness`, demand comes in peaks, and a constant capacity turns some away before it is
    full. `turnaway_weight` is how much a turned-away customer counts in word of mouth.

    Raises `ValueError`, naming the field and its range, if a value is not valid.
    """

    initial_reputation: float
    ad_low: float
    ad_high: float
    ad_resistance: float
    wom_weight: float
    market_size: float
    reputation_value: float
    reservation_utility: float
    price: float
    capacity_cost: float
    ad_cost: float
    periods: int
    capacity: float | None = None
    satisfaction: float = 1.0
    serving_cost: float = 0.0
    market_index: tuple[float, ...] = ()
    capacity_index: tuple[float, ...] = ()
    unevenness: float = 0.0
    turnaway_weight: float = 1.0

    def __post_init__(self) -> None:
        clean, errors = review(vars(self))
        if errors:
            raise errors[0]
        vars(self).update(clean)

    @property
    def purchase_threshold(self) -> float:
        """(u + p) / m: nobody buys unless reputation after advertising is above this."""
        return (self.reservation_utility + self.price) / self.reputation_value


def review(values: Mapping[str, Any]) -> tuple[dict[str, Any], list[InputError]]:
    """Return the values that are valid on their own, as plain numbers, and every error."""
    clean: dict[str, Any] = {}
    errors = []
    for name, described in FIELDS.items():
        try:
            variable = name == "capacity" and values[name] is None
            clean[name] = None if variable else described.checked(values[name])
        except InputError as error:
            errors.append(error)
    for name, relation, others in ORDERINGS:
        value, parts = clean.get(name), [clean.get(other) for other in others]
        if value is None or None in parts:
            continue
        limit = sum(clean[other] for other in others)
        if not HOLDS[relation](value, limit):
            named = [other for other in others if other == others[0] or clean[other]]
            what = " plus the ".join(f"{PARAMETERS[n].words.lower()} ({n})" for n in named)
            errors.append(
                PARAMETERS[name].error(
                    f"must be {relation} the {what}, which is {limit:,.10g}, but is "
                    f"{value:,.10g}. Change one of them."
                )
            )
    return clean, errors


_HAIR = 1e-6  # how far inside an open end a range stops
HOLDS = {"below": operator.lt, "above": operator.gt, "at most": operator.le}
# A field, and how it must stand to the sum of some others.
ORDERINGS = (
    ("ad_low", "below", ("ad_high",)),
    ("price", "above", ("capacity_cost", "serving_cost")),
    ("capacity", "at most", ("market_size",)),
)


def changed(scenario: Scenario, changes: Mapping[str, Any]) -> Scenario:
    """A copy of `scenario` with some fields set anew."""
    return Scenario(**{**vars(scenario), **changes})


def valid_variants(scenario: Scenario, axes: Mapping[str, Sequence[Any]]) -> Iterator[Scenario]:
    """`changed` for each combination of values that is valid, at a small part of its cost.

    Each value is checked once, and a combination only against the orderings that it can break.
    """
    valid = [list(_valid_values(name, values)) for name, values in axes.items()]
    orderings = [rule for rule in ORDERINGS if axes.keys() & {rule[0], *rule[2]}]
    for combination in product(*valid):
        values = vars(variant := object.__new__(Scenario))
        values.update(vars(scenario))
        values.update(zip(axes, combination, strict=True))
        if all(
            values[name] is None or HOLDS[relation](values[name], sum(values[o] for o in others))
            for name, relation, others in orderings
        ):
            yield variant


def _valid_values(name: str, values: Sequence[Any]) -> Iterator[Any]:
    """A number outside its range is left out. What is no number at all is a slip, and raises."""
    for value in values:
        try:
            yield None if name == "capacity" and value is None else FIELDS[name].checked(value)
        except InputError:
            if not isinstance(value, Real):
                raise


def valid_range(scenario: Scenario, name: str) -> tuple[float, float]:
    """The least and the most that one parameter can be while the others stay as they are."""
    described = PARAMETERS[name]
    least, most = described.valid
    least += _HAIR if described.above_least else 0
    for one, relation, others in ORDERINGS:
        if name not in (one, *others):
            continue
        rest = sum(getattr(scenario, other) for other in others if other != name)
        if name == one or getattr(scenario, one) is not None:
            limit = rest if name == one else getattr(scenario, one) - rest
            hair = 0 if relation == "at most" else _HAIR * max(limit, _HAIR)
            if (relation == "above") == (name == one):
                least = max(least, limit + hair)
            else:
                most = min(most, limit - hair)
    value = getattr(scenario, name)
    return (least, most) if value is None else (min(least, value), max(most, value))


def nobody_buys(s: Scenario) -> str:
    """If no reputation could bring a customer, a sentence that names the input at fault."""
    if s.purchase_threshold < 1:
        return ""
    worth, elsewhere = s.reputation_value, s.reservation_utility
    if elsewhere >= worth:
        return (
            f"The value of alternatives is too high: at {elsewhere:,.6g} it is not below the value "
            f"of reputation, {worth:,.6g}, so nobody would buy at any price."
        )
    return (
        f"The price is too high for these customers: nobody would buy at {s.price:,.6g}, as even "
        f"the keenest pays less than {worth - elsewhere:,.6g} (the value of reputation, "
        f"{worth:,.6g}, less the value of alternatives, {elsewhere:,.6g})."
    )
