"""The weeks that are worth a search: for each total of room, the split that serves the most.

Each step of room on a day serves fewer than the one before. So, from the least room on every day,
adding the step that serves the most for its size passes through the best split of each total
(marginal analysis: Fox, 1966). The search then moves along those weeks as along one ladder.
"""

from collections.abc import Sequence

import numpy as np

from wom_core.business.beliefs.belief import Belief
from wom_core.business.levers import Rooms, mean_room
from wom_core.model.period_step import number_served

_MARKETS = 128
_APART = 1.025  # the least ratio of one week's room to the last's, as finer steps gain nothing


def best_weeks(belief: Belief, ladders: Sequence[Sequence[float]]) -> dict[float, Rooms]:
    """By the room on their mean open day, rising. `ladders` has each day's possible rooms."""
    assert belief.week
    sample, steps = belief.sample(_MARKETS), list[tuple[float, int, float]]()
    level, (busy, error, peaks) = sample.level, belief.week
    chance = np.random.default_rng(0).standard_normal(_MARKETS)
    season = belief.busyness[belief.ahead.open > 0].mean() if belief.ahead.open.any() else 1
    for day, ladder in enumerate(ladders):
        expected = belief.today.requests * season * busy[day] * np.exp(level.mean)
        variance = level.variance + error[day] ** 2 + level.noise_at(expected)
        demand = expected * np.exp(np.sqrt(variance) * chance - variance / 2)
        uneven = np.minimum(sample.effects.unevenness * peaks[day], 1)
        served = number_served(demand, np.array(ladder)[:, None], uneven).mean(axis=1)
        worth = np.minimum.accumulate(np.diff(served) / np.diff(ladder))
        steps += [(-adds, day, room) for adds, room in zip(worth, ladder[1:], strict=True)]
    week = [ladder[0] for ladder in ladders]
    weeks = [tuple(week)]
    for _, day, room in sorted(steps):
        week[day] = room
        if sum(week) >= _APART * sum(weeks[-1]):
            weeks.append(tuple(week))
    return {mean_room(each): each for each in [*weeks, tuple(week)]}
