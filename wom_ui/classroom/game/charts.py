"""A player's game, in type large enough for a projector."""

from wom_core.classroom.debrief import Debrief, Yardstick
from wom_core.classroom.stories import Story
from wom_ui.explore.overview import charts as paths
from wom_ui.kit.chart import AWARE, NAIVE, THIRD, Chart, Panel
from wom_ui.kit.text import amount

YOU, BEST, MYOPIC = THIRD.called("You"), AWARE.called("Best"), NAIVE.called("Naive")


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
    made = len(found.game.moves)
    for style, part in ((YOU, moves[:made]), (MYOPIC.called("Played for you"), moves[made:])):
        if len(part):
            x, y = part["period"].to_numpy(), part["cost"].to_numpy()
            chart.add(0, "bar", style.name, x=x, y=y, marker=style.bar(hatched=style is not YOU))
    chart.layout["showlegend"] = not found.game.finished
    return chart
