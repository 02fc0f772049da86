"""What customers say of a period: made up from the rating that they pass on, and nothing else."""

from typing import NamedTuple

_COUNT = 3
_PLEASED = (
    "Got in straight away. I have told everyone at work.",
    "No wait at all. We will bring friends next time.",
    "Just what I hoped for, and I keep recommending it.",
    "Room for us at short notice. Passing the word on.",
    "Smooth from start to finish. My neighbours are going too.",
)
_UNEASY = (
    "We got in, but others were sent away.",
    "Good, if you can get a place.",
    "Very busy. I would warn a friend to try early.",
)
_ANGRY = (
    "Turned away. I am telling my friends not to bother.",
    "Full up. Why invite us if there is no room?",
    "No place for us. We went elsewhere, and said so.",
    "Sent away, like half the people I know.",
)


class Review(NamedTuple):
    stars: int
    text: str


def reviews(period: int, rating: float) -> list[Review]:
    """The rating is usually the share served, and then about the share turned away are angry."""
    unserved = _COUNT * (1 - rating)
    angry = round(unserved)
    uneasy = int(unserved - angry > 0.06)
    moods = [(1, _ANGRY)] * angry + [(3, _UNEASY)] * uneasy + [(5, _PLEASED)] * _COUNT
    return [
        Review(stars, texts[(2 * period + place) % len(texts)])
        for place, (stars, texts) in enumerate(moods[:_COUNT])
    ]
