"""The paper's claims, each with its place, its conditions and our reading of it.

A reading is a quantity that the claim needs to be above 0. Change one only because the paper says
otherwise, and never for its result.
"""

from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from wom_core.model.arrays import Floats
from wom_core.model.parameters import PARAMETERS
from wom_core.paper import comparisons as within
from wom_core.paper.comparisons import Rows, Where, both_operate, can_bind, never_binds
from wom_core.paper.design import Mode
from wom_core.paper.findings import Resampled

Data = dict[Mode, Resampled]
Sample = tuple[Floats, int]  # a statistic of `Resampled`, and the base scenarios behind it


class Claim(NamedTuple):
    place: str
    says: str
    reading: str
    measure: Callable[[Data], Sample]
    # "above" needs the quantity to be above 0, and "exists" needs one case. A "share" is only
    # reported, since the paper gives no number to hold it to.
    kind: Literal["above", "exists", "share"] = "above"


class _Markets(NamedTuple):
    words: str
    place: str
    mode: Mode
    conditions: tuple[Where, ...] = ()

    def only(self, words: str, condition: Where) -> "_Markets":
        return self._replace(
            words=f"{self.words} {words}", conditions=(*self.conditions, condition)
        )

    def at(self, place: str) -> "_Markets":
        return self._replace(place=place)

    def rows(self, data: Data) -> Rows:
        rows = data[self.mode].operating
        for condition in self.conditions:
            rows = rows[condition(rows)]
        return rows

    def claim(
        self,
        says: str,
        reading: str,
        by_base: Callable[[Rows], pd.Series],
        kind: Literal["above", "exists", "share"] = "above",
    ) -> Claim:
        def measure(data: Data) -> Sample:
            return data[self.mode].over_bases(by_base(self.rows(data)))

        return Claim(self.place, f"{self.words}, {says}.", reading, measure, kind)


_VARIABLE = _Markets("Under variable capacity", "Section 5.1", "variable")
_CONSTANT = _Markets("Under constant capacity", "Section 5.2", "constant")
_BINDING = _Markets("Where a constant capacity can bind", "Section 5.2", "constant", (can_bind,))
_AMPLE = _Markets(
    "Where a constant capacity never binds", "Section 5.2", "constant", (never_binds,)
)
_INSIGHTS = "Section 5.3"

_KEY = ("ad_resistance", "reservation_utility", "reputation_value", "initial_reputation", "price")
# For each measure: what a rise and a fall in it are called, and what it is counted in.
_MEASURES = {
    "voi_percent": ("raises VoI", "lowers VoI", "points of VoI"),
    "aware_highs": ("delays SP0", "brings SP0 forward", "periods"),
    "naive_first_high": ("delays SP1", "", "periods until the naive firm's first H"),
    "naive_back_to_low": ("delays SP2", "", "periods, where there is an SP2"),
    "naive_highs": ("makes the naive firm advertise more", "", "periods of H"),
    "more_highs": ("widens the aware firm's lead in ads", "", "periods of H"),
}


def _moves(markets: _Markets, name: str, sign: int, measure: str = "voi_percent") -> Claim:
    up, down, unit = _MEASURES[measure]
    return markets.claim(
        f"raising the {PARAMETERS[name].noun.replace('periods', 'horizon')} "
        f"{up if sign > 0 else down}",
        f"{'Rise' if sign > 0 else 'Fall'} from the lower half of its values to the upper, in "
        f"{unit}",
        lambda rows: sign * within.rise(rows, name, measure),
    )


def _minor(name: str) -> Claim:
    def shortfall(rows: Rows) -> pd.Series:
        key = pd.concat([within.swing(rows, own) for own in _KEY], axis=1).mean(axis=1)
        return (key - within.swing(rows, name)).dropna()

    return _VARIABLE.claim(
        f"{PARAMETERS[name].noun} is no key driver of VoI",
        "Points by which its swing is below the mean swing of α, u, m, R₁ and p",
        shortfall,
    )


def _matters_more(name: str, more: _Markets, less: _Markets, says: str) -> Claim:
    """The two modes share no base scenario, so this alone compares across them."""

    def measure(data: Data) -> Sample:
        (one, n), (other, m) = (
            data[own.mode].over_bases(within.swing(own.rows(data), name)) for own in (more, less)
        )
        return one - other, min(n, m)

    return Claim(_INSIGHTS, says, "Points by which its swing is larger there", measure)


def _falls_then_rises(data: Data) -> Sample:
    rows = _CONSTANT.only("", both_operate).rows(data)
    (fall, count), (rise, _) = map(data["constant"].over_bases, within.dip(rows, "capacity"))
    return np.minimum(fall, rise), count


def _ahead(measure: str) -> Callable[[Rows], pd.Series]:
    return lambda rows: within.mean(rows, rows[f"naive_{measure}"] - rows[f"aware_{measure}"])


def _share(which: Where, above: float = 0) -> Callable[[Rows], pd.Series]:
    return lambda rows: 100 * within.mean(rows, which(rows)) - above


def _outspends(rows: Rows) -> pd.Series:
    return (rows["more_highs"] < 0) & (rows["naive_served"] < rows["aware_served"] * (1 - 1e-9))


_LIKE_VARIABLE = {
    "reservation_utility": 1,
    "reputation_value": -1,
    "price": 1,
    "ad_low": -1,
    "market_size": -1,
}
_BOTH = _BINDING.only("and both firms operate", both_operate)

CLAIMS = (
    _moves(_VARIABLE, "ad_resistance", 1),
    *(_moves(_VARIABLE, name, sign) for name, sign in _LIKE_VARIABLE.items()),
    _moves(_VARIABLE, "initial_reputation", -1),
    _moves(_VARIABLE, "periods", -1),
    *map(_minor, ("wom_weight", "capacity_cost", "ad_cost", "ad_high")),
    *(_moves(_VARIABLE, name, 1, "aware_highs") for name in ("ad_resistance", "price", "periods")),
    _moves(_VARIABLE, "ad_high", -1, "aware_highs"),
    *(
        _moves(_VARIABLE, n, 1, "naive_first_high")
        for n in ("ad_resistance", "capacity_cost", "ad_cost")
    ),
    _moves(_VARIABLE, "ad_resistance", 1, "naive_back_to_low"),
    _moves(_VARIABLE, "market_size", 1, "naive_highs"),
    # Section 5.2
    _moves(
        _BINDING.only("and w is above 2/3", lambda rows: rows["wom_weight"] > 2 / 3), "capacity", -1
    ),
    _moves(
        _BINDING.only("and w is below 1/3", lambda rows: rows["wom_weight"] < 1 / 3), "capacity", 1
    ),
    _moves(
        _BINDING.only("and c is above 20/3", lambda rows: rows["capacity_cost"] > 20 / 3),
        "capacity",
        1,
    ),
    Claim(
        _CONSTANT.place,
        "Where both firms operate, VoI first falls and then rises with a constant capacity.",
        "Points by which the middle third of its values is below the lower of the outer thirds",
        _falls_then_rises,
    ),
    _moves(
        _BINDING.only("and Ω has four or five states", lambda rows: rows["many_states"]),
        "wom_weight",
        1,
    ),
    _moves(_BINDING, "ad_resistance", 1),
    _moves(_BINDING, "ad_resistance", 1, "more_highs"),
    *(_moves(_BINDING, name, sign) for name, sign in _LIKE_VARIABLE.items()),
    _moves(_AMPLE, "initial_reputation", -1),
    _moves(_AMPLE, "periods", -1),
    _BINDING.claim(
        "the starting reputation has no regular effect on VoI",
        "Per cent of the base scenarios in which it moves VoI, where a higher one lowers it",
        lambda rows: (
            100
            * (
                within.rise(rows, "initial_reputation", "voi_percent").loc[lambda r: r.abs() > 1e-9]
                < 0
            )
        ),
        "share",
    ),
    # Sections 5.3 and 6
    *(
        claim
        for markets in (_VARIABLE.at(_INSIGHTS), _CONSTANT.at(_INSIGHTS))
        for claim in (
            markets.claim(
                "the naive firm mostly earns less",
                "Points by which the share of markets where it does is above 50 %",
                _share(lambda rows: rows["voi_percent"] > 1e-9, above=50),
            ),
            markets.claim(
                "the naive firm often stays out of a profitable market",
                "Per cent of those markets",
                _share(lambda rows: ~both_operate(rows)),
                "share",
            ),
        )
    ),
    _VARIABLE.at(_INSIGHTS).claim(
        "VoI is low when the naive firm starts with high ads",
        "Points by which it is higher when that starts with low ads",
        lambda rows: within.lead(rows, rows["naive_first_high"] > 1),
    ),
    _CONSTANT.at(_INSIGHTS).claim(
        "VoI is highest when many states can occur",
        "Points by which it is higher with four or five states than with fewer",
        lambda rows: within.lead(rows, rows["many_states"]),
    ),
    _BOTH.at(_INSIGHTS).claim(
        "the naive firm can advertise more and take less revenue",
        "Per cent of markets in which it does",
        _share(_outspends),
        "exists",
    ),
    _matters_more(
        "initial_reputation",
        _VARIABLE,
        _BINDING,
        "The starting reputation matters more under variable capacity than where one can bind.",
    ),
    _matters_more(
        "wom_weight",
        _BINDING,
        _VARIABLE,
        "Word-of-mouth weight matters more where a capacity can bind than under a variable one.",
    ),
    _BOTH.at("Section 6").claim(
        "allowing for word of mouth makes what is promised more truthful",
        "Points by which the naive firm's reputation after ads is further above its fill rate",
        _ahead("overpromise"),
    ),
    _BOTH.at("Section 6").claim(
        "allowing for word of mouth makes advertising more truthful",
        "Points by which the naive firm more often advertises high and turns customers away",
        _ahead("high_when_full"),
    ),
)

OUR_OWN = _CONSTANT.at("Not in the paper").claim(
    "VoI is higher where state F can occur, in which no ad brings a customer",
    "Points by which it is higher there",
    lambda rows: within.lead(rows, rows["states"].str.endswith("F")),
)
