"""Place unit labels where they cover neither each other nor another unit."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Floats
from .svg import LETTER_WIDTH, Svg, label, line

_AROUND = np.array([(0, 1), (0, -1), (1, 0), (-1, 0), (0.8, 0.8), (-0.8, 0.8), (0.8, -0.8), (-0.8, -0.8)])
_LONGEST = 18


def placed_labels(
    names: Sequence[str], centres: Floats, halves: Floats, inks: Sequence[str], size: float, bounds: Floats
) -> list[Svg]:
    """A label goes inside its unit if it fits, else beside it. With no room it is left to the tooltip."""
    taken_centres, taken_halves = (
        np.vstack([centres, np.full_like(centres, 1e9)]),
        np.vstack([0.85 * halves, halves]),
    )
    placed = [Svg("")] * len(names)
    for unit in np.argsort(np.linalg.norm(centres - centres.mean(axis=0), axis=1)) if len(names) else ():
        if not names[unit]:
            continue
        half = np.array([min(len(names[unit]), _LONGEST) * LETTER_WIDTH * size / 2 + 1, 0.52 * size])
        room = _LONGEST * LETTER_WIDTH * size
        if (half <= halves[unit]).all():
            placed[unit] = label(
                centres[unit, 0], centres[unit, 1], names[unit], "middle", room, size, fill=inks[unit]
            )
            continue
        spots = np.vstack([centres[unit] + _AROUND * (halves[unit] + half + gap) for gap in (1, 12, 24)])
        covers = (np.abs(spots[:, None] - taken_centres) < half + taken_halves).all(axis=2).any(axis=1)
        free = np.flatnonzero(~covers & ((spots >= half) & (spots <= bounds - half)).all(axis=1))
        if free.size:
            spot = taken_centres[len(names) + unit] = spots[free[0]]
            taken_halves[len(names) + unit] = half
            leader = (
                line(
                    tuple(centres[unit]), tuple(np.clip(centres[unit], spot - half, spot + half)), opacity=0.5
                )
                if free[0] >= len(_AROUND)
                else ""
            )
            placed[unit] = Svg(leader + label(spot[0], spot[1], names[unit], "middle", room, size))
    return placed
