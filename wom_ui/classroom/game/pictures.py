"""The business as a player sees it. These are plain HTML, so a move needs no chart library."""

import math

from wom_core.classroom.game import Game
from wom_core.classroom.stories import OWN, Branch, Story
from wom_core.wording import count

SEATS = 24  # in the picture; style.css lays them out in three rows


def venue(game: Game, branch: Branch) -> str:
    """The last period: seats filled inside, and people turned away outside, on one scale."""
    story = branch.story
    if game.moves:
        last = game.latest
        room, served, lost = (
            float(last.capacity),
            float(last.served),
            float(last.demand - last.served),
        )
        inside = f"<b>{count(served)}</b> of {count(room)} {story.places} filled"
        outside = f"<b>{count(lost)}</b> turned away"
    else:
        room = 0.0 if game.scenario.capacity is None else float(game.outlook.capacity[0])
        served = lost = 0.0
        inside, outside = f"{count(room)} {story.places}" if room else "About to open", ""
    each = (room or lost or 1) / SEATS
    # A picture must not look full with places free, nor empty with somebody in it.
    filled = SEATS if room and served > 0.999 * room else min(math.ceil(served / each), SEATS - 1)
    away = max(round(lost / each), count(lost) != "0")
    free = SEATS - filled if room or not game.moves else 0
    street = "<i></i>" * away if away <= SEATS else "<i></i>" * (SEATS - 1) + "<b>+</b>"
    return (
        f'<div class="wom-venue wom-{story.key}"><div class="wom-house" aria-hidden="true">'
        f"<span>{'Your firm' if story is OWN else story.name}</span>"
        f"<div>{'<i></i>' * filled}{'<u></u>' * free}</div></div>"
        f'<div class="wom-street" aria-hidden="true">{street}</div>'
        f"<p>{inside}</p><p>{outside}</p></div>"
    )


def so_far(game: Game, story: Story) -> str:
    """A column for each period: those served, those turned away, the capacity and the ads."""
    played, total = game.periods, game.scenario.periods
    top = max((max(float(p.demand), float(p.capacity)) for p in played), default=0) or 1
    columns = [
        f'<li style="--in:{p.served / top:.1%};--all:{p.demand / top:.1%};'
        f'--room:{p.capacity / top:.1%}">'
        f"<div></div>{level if total <= 26 else ''}</li>"
        for p, level in zip(played, game.plan, strict=True)
    ]
    columns += [
        f'<li class="wom-ahead"><div></div>{t + 1 if total <= 16 else ""}</li>'
        for t in range(len(played), total)
    ]
    served, asked = (sum(float(getattr(p, name)) for p in played) for name in ("served", "demand"))
    label = f"So far you served {count(served)}, and turned away {count(asked - served)}."
    letters = " <span>H, L: your ads</span>" if total <= 26 else ""
    return (
        f'<div class="wom-so-far"><div role="img" aria-label="{label}"><ol>'
        f"{''.join(columns)}</ol></div>"
        f"<p>Each {story.period}: <span>served</span> <span>turned away</span> "
        f"<span>{story.places}</span>{letters}</p></div>"
    )


def countdown(seconds: float) -> str:
    """The browser counts it down."""
    whole = math.ceil(seconds)
    return (
        f'<p class="wom-countdown" role="timer" aria-label="The round closes in {whole} seconds" '
        f'style="--from:{whole}">The round closes in <b></b></p>'
    )
