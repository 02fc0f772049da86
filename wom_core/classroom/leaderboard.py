"""A class's games side by side. Scores are recomputed from the moves."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from wom_core.classroom.debrief import Debrief, Yardstick
from wom_core.classroom.game import Game
from wom_core.model.plans import compress


@dataclass(frozen=True, eq=False)
class Standings:
    """One round. Each game has a key, and those that were finished have a debrief."""

    games: Mapping[int, Game]
    debriefs: Mapping[int, Debrief]
    yardstick: Yardstick

    def table(self, names: Mapping[int, str]) -> pd.DataFrame:
        """A row a game, by its key; the best first, and unfinished ones last without a score."""
        rows = {key: {"name": names[key], **self._row(key)} for key in self.games}
        table = pd.DataFrame.from_dict(rows, "index", columns=["name", *_COLUMNS])
        gaps = pd.Series({key: own.gap for key, own in self.debriefs.items()}, dtype=float)
        table.insert(0, "rank", gaps.round(6).rank(method="min").astype("Int64"))
        return table.astype({"score": "Int64"}).sort_values("rank", kind="stable")

    def _row(self, key: int) -> dict[str, object]:
        game, found = self.games[key], self.debriefs.get(key)
        table = found.moves if found else game.table
        modes = ["informed"] * game.informed + ["practice"] * game.practice
        figures = (
            found.score if found else None,
            table["profit"].sum(),
            table["turned_away"].sum(),
            len(game.moves),
            compress(game.plan),
            ", ".join(modes + ["uncertain demand"] * game.noisy) or "standard",
        )
        return dict(zip(_COLUMNS, figures, strict=True))

    @property
    def share_high(self) -> list[float]:
        """In each period, of those who played it."""
        plans = [game.plan for game in self.games.values()]
        played = [
            [p[t] == "H" for p in plans if p[t:]] for t in range(len(self.yardstick.best_table))
        ]
        return [float(np.mean(own)) if own else np.nan for own in played]

    @property
    def costliest(self) -> pd.DataFrame:
        """The finished games' moves in the period that cost them most in all."""
        moves = pd.concat(own.moves for own in self.debriefs.values())
        return moves[moves["period"] == moves.groupby("period")["cost"].sum().idxmax()]

    @property
    def scores(self) -> pd.Series:
        return pd.Series({key: own.score for key, own in self.debriefs.items()}, dtype="Int64")


_COLUMNS = ("score", "profit", "turned_away", "periods_played", "plan", "mode")


def by_round(rounds: Sequence[Standings], names: Mapping[int, str]) -> pd.DataFrame:
    """Each student's score in each round, ranked by their sum."""
    scores = pd.DataFrame({f"round_{n}": own.scores for n, own in enumerate(rounds, start=1)})
    total = scores.sum(axis=1)
    table = scores.assign(total=total)
    table.insert(0, "name", [names[key] for key in table.index])
    table.insert(0, "rank", total.rank(method="min", ascending=False).astype(int))
    return table.sort_values("rank", kind="stable")
