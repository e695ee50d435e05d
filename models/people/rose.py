"""A wind rose on the grid of directions that footprints use."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..arrays import Floats
from ..effects.footprint import ANGLES_RAD, STEP_DEG
from ..study.weather import Weather

BEARINGS = 360 // STEP_DEG
# [bearing, direction that the wind blows to]: the index of the angle between them.
OFF_DOWNWIND = np.abs(
    (np.arange(BEARINGS)[:, None] - np.arange(BEARINGS) + BEARINGS // 2) % BEARINGS - BEARINGS // 2
)

_WIDEST_HALF_DEG = 45


@dataclass(frozen=True, eq=False)
class Rose:
    """Bearings run clockwise from north. `angle_shares` is [bearing, angle from downwind]."""

    class_shares: Floats
    towards: Floats
    angle_shares: Floats


@lru_cache(maxsize=32)
def rose_of(weather: Weather) -> Rose:
    """Each listed direction's share is spread evenly over its sector."""
    towards = np.full(BEARINGS, 1 / BEARINGS)
    if weather.directions:
        degrees = np.arange(0.25, 360, 0.5)
        listed = np.array([(one.from_deg + 180, one.share) for one in weather.directions])
        apart = np.abs((degrees[:, None] - listed[:, 0] + 180) % 360 - 180)
        nearest, blows = apart.argmin(axis=1), apart.min(axis=1) <= _WIDEST_HALF_DEG
        density = blows * listed[nearest, 1] / np.bincount(nearest, blows)[nearest]
        towards = np.bincount(np.round(degrees / STEP_DEG).astype(int) % BEARINGS, density) / density.sum()
    angles = np.array([np.bincount(row, towards, len(ANGLES_RAD)) for row in OFF_DOWNWIND], dtype=float)
    return Rose(np.array([share for _, share in weather.occurring_classes]), towards, angles)
