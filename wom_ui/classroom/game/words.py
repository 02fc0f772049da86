"""What a player reads during the game and after it."""

import pandas as pd

from wom_core.business.money_and_dates import count
from wom_core.classroom.debrief import Debrief, Yardstick
from wom_core.classroom.game import NOISE, Game
from wom_core.classroom.reviews import reviews
from wom_core.classroom.stories import Stage, Story
from wom_ui.kit.text import amount, counted, number, percent, told_apart

MODES = {
    "informed": "Informed: show how word of mouth works",
    "practice": "Practice: allow undo",
    "noisy": "Uncertain demand",
}
LEVELS = {"H": "high", "L": "low"}
TWO_PLAYERS = (
    "Reputation brings customers, and falls when they are turned away. The best plan allows for "
    "that, so other pages call it the aware firm. H is high ads, and L is low."
)
SCORE = (
    "The score measures your gap to the best plan against the naive player's gap. No gap scores "
    "100, "
    "and larger gaps tend to 0."
)


def standing(game: Game, stage: Stage) -> str:
    when = (
        f"**{stage.story.period.capitalize()} {len(game.moves) + 1} of {game.scenario.periods}.**"
    )
    if not game.moves:
        room = "How many will you staff for, and will" if game.scenario.capacity is None else "Will"
        return f"{when} {room} you advertise low or high?"
    return f"{when} Your profit so far is **{amount(game.profit)}**."


def news(game: Game, stage: Stage) -> str:
    """The story at first, and then the last period with its reviews."""
    story = stage.story
    if not game.moves:
        name = f"**{stage.title}**, " if stage.title else ""
        span = counted(game.scenario.periods, story.period)
        return f"You run {name}{story.opening}. Earn as much as you can in {span}."
    last = game.latest
    asked, served = float(last.demand), float(last.served)
    came = f"**{count(asked)}** {story.customers} came" if asked else "nobody came"
    lost = f", and you turned away **{count(asked - served)}**" if asked - served >= 0.5 else ""
    phrases = "  \n".join(
        f"{'★' * stars}{'☆' * (5 - stars)} “{text}”"
        for stars, text in reviews(len(game.moves), asked, served)
    )
    return (
        f"Last {story.period} {came}{lost}. You made **{amount(float(last.profit))}**.\n\n"
        f"> {phrases or 'There are no reviews.'}"
    )


def forecast(game: Game, story: Story) -> str:
    """As a table, with a column under each button."""
    outlook = game.outlook

    def coming(demand: float) -> str:
        if game.noisy and demand:
            return f"{count(demand * (1 - NOISE))} to {count(demand * (1 + NOISE))}"
        return count(demand)

    rows = [
        ["With low ads", "With high ads"],
        ["---", "---"],
        [f"{story.customers.capitalize()}: {coming(demand)}" for demand in outlook.demand],
        [f"Ad cost: {amount(spend)}" for spend in outlook.spend],
    ]
    if game.scenario.capacity is not None:
        rows.append([f"Profit: {amount(profit)}" for profit in outlook.profit])
    return "\n".join(f"| {low} | {high} |" for low, high in rows)


def rules(game: Game, story: Story) -> str:
    s, staffed = game.scenario, game.outlook.capacity[0]
    when = f"this {story.period}" if s.capacity_index else f"a {story.period}"
    capacity = (
        f"Room for one costs {number(s.capacity_cost)} {when}, used or not."
        if s.capacity is None
        else f"You can serve **{number(staffed)}** {when}, which costs "
        f"{amount(staffed * s.capacity_cost)} whether they come or not."
    )
    cost = f", and costs you {number(s.serving_cost)}" if s.serving_cost else ""
    luck = " Any number in the range is as likely." if game.noisy else ""
    return f"{capacity} Each one served pays {number(s.price)}{cost}.{luck}"


def mechanism(game: Game, story: Story) -> str:
    outlook, s = game.outlook, game.scenario
    pleased = s.satisfaction
    times = f", times the {percent(100 * pleased)} who speak well of you" if pleased < 1 else ""
    served = " and everyone served" if s.capacity is None else ""
    ends = told_apart(outlook.next_reputation[0], outlook.next_reputation[1], most=2)
    next_one = (
        f"With low ads{served} it would next be {ends[0]}; with high, {ends[1]}."
        if ends
        else f"With either ad level{served} it would next be {outlook.next_reputation[0]:.2f}."
    )
    return (
        f"**Your reputation is {outlook.reputation[0]:.2f}**, out of 1. It brings "
        f"{story.customers}. After a {story.period} with any, it moves "
        f"{percent(100 * s.wom_weight)} "
        f"of the way to the share of them that you served{times}. {next_one}"
    )


def moves_table(moves: pd.DataFrame, story: Story) -> pd.DataFrame:
    columns = {
        story.period.capitalize(): moves["period"],
        "Ads": moves["advertising"].map(LEVELS),
        story.customers.capitalize(): moves["demand"].map(count),
        "Turned away": moves["turned_away"].map(count),
        "Profit": moves["profit"].map(amount),
    }
    if "cost" in moves:
        columns |= {
            "Best ads": moves["best_advertising"].map(LEVELS),
            "Cost": moves["cost"].map(amount),
        }
    return pd.DataFrame(columns)


def benchmarks(stick: Yardstick, noisy: bool) -> str:
    best = "The best plan" if stick.proven else "The best plan found"
    earns = "can expect" if noisy else "earns"
    return (
        f"{best} {earns} {amount(stick.best)}. A naive player, who takes what pays at once, "
        f"{earns} "
        f"{amount(stick.naive)} and scores {stick.score(stick.best - stick.naive)}."
    )


def verdict(found: Debrief, game: Game) -> str:
    luck = " Your score leaves luck out." if game.noisy else ""
    return (
        f"**You score {found.score} of 100.** You earned {amount(found.profit)}. "
        f"{benchmarks(found.yardstick, game.noisy)}{luck}"
    )


def costliest(found: Debrief, game: Game, story: Story) -> str:
    move = found.moves.loc[found.moves["cost"].idxmax()]
    if move.cost < 0.005:
        return (
            "None of your moves could have been better."
            if found.proven
            else "We found no better move."
        )
    yours, better = (
        f"advertised {LEVELS[move.advertising]}",
        f"advertising {LEVELS[move.best_advertising]}",
    )
    if game.scenario.capacity is None and (
        rooms := told_apart(move.capacity, move.best_capacity, 0)
    ):
        yours, better = f"{yours} with room for {rooms[0]}", f"{better} with room for {rooms[1]}"
    return (
        f"**Your costliest move was in {story.period} {move.period}, and cost "
        f"{amount(move.cost)}.** "
        f"You {yours}; {better} would {'on average ' * game.noisy}have {effects(move, story)}"
    )


def effects(move: pd.Series, story: Story) -> str:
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
    return f"{both}.{crowd * bool(is_lower and later > 0)}"


def costs_explained(found: Debrief, game: Game) -> str:
    known = "that could be expected" if game.noisy else "possible" if found.proven else "found"
    return (
        f"A move's cost is the best total {known} before it, less the best total {known} after "
        f"it. The costs add up to your whole gap, {amount(found.gap)}, and the score depends on "
        "that."
    )
