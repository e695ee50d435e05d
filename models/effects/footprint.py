"""An effect on the ground, by weather class, angle from downwind and distance."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from ..arrays import Floats

STEP_DEG = 10
ANGLES_RAD = np.radians(np.arange(0, 181, STEP_DEG))


class Footprint(Protocol):
    """Left and right of the wind are alike, so the angles run from 0, downwind, to 180 degrees."""

    def over(self, distance_m: Floats) -> Floats:
        """[class, angle, distance]. An axis along which nothing changes may have one entry."""

    def reach_m(self, level: float) -> float:
        """A distance beyond which it stays under this level, in every weather and direction."""


@dataclass(frozen=True, eq=False)
class HeatFootprint:
    """A table of heat, log-log between its distances, and falling as their square beyond them."""

    distance_m: Floats
    log_flux: Floats  # [class, angle, distance]

    def over(self, distance_m: Floats) -> Floats:
        """W/m2."""
        knots, wanted = np.log(self.distance_m), np.log(np.maximum(distance_m, self.distance_m[0]))
        place = np.interp(wanted, knots, np.arange(len(knots)))
        near = np.minimum(place.astype(int), len(knots) - 2)
        low = self.log_flux[..., near]
        inside = low + (place - near) * (self.log_flux[..., near + 1] - low)
        return np.exp(inside - 2 * np.maximum(wanted - knots[-1], 0))

    def reach_m(self, level: float) -> float:
        """The first of its distances beyond which the heat stays under this level."""
        reached = np.flatnonzero(self.log_flux.max(axis=(0, 1)) >= np.log(level))
        return float(self.distance_m[min(reached[-1] + 1, len(self.distance_m) - 1)]) if reached.size else 0.0


def heat_footprint(distance_m: Floats, flux_w_m2: Floats, angles_rad: Floats = ANGLES_RAD) -> HeatFootprint:
    """From a table [class, angle, distance] at any rising angles from 0 to pi."""
    blend = np.array([np.interp(ANGLES_RAD, angles_rad, row) for row in np.eye(len(angles_rad))]).T
    return HeatFootprint(distance_m, blend @ np.log(np.maximum(flux_w_m2, 1e-3)))


def sector_cover(half_angle_rad: Floats) -> Floats:
    """[..., angle, distance]: how much of each sector a cloud covers, from its half-angle [..., distance]."""
    half_step = np.radians(STEP_DEG / 2)
    low, high = (np.clip(ANGLES_RAD + side * half_step, 0, np.pi)[:, None] for side in (-1, 1))
    return np.clip((half_angle_rad[..., None, :] - low) / (high - low), 0, 1)
