"""The report's charts, as plain SVG, so that it opens offline and without scripts."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Floats
from ..text import money, number, t
from .colours import BLUE, GREY
from .svg import Svg, box, label, line, picture

_WIDTH = 520


def money_bars(title: str, bars: Sequence[tuple[str, float]]) -> Svg:
    """One labelled bar for each amount."""
    most, parts = max((value for _, value in bars), default=0) or 1, []
    for row, (name, value) in enumerate(bars):
        y, length = 14 + 24 * row, 290 * value / most
        parts += [
            label(120, y, name, "end", 120),
            box(126, y - 9, length, 18, fill=BLUE),
            label(132 + length, y, money(value)),
        ]
    return picture(_WIDTH, 24 * len(bars) + 6, title, parts)


def exceedance_chart(loss_usd: Floats, frequency_per_yr: Floats) -> Svg:
    """How often each loss is exceeded, on logarithmic axes."""
    logs = np.log10([loss_usd, frequency_per_yr])
    low, high = np.floor(logs.min(axis=1)), np.floor(logs.max(axis=1)) + 1

    def at(loss: float, frequency: float) -> tuple[float, float]:
        across, up = (np.array([loss, frequency]) - low) / (high - low)
        return 90 + 385 * across, 250 - 220 * up

    parts = [
        label(4, 10, t("Times a year that it is exceeded"), size=13),
        label(280, 290, t("Loss of one accident"), "middle", size=13),
    ]
    for power in np.arange(low[0], high[0] + 1):
        parts += [
            line(at(power, low[1]), at(power, high[1]), stroke=GREY, opacity=0.4),
            label(at(power, 0)[0], 266, money(10**power), "middle", size=12),
        ]
    for power in np.arange(low[1], high[1] + 1):
        parts += [
            line(at(low[0], power), at(high[0], power), stroke=GREY, opacity=0.4),
            label(84, at(0, power)[1], number(10**power), "end", size=12),
        ]
    steps = zip(logs[0].repeat(2)[1:], logs[1].repeat(2)[:-1], strict=True)
    return picture(
        _WIDTH,
        302,
        t("Loss exceedance"),
        [*parts, line(*(at(*point) for point in steps), stroke=BLUE, stroke_width=2.5)],
    )
