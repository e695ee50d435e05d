"""A pool fire as a solid cylinder of flame."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..study.effects import PoolFire
from ..study.substances import Substance
from ..study.weather import Weather
from ..text import Message
from .air import GRAVITY_M_S2, gas_density_kg_m3, transmissivity
from .curve import Curve, falling
from .spill import Spill, needed

RADIANT_FRACTION = 0.30
_POOL_DEPTH_M = 0.01
_LARGEST_TESTED_M = 100.0
_RADII = 1 + np.geomspace(0.01, 400, 80)
_ARC = np.linspace(-1, 1, 21)


def burning_rate_kg_m2_s(fuel: Substance, diameter_m: float) -> float:
    """m = m_inf (1 - exp(-kb D))."""
    limit = needed(fuel, "burning_rate_kg_m2_s")
    return limit * -math.expm1(-fuel.extinction_per_m * diameter_m) if fuel.extinction_per_m else limit


def view_factor(distance_radii: ArrayLike, length_radii: float, tilt_rad: float = 0.0) -> Floats:
    """The largest view factor of a cylinder from the ground, on the side that it leans to.

    Lambert's contour integral round the visible wall. Unlike the closed form, it holds under an
    overhanging flame. Distances are from the pool's centre, above 1.
    """
    distance = np.asarray(distance_radii, dtype=float)[..., None]
    angle = np.arccos(1 / distance) * _ARC
    foot = np.stack([np.cos(angle) - distance, np.sin(angle), np.zeros_like(angle)], axis=-1)
    axis = length_radii * np.array([math.sin(tilt_rad), 0, math.cos(tilt_rad)])
    corner = np.concatenate([foot, foot[..., ::-1, :] + axis], axis=-2)
    following = np.roll(corner, -1, axis=-2)
    normal = np.cross(corner, following)
    sine = np.maximum(np.linalg.norm(normal, axis=-1), 1e-300)
    spanned = np.arctan2(sine, (corner * following).sum(axis=-1))
    return np.linalg.norm(((spanned / sine)[..., None] * normal).sum(axis=-2), axis=-1) / (2 * math.pi)


def flame_shape(burning_kg_m2_s: float, diameter_m: float, weather: Weather) -> tuple[float, float]:
    """Thomas's flame length in m, and the tilt from the vertical in radians."""
    air = gas_density_kg_m3(weather)
    burning = burning_kg_m2_s / (air * math.sqrt(GRAVITY_M_S2 * diameter_m))
    if weather.wind_m_s == 0:
        return 42 * diameter_m * burning**0.61, 0.0
    wind = max(1, weather.wind_m_s * (air / (GRAVITY_M_S2 * burning_kg_m2_s * diameter_m)) ** (1 / 3))
    return 55 * diameter_m * burning**0.67 * wind**-0.21, math.acos(wind**-0.5)


def pool_diameter_m(spill: Spill) -> float:
    """A running spill spreads until it burns as fast as it is fed; a sudden one, to a depth of 1 cm."""
    if not spill.rate_kg_s:
        return math.sqrt(4 * spill.mass_kg / (math.pi * needed(spill.fuel, "density_kg_m3") * _POOL_DEPTH_M))
    diameter = 10.0
    for _ in range(40):
        diameter = math.sqrt(4 * spill.rate_kg_s / (math.pi * burning_rate_kg_m2_s(spill.fuel, diameter)))
    return diameter


def pool_fire_curve(effect: PoolFire, spill: Spill, weather: Weather) -> Curve:
    """q = E F tau, with E = 0.30 Hc m / (1 + 4 L / D) and the downwind flux in every direction."""
    diameter = min(pool_diameter_m(spill), effect.dike_diameter_m or math.inf)
    burning = burning_rate_kg_m2_s(spill.fuel, diameter)
    length, tilt = flame_shape(burning, diameter, weather)
    emissive = RADIANT_FRACTION * spill.fuel.heat_of_combustion_j_kg * burning / (1 + 4 * length / diameter)
    radius = diameter / 2
    received = view_factor(_RADII, length / radius, tilt) * transmissivity(weather, radius * (_RADII - 1))
    notes = []
    if diameter > _LARGEST_TESTED_M:
        notes.append(
            Message(
                "The pool is {size} m across, far larger than the fires behind the model. Does it have a "
                "dike?",
                size=diameter,
            )
        )
    return Curve(
        radius * np.r_[1, _RADII],
        emissive * falling(np.r_[1, received]),
        -2.09,
        effect.duration_s,
        tuple(notes),
    )
