"""A class's games side by side. Scores are recomputed from the moves."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from wom_core.classroom.debrief import Debrief, Yardstick
from wom_core.model.plans import compress

MISTAKES = {
    "H": "advertised high where low was better",
    "L": "advertised low where high was better",
    "capacity": "chose the right ads but the wrong capacity",
}
_WHOLE = ("rank", "score", "periods_played", "costliest_period")
_AMOUNTS = ("profit", "best_profit", "naive_profit", "turned_away", "costliest_cost")
_COLUMNS = (
    *("rank", "name", "score", "profit", "best_profit", "naive_profit", "turned_away"),
    *("periods_played", "plan", "mode", "costliest_period", "costliest_move", "costliest_cost"),
)


@dataclass(frozen=True, eq=False)
class Standings:
    """One round. Everyone who made a move in it has a debrief, by their key."""

    debriefs: Mapping[int, Debrief]
    yardstick: Yardstick

    def table(self, names: Mapping[int, str]) -> pd.DataFrame:
        """A row for each of `names`, rounded; by rank, then unfinished games, then the rest."""
        stick = {"best_profit": self.yardstick.best, "naive_profit": self.yardstick.naive}
        rows = [{"name": name, **stick, **self._row(key)} for key, name in names.items()]
        table = pd.DataFrame(rows, list(names), _COLUMNS)
        table["rank"] = self.ranks
        for column in _AMOUNTS:  # in whole units, unless this market's figures are small
            figures = table[column].astype(float)
            is_small = figures.abs().max() < 100 and self.yardstick.revenue < 1000
            table[column] = figures.round(2) if is_small else figures.round().astype("Int64")
        table = table.astype(dict.fromkeys(_WHOLE, "Int64"))
        return table.sort_values(["rank", "score"], ascending=[True, False], kind="stable")

    def _row(self, key: int) -> dict[str, object]:
        if not (found := self.debriefs.get(key)):
            return {"periods_played": 0}
        game, worst = found.game, found.costliest
        modes = {
            "informed": game.informed,
            "practice": game.practice,
            "uncertain demand": game.noisy,
        }
        row = {
            "score": found.score,
            "profit": found.profit,
            "turned_away": found.moves["turned_away"].sum(),
            "periods_played": len(game.moves),
            "plan": compress(game.plan),
            "mode": ", ".join(mode for mode, is_on in modes.items() if is_on) or "standard",
        }
        if worst is None:
            return row
        told = {"costliest_period": worst.period, "costliest_move": MISTAKES[worst.kind]}
        return row | told | {"costliest_cost": worst.cost}

    @property
    def scores(self) -> pd.Series:
        return pd.Series({key: found.score for key, found in self.debriefs.items()}, dtype="Int64")

    @property
    def ranks(self) -> pd.Series:
        """Of the finished games only: one good move must not win a round. Nor must a practice
        game, whose moves could be undone, win against one whose moves could not."""
        ended = {key: found for key, found in self.debriefs.items() if found.game.finished}
        in_earnest = {key: found for key, found in ended.items() if not found.game.practice}
        gaps = {key: found.gap for key, found in (in_earnest or ended).items()}
        return pd.Series(gaps, dtype=float).round(6).rank(method="min")

    @cached_property
    def mistakes(self) -> pd.DataFrame:
        """Every student's, as in `Debrief.mistakes`."""
        return pd.concat(found.mistakes for found in self.debriefs.values())

    @cached_property
    def mistakes_by_period(self) -> pd.DataFrame:
        """For each period and kind: how many `students` made it, and its `cost` per player."""
        costs = self.mistakes.groupby(["period", "kind"])["cost"]
        table = pd.DataFrame({"students": costs.size(), "cost": costs.sum() / len(self.debriefs)})
        return table.reset_index()


def by_round(rounds: Sequence[Standings], names: Mapping[int, str]) -> pd.DataFrame:
    """Each student's score in each round that they finished, ranked by the sum of those."""
    columns = {
        f"round_{number}": played.scores.where(played.scores.index.isin(played.ranks.index))
        for number, played in enumerate(rounds, start=1)
    }
    scores = pd.DataFrame(columns)
    total = scores.sum(axis=1, min_count=1)
    table = scores.assign(total=total)
    table.insert(0, "name", [names[key] for key in table.index])
    table.insert(0, "rank", total.astype(float).rank(method="min", ascending=False))
    return table.sort_values("rank", kind="stable")


def every_round(rounds: Sequence[Standings], names: Mapping[int, str]) -> pd.DataFrame:
    """The results file: everyone who joined, in each round. Before any round, just their names."""
    if not rounds:
        return pd.DataFrame({"name": list(names.values())})
    tables = {number: played.table(names) for number, played in enumerate(rounds, start=1)}
    return pd.concat(tables, names=["round"]).reset_index("round")
