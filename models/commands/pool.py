"""knockon pool"""

import math
from argparse import Namespace
from collections.abc import Sequence

import pandas as pd

from ..effects.flame import Flame, flame_flux_w_m2, flame_of
from ..effects.pool_fire import size_notes
from ..study.errors import Problem, StudyError, validated
from ..study.fields import Part, declare
from ..study.substances import Substance
from ..study.weather import Weather
from ..text import Message, mark, t
from .common import Output, table_text
from .outdoors import fuel_named, point_of

_SMALLEST_TURBULENT_M, _LARGEST_SOOTY_SCORED_M = 1.0, 6.0


class Pool(Part):
    """A round pool on the ground."""

    diameter_m: float = declare(mark("Diameter"), unit="m", low=0.1, high=1000)
    burning_rate_kg_m2_s: float | None = declare(mark("Burning rate"), unit="kg/m²/s", low=1e-3, high=1)


class Gauge(Part):
    """A point on the ground, from the pool's centre."""

    distance_m: float = declare(mark("Distance"), unit="m", above=0, high=1e4)
    angle_deg: float = declare(mark("Angle off downwind"), unit="°", low=-360, high=360)


def run(options: Namespace) -> Output:
    """The flame of one pool fire, and its heat on the ground."""
    fuel = fuel_named(options.substance)
    pool = validated(Pool, {name: getattr(options, name) for name in Pool.model_fields})
    air = validated(
        Weather, {name: getattr(options, name) for name in ("wind_m_s", "temperature_k", "humidity_pct")}
    )
    gauges = [point_of(Gauge, text, "DISTANCE_M,DEGREES_OFF_DOWNWIND") for text in options.at]
    if not (pool.burning_rate_kg_m2_s or fuel.burning_rate_kg_m2_s):
        cause = Message(
            "“{substance}” has no burning rate. Give one with --burning-rate-kg-m2-s.",
            substance=Message(fuel.id),
        )
        raise StudyError(Problem(cause, ("--substance",)))
    flame = flame_of(fuel, pool.diameter_m, air, burning_kg_m2_s=pool.burning_rate_kg_m2_s)
    tilt_deg = math.degrees(flame.tilt_rad)
    flux = [
        float(flame_flux_w_m2(flame, air, one.distance_m, math.radians(one.angle_deg))) / 1e3
        for one in gauges
    ]
    shape = {
        "": [
            f"{t('Flame length')} (m)",
            f"{t('Tilt from the vertical')} (°)",
            f"{t('Heat at its surface')} (kW/m²)",
        ],
        t("Value"): [flame.length_m, tilt_deg, flame.emissive_w_m2 / 1e3],
    }
    heat = {
        f"{t('Distance')} (m)": [one.distance_m for one in gauges],
        f"{t('Angle off downwind')} (°)": [one.angle_deg for one in gauges],
        f"{t('Heat on the ground')} (kW/m²)": flux,
    }
    notes = _notes(fuel, flame, gauges)
    parts = [table_text(pd.DataFrame(shape)), table_text(pd.DataFrame(heat)), "\n".join(notes)]
    return Output(
        {"flame_length_m": flame.length_m, "tilt_deg": tilt_deg, "flux_kw_m2": flux, "notes": notes},
        "\n\n".join(filter(None, parts)),
    )


def _notes(fuel: Substance, flame: Flame, gauges: Sequence[Gauge]) -> list[str]:
    notes = (
        (
            t("The pool is under 1 m across, smaller than the turbulent fires that the model describes."),
            flame.diameter_m < _SMALLEST_TURBULENT_M,
        ),
        (
            t("No sooty fire over 6 m across has been scored, so the share that smoke hides is uncertain."),
            fuel.sooty and flame.diameter_m > _LARGEST_SOOTY_SCORED_M,
        ),
        (
            t("The flame is taken to radiate like one of LNG, which overstates the heat of hydrogen."),
            fuel.is_hydrogen,
        ),
        (
            t("A point in the pool is given the flame's surface heat. A real flame may give more."),
            any(one.distance_m <= flame.diameter_m / 2 for one in gauges),
        ),
    )
    return [*map(str, size_notes(flame.diameter_m)), *(note for note, applies in notes if applies)]
