"""The amounts that one would really choose: round steps within limits."""

import math

from wom_core.wording import significant

PRICE_REACH, CAPACITY_REACH = 0.15, 0.5  # from today's, unless the brief says otherwise
_MOST_RUNGS = 400


def round_step(size: float) -> float:
    """The largest of 1, 2 and 5 times a power of ten that is at most `size`."""
    power = 10.0 ** math.floor(math.log10(max(size, 1e-6)))
    return significant(power * max(n for n in (1, 2, 5) if n * power <= max(size, power)), 1)


def around(value: float, reach: float) -> tuple[float, float]:
    return significant(value * (1 - reach), 12), significant(value * (1 + reach), 12)


def ladder(
    least: float, most: float, step: float, *named: float | None, on: float = 0
) -> list[float]:
    """Steps counted from `on`, and the `named` values, between the limits and in rising order."""
    coarser = round_step(2.5 * (most - least) / _MOST_RUNGS)
    step = step * math.ceil(coarser / step) if on else max(step, coarser)
    first, last = math.ceil((least - on) / step - 1e-9), math.floor((most - on) / step + 1e-9)
    rungs = [significant(on + n * step, 12) for n in range(first, last + 1)]
    inside = {value for value in (*rungs, *named) if value is not None and least <= value <= most}
    return sorted(inside) or [most]
