"""What a player reads during the game and after it."""

from html import escape

import pandas as pd

from wom_core.classroom.debrief import Debrief, Yardstick, is_due_to_crowds
from wom_core.classroom.game import NOISE, Game, market_of
from wom_core.classroom.stories import Branch, Story, reviews
from wom_core.model.period_step import fill_rate, rating
from wom_core.model.scenario import Scenario
from wom_core.model.seasons import multipliers
from wom_core.wording import count, counted
from wom_ui.kit.text import amount, number, percent, told_apart

MODES = {
    "informed": "Informed: show how word of mouth works",
    "practice": "Practice: allow undo",
    "noisy": "Uncertain demand",
}
LEVELS = {"H": "high", "L": "low"}
SCORE = (
    "The score measures your gap to the best plan against the naive player's gap. No gap scores "
    "100, the naive player's scores 50, and larger gaps tend to 0."
)


def standing(game: Game, branch: Branch) -> str:
    when = (
        f"**{branch.story.period.capitalize()} {len(game.moves) + 1} of {game.scenario.periods}.**"
    )
    if not game.moves:
        room = "How many will you staff for, and will" if game.scenario.capacity is None else "Will"
        return f"{when} {room} you advertise low or high?"
    return f"{when} Your profit so far is **{amount(game.profit)}**."


def news(game: Game, branch: Branch) -> str:
    """As HTML: the story at first, and then the last period with its reviews."""
    story = branch.story
    if not game.moves:
        name = f"<b>{branch.title}</b>, " if branch.title else ""
        span = counted(game.scenario.periods, story.period)
        return (
            f'<div class="wom-news"><p>You run {name}{story.opening}. Earn as much as you can in '
            f"{span}.</p></div>"
        )
    last, phrases = game.latest, ""
    came = (
        f"<b>{count(float(last.demand))}</b> {story.customers} came"
        if last.demand
        else "nobody came"
    )
    if last.demand and game.scenario.wom_weight:
        passed_on = rating(
            fill_rate(last.served, last.demand), market_of(game.scenario).turnaway_weight
        )
        phrases = "".join(
            f"<li>{'★' * stars}{'☆' * (5 - stars)} “{escape(text)}”</li>"
            for stars, text in reviews(len(game.moves), passed_on.item())
        )
    return (
        f'<div class="wom-news"><p>Last {story.period} {came}, and you made '
        f"<b>{amount(float(last.profit))}</b>.</p><ul>"
        f"{phrases or '<li>There are no reviews.</li>'}</ul></div>"
    )


def forecast(game: Game, story: Story) -> str:
    """As an HTML table, with a column under each button."""
    outlook, s = game.outlook, game.scenario

    def coming(demand: float) -> str:
        if game.noisy and demand:
            return f"{count(demand * (1 - NOISE))} to {count(demand * (1 + NOISE))}"
        return count(demand)

    rows = {story.customers.capitalize(): [coming(demand) for demand in outlook.demand]}
    if s.capacity is not None and s.unevenness:
        rows["Served"] = [count(served) for served in outlook.served]
    rows["Ad cost"] = [amount(spend) for spend in outlook.spend]
    if s.capacity is not None:
        rows["Profit"] = [amount(profit) for profit in outlook.profit]
    if game.informed:
        rows["Lifted reputation"] = [f"{lifted:.3f}" for lifted in outlook.lifted]
        ending = "Next, if all are served" if s.capacity is None else "Next reputation"
        rows[ending] = [f"{following:.3f}" for following in outlook.next_reputation]
    cells = "".join(
        f"<tr><td>{label}: {low}</td><td>{label}: {high}</td></tr>"
        for label, (low, high) in rows.items()
    )
    return (
        '<table class="wom-forecast"><tr><th>With low ads</th><th>With high ads</th></tr>'
        f"{cells}</table>"
    )


def rules(game: Game, story: Story) -> str:
    s, staffed = game.scenario, game.outlook.capacity[0]
    when = f"this {story.period}" if s.capacity_index else f"a {story.period}"
    capacity = (
        f"Room for one costs {number(s.capacity_cost)} {when}, used or not."
        if s.capacity is None
        else f"You can serve {number(staffed)} {when}, which costs "
        f"{amount(staffed * s.capacity_cost)} whether they come or not."
    )
    cost = f", and costs you {number(s.serving_cost)}" if s.serving_cost else ""
    luck = " Any number in the range is as likely." if game.noisy else ""
    peaks = (
        " They come in peaks, so some are turned away before you are full: when as many come as "
        f"you can serve, {percent(100 * 2**-s.unevenness)} get in."
        if s.capacity is not None and s.unevenness > 0
        else ""
    )
    return f"{capacity} Each one served pays {number(s.price)}{cost}.{peaks}{luck}"


def mechanism(game: Game, story: Story) -> str:
    """The whole rule, with enough digits to reach the figures of `forecast` by hand."""
    outlook, s, market = game.outlook, game.scenario, market_of(game.scenario)
    low, high = (f"{number(100 * lift, 3)}%" for lift in market.lift[:, 0])
    size = s.market_size * multipliers(s.market_index, s.periods)[len(game.moves)]
    least, about = f"{market.threshold[0]:.3f}", "about " if game.noisy else ""
    verdict = "the share of them that you served"
    if s.turnaway_weight != 1:
        verdict = f"1 − {number(s.turnaway_weight)} × the share turned away, but at least 0"
    if s.satisfaction < 1:
        verdict += f", times {number(s.satisfaction)}, as not everyone who is served is pleased"
    return "\n".join(
        [
            f"**Your reputation is {outlook.reputation[0]:.3f}**, out of 1. Each {story.period}:",
            f"1. **Ads lift it first.** Low ads close {low} of its gap to 1, and high ads {high}.",
            f"2. **It brings {story.customers}:** {about}{number(size)} × (1 − "
            f"{least} ÷ the lifted reputation), and none below {least}.",
            f"3. **They talk.** It moves {number(100 * s.wom_weight, 3)}% of the way from there to "
            f"their rating, which is {verdict}. If nobody came, it stays where the ads left it.",
        ]
    )


def moves_table(moves: pd.DataFrame, story: Story) -> pd.DataFrame:
    columns = {
        story.period.capitalize(): moves["period"],
        "Ads": moves["advertising"].map(LEVELS),
        story.customers.capitalize(): moves["demand"].map(count),
        "Turned away": moves["turned_away"].map(count),
        "Profit": moves["profit"].map(amount),
        "Best ads": moves["best_advertising"].map(LEVELS),
        "Cost": moves["cost"].map(amount),
    }
    return pd.DataFrame(columns)


def why_the_gap(stick: Yardstick) -> str:
    """Its cause is found by giving the naive player foresight, and nothing else."""
    naive, gap = "The naive player takes what pays at once", stick.best - stick.naive
    if stick.far_sighted is None:
        return f"{naive}."
    if gap <= 0.01 * abs(stick.best):
        return f"{naive}, and here that is about as good as the best plan."
    closed, earned = (stick.far_sighted - stick.naive) / gap, amount(stick.far_sighted)
    cause = (
        "by not looking ahead"
        if closed > 0.9
        else "by ignoring word of mouth"
        if closed < 0.1
        else "partly by not looking ahead, and partly by ignoring word of mouth"
    )
    return (
        f"{naive}, and falls behind {cause}. A player who looked ahead, but knew nothing of word "
        f"of mouth, would earn {earned} against the best plan's {amount(stick.best)}."
    )


def best_plan(stick: Yardstick) -> str:
    return "The best plan" if stick.proven else "The best plan found"


def with_luck(stick: Yardstick) -> str:
    """Where demand is uncertain: what the two benchmarks' own games come to."""
    best, naive = (amount(table["profit"].sum()) for table in (stick.best_table, stick.naive_table))
    return f"With this game's luck, the best plan made {best} and the naive player {naive}."


def verdict(found: Debrief, story: Story) -> str:
    game, stick = found.game, found.yardstick
    earns, luck = ("can expect", " Your score leaves luck out.") if game.noisy else ("earns", "")
    earned = "You earned"
    if not game.finished:
        played = f"{len(game.moves)} of {counted(game.scenario.periods, story.period)}"
        earned = f"You played {played}, and the naive player played the rest for you, which made"
    return (
        f"**You score {found.score} of 100.** {earned} {amount(found.profit)}. {best_plan(stick)} "
        f"{earns} {amount(stick.best)}. The naive player, who takes what pays at once, {earns} "
        f"{amount(stick.naive)} and scores {stick.score(stick.best - stick.naive)}.{luck}"
    )


def costliest(found: Debrief, story: Story) -> str:
    game, move = found.game, found.costliest
    if move is None:
        sure = found.proven
        return "None of your moves could have been better." if sure else "We found no better move."
    yours, better = (
        f"advertised {LEVELS[move.advertising]}",
        f"advertising {LEVELS[move.best_advertising]}",
    )
    if game.scenario.capacity is None and (
        rooms := told_apart(move.capacity, move.best_capacity, 0)
    ):
        yours, better = f"{yours} with room for {rooms[0]}", f"{better} with room for {rooms[1]}"
    if move.turned_away >= 0.5:
        yours += f", and turned away {count(move.turned_away)}"
    return (
        f"**Your costliest move was in {story.period} {move.period}, and cost "
        f"{amount(move.cost)}.** "
        f"You {yours}; {better} would {'on average ' if game.noisy else ''}have "
        f"{effects(move, game.scenario, story)}"
    )


def effects(move: pd.Series, scenario: Scenario, story: Story) -> str:
    """Of the best move in place of this one. Follows "would have"."""
    now, later = move.cost_now, move.cost - move.cost_now
    if min(abs(now), abs(later)) >= 100:  # in whole units, they must add up to the cost as shown
        later = round(move.cost) - round(now)
    phrases = []
    if abs(now) >= 0.005:
        phrases.append(
            f"earned {amount(abs(now))} {'more' if now > 0 else 'less'} that {story.period}"
        )
    if abs(later) < 0.005:
        return f"{phrases[0] if phrases else 'earned a little more'}."
    is_lower = move.best_leaves < move.leaves
    ends = told_apart(move.best_leaves, move.leaves)
    left = (
        f"of {ends[0]} instead of {ends[1]}"
        if ends
        else f"a shade {'lower' if is_lower else 'higher'}"
    )
    phrases.append(
        f"left a reputation {left}, which is worth {amount(abs(later))} "
        f"{'more' if later > 0 else 'less'} later"
    )
    crowd = " A reputation can be too good: it draws more people than you can serve, and they talk."
    both = (" and " if now * later > 0 else " but ").join(phrases)
    return f"{both}.{crowd if is_due_to_crowds(scenario, move) else ''}"


def costs_explained(found: Debrief) -> str:
    known = (
        "that could be expected" if found.game.noisy else "possible" if found.proven else "found"
    )
    return (
        f"A move's cost is the best total {known} before it, less the best total {known} after "
        f"it. The costs add up to your whole gap, {amount(found.gap)}, and the score depends on "
        "that."
    )
