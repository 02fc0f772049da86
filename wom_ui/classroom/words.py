"""What a player reads during the game and after it."""

from wom_core.classroom.debrief import Debrief, score
from wom_core.classroom.game import Game
from wom_core.outcome import Result
from wom_core.theory.bands import state_bands
from wom_ui.explore.states.words import STATE_NAMES
from wom_ui.kit.text import amount, counted, number, percent

MODES = {
    "informed": "Informed: show how word of mouth works",
    "practice": "Practice: allow undo",
}
TABLE_COLUMNS = [
    *("period", "advertising", "reputation", "demand", "capacity", "turned_away", "profit"),
    "next_reputation",
]
_LEVELS = {"H": "high", "L": "low"}


def standing(game: Game) -> str:
    return (
        f"**Period {len(game.moves) + 1} of {game.scenario.periods}.** Your reputation is "
        f"**{game.outlook.reputation[0]:.2f}**, and your profit so far is "
        f"**{amount(game.table['profit'].sum())}**."
    )


def last_period(game: Game) -> str:
    if not game.moves:
        return (
            f"You run a service firm for {counted(game.scenario.periods, 'period')}. Earn as much "
            "as you can in all. Reputation, from 0 to 1, and advertising both bring customers."
        )
    last = game.table.iloc[-1]
    return (
        f"Last period you advertised {_LEVELS[last.advertising]}. Demand was "
        f"**{amount(last.demand)}**, you turned away **{amount(last.turned_away)}**, and your "
        f"profit was **{amount(last.profit)}**. Reputation went from {last.reputation:.2f} to "
        f"**{last.next_reputation:.2f}**."
    )


def forecast(game: Game, high: int) -> str:
    outlook = game.outlook
    lines = [f"Ad cost: {amount(outlook.spend[high])}", f"Demand: {amount(outlook.demand[high])}"]
    if game.scenario.capacity is not None:
        lines.append(f"Profit: {amount(outlook.profit[high])}")
    return "  \n".join(lines)


def rules(game: Game) -> str:
    s, staffed = game.scenario, game.outlook.capacity[0]
    when = "this period" if s.capacity_index else "a period"
    capacity = (
        f"Each unit of capacity costs {number(s.capacity_cost)} a period, used or not."
        if s.capacity is None
        else f"You can serve {number(staffed)} {when}, which costs "
        f"{amount(staffed * s.capacity_cost)} whether they come or not."
    )
    cost = f", and costs you {number(s.serving_cost)}" if s.serving_cost else ""
    return f"Each customer served pays {number(s.price)}{cost}. {capacity}"


def mechanism(game: Game) -> str:
    outlook, weight = game.outlook, game.scenario.wom_weight
    bands = state_bands(game.scenario, len(game.moves) + 1)
    state = bands.state_of(min(outlook.reputation[0], 1))
    pleased = game.scenario.satisfaction
    times = f", times the {percent(100 * pleased)} who speak well of you" if pleased < 1 else ""
    low, high = outlook.next_reputation
    served = " and everyone served" if game.scenario.capacity is None else ""
    return (
        f"**Word of mouth:** after a period with customers, your reputation moves "
        f"{percent(100 * weight)} of the way to the share of them that you served{times}. You "
        f"are in state {state} ({STATE_NAMES[state]}). With low ads{served} your next "
        f"reputation would be {low:.2f}; with high, {high:.2f}."
    )


def verdict(found: Debrief) -> str:
    result = found.result
    best = "the best plan" if result.proven_optimal else "the best plan found"
    return (
        f"**You score {int(found.score + 1e-6)} of 100.** You earned {amount(found.profit)}. The "
        f"aware firm earns {amount(result.aware.profit)} with {best}, and the naive firm "
        f"{amount(result.naive.profit)}."
    )


def costliest(found: Debrief, game: Game) -> str:
    move = found.moves.loc[found.moves["cost"].idxmax()]
    if move.cost < 0.005:
        return (
            "None of your moves could have been better."
            if found.proven
            else "We found no better move."
        )
    yours, better = (f"advertised {_LEVELS[move.advertising]}", _LEVELS[move.best_advertising])
    if game.scenario.capacity is None:
        yours += f" with a capacity of {number(move.capacity, 6)}"
        better += f" with a capacity of {number(move.best_capacity, 4)}, equal to demand,"
    now = move.best_profit - move.profit
    later = move.cost - now
    effects = [f"earned {amount(abs(now))} {'more' if now >= 0 else 'less'} that period"]
    if abs(later) >= 0.005:
        effects.append(
            f"left a reputation of {move.best_next_reputation:.2f} instead of "
            f"{move.next_reputation:.2f}, which is worth {amount(abs(later))} "
            f"{'more' if later > 0 else 'less'} later"
        )
    lower_is_better = (move.best_next_reputation - move.next_reputation) * later < -1e-9
    crowd = " A reputation can be too good: it draws more people than you can serve, and they talk."
    return (
        f"**Your costliest move was in period {move.period}, and cost {amount(move.cost)}.** You "
        f"{yours}; {better} would have {(' and ' if now * later > 0 else ' but ').join(effects)}."
        f"{crowd if lower_is_better and abs(later) >= 0.005 else ''}"
    )


def costs_explained(found: Debrief) -> str:
    known = "possible" if found.proven else "found"
    return (
        f"A move's cost is the best total {known} before it, less the best total {known} after "
        f"it. The costs add up to your whole gap, {amount(found.gap)}."
    )


def benchmarks(result: Result) -> str:
    return (
        f"The aware firm earns {amount(result.aware.profit)} and scores 100. The naive firm earns "
        f"{amount(result.naive.profit)} and scores {score(result.naive.profit, result):.0f}."
    )


def score_explained(found: Debrief) -> str:
    result = found.result
    out = "" if result.aware.operates else " A real firm would stay out of this market."
    return (
        "The score depends on your gap to the aware firm: no gap scores 100, the naive firm "
        f"scores {score(result.naive.profit, result):.0f}, and larger gaps tend to 0.{out}"
    )
