"""Whether a history's ad spend is money at all, and whether the firm sets it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from wom_core.business.history.columns.headings import CHANNELS, SEARCH, names_money, says
from wom_core.business.history.file_rows import Table
from wom_core.business.history.question import Answer, Question
from wom_core.business.history.read_options import Choices
from wom_core.business.history.record import History
from wom_core.errors import quoted
from wom_core.wording import count

# On ads for each customer, from which the reader asks: in sales, or in money if those are unknown.
_MOST_SALES = 3
_MOST_MONEY = {True: 20_000, False: 300}  # by whether the headings say that it is money
_SET = 4  # spend that moves this many times as much as demand is moved by someone


def checked(
    history: History, tables: Sequence[Table], choices: Choices, doubts: list[Question]
) -> History:
    if history.ad_level is None or not history.full_spend:
        return history
    headings = tuple(dict.fromkeys(h for t in tables for h in t.match.columns.get("ad_spend", ())))
    spend = history.ad_level[history.used] * history.full_spend
    demand = history.demand[history.used]
    price = history.usual_price if history.price is None else float(np.mean(history.price))
    most = _MOST_SALES * price if price else _MOST_MONEY[all(map(names_money, headings))]
    if (each := spend.sum() / demand.sum()) > most and not choices.columns.get("ad_spend"):
        sale = f", and a sale is {count(price)}" if price else ""
        raise Question(
            f"Ad spend from {' + '.join(map(quoted, headings))} comes to {count(each)} for each "
            f"customer{sale}. Check that it is money spent on ads, or choose another column.",
            "ad_spend",
            Answer("Do without it", {"unused": headings}),
            Answer("It is ad spend", {"columns": {"ad_spend": headings}}),
        )
    # Spend that nobody sets is seldom the same twice, and rises and falls with demand.
    x, y = np.log(demand + demand.mean() / 20), np.log(spend + spend.mean() / 20)
    dx, dy = np.diff(x), np.diff(y)
    if choices.paid_search is not None or np.mean(dy == 0) > 0.3 or dy.std() >= _SET * dx.std():
        return replace(history, is_paid_search=bool(choices.paid_search))
    in_step = max(np.corrcoef(x, y)[0, 1], dx @ dy / np.sqrt((dx @ dx) * (dy @ dy)))
    if _share_in_search(tables) > 0.5 and in_step > 2 / np.sqrt(len(x)):
        words = "The ads seem to be paid search, whose spend follows interest by itself."
        doubts.append(Question(words, "paid_search", Answer("You set it", {"paid_search": False})))
        return replace(history, is_paid_search=True)
    if in_step > 0.6 and not any(says(heading, CHANNELS) for heading in headings):
        words = "Ad spend rises and falls with demand, and was taken to be set by you."
        by_click = Answer("It is paid search", {"paid_search": True})
        doubts.append(Question(words, "paid_search", by_click))
    return history


def _share_in_search(tables: Sequence[Table]) -> float:
    """By the spend's heading or, if that names no channel, by the other words of its report."""
    spent = np.zeros(2)
    for table in tables:
        texts = [str(p.filled[0]) for p in table.profiles.values() if p.kind == "text"]
        for heading in table.match.columns.get("ad_spend", ()):
            words = [heading] if says(heading, CHANNELS) else [table.name, *table.profiles, *texts]
            mean = np.nan_to_num(table.profiles[heading].values).clip(0, 1e100).mean()
            spent[int(any(says(word, SEARCH) for word in words))] += mean * len(table.sheet.rows)
    return float(spent[1] / (spent.sum() or 1))
