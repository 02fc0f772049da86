"""A player's game, in type large enough for a projector."""

from wom_core.classroom.debrief import Debrief, Yardstick
from wom_core.classroom.game import Game
from wom_core.classroom.stories import Story
from wom_ui.explore.plan import charts as paths
from wom_ui.kit.chart import AWARE, GREY, NAIVE, THIRD, Chart, Panel
from wom_ui.kit.text import amount

YOU, BEST, MYOPIC = THIRD.called("You"), AWARE.called("Best"), NAIVE.called("Naive")


def so_far(game: Game, story: Story) -> Chart:
    table = game.table
    chart = Chart(
        "How many came and how many you had room for, in each period so far.",
        story.period.capitalize(),
        Panel(story.customers.capitalize(), 240),
    )
    chart.period_axis(game.scenario.periods)
    periods, came = table["period"].to_numpy(), table["demand"].to_numpy()
    chart.add(0, "bar", "Came", x=periods, y=came, marker=YOU.bar(hatched=False))
    chart.line(0, periods, table["capacity"], GREY.called("Room for"), markers=True)
    return chart.enlarge()


def rivals(stick: Yardstick) -> list[paths.Path]:
    return [paths.Path(BEST, stick.best_table), paths.Path(MYOPIC, stick.naive_table)]


def costs(found: Debrief, story: Story) -> Chart:
    chart = Chart(
        f"What each of your moves cost. In all: {amount(found.gap)}.",
        story.period.capitalize(),
        Panel("Cost of the move (money)", 260),
    )
    moves = found.moves
    chart.period_axis(len(moves))
    x, y = moves["period"].to_numpy(), moves["cost"].to_numpy()
    chart.add(0, "bar", "Cost", x=x, y=y, marker=YOU.bar(hatched=False), showlegend=False)
    return chart.enlarge()
