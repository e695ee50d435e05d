"""knockon cloud"""

from argparse import Namespace

import pandas as pd

from ..effects.air import gas_density_kg_m3
from ..effects.cloud import Vapour, cloud_of, concentration, pure_vapour
from ..effects.dispersion import CALMEST_M_S
from ..effects.spill import needed
from ..study.errors import validated
from ..study.fields import Part, declare
from ..study.properties import AIR_PRESSURE_PA, vapour_pressure_pa
from ..study.weather import Weather
from ..text import mark, number, percent, t
from .common import Output, table_text
from .outdoors import fuel_named, point_of

_FARTHEST_M, _FARTHEST_SCORED_M = 1e4, 800.0
# Beyond about this distance most of the trials measured more than the model gives.
_TOO_LOW_FROM_M = 200.0


class VapourRelease(Part):
    """A steady release on the ground."""

    rate_kg_s: float = declare(mark("Release rate"), unit="kg/s", low=1e-6, high=1e5)
    duration_s: float = declare(mark("Duration"), unit="s", low=0.01, high=1e6)


class Sensor(Part):
    """A point on the ground, downwind."""

    distance_m: float = declare(mark("Distance"), unit="m", low=0.1, high=_FARTHEST_M)


def run(options: Namespace) -> Output:
    """The concentration downwind of one release, and how far it is flammable."""
    fuel = fuel_named(options.substance)
    release = validated(VapourRelease, {name: getattr(options, name) for name in VapourRelease.model_fields})
    air = validated(
        Weather, {name: getattr(options, name) for name in ("wind_m_s", "temperature_k", "stability")}
    )
    distances = [point_of(Sensor, text, "DISTANCE_M").distance_m for text in options.at]
    mass_kg = release.rate_kg_s * release.duration_s
    vapour = pure_vapour(fuel, fuel.phase == "liquefied_gas", release.rate_kg_s, mass_kg, air)
    shares = [100 * float(share) for share in concentration(vapour, air, distances)]
    reach_m = cloud_of(vapour, air).reach_m
    reach = {
        "": [f"{t('Lower flammable limit')} (%)", f"{t('Distance to the lower flammable limit')} (m)"],
        t("Value"): [needed(fuel, "lower_flammable_pct"), reach_m],
    }
    downwind = {f"{t('Distance')} (m)": distances, f"{t('Concentration by volume')} (%)": shares}
    notes = _notes(vapour, air, max([reach_m, *distances]))
    parts = [table_text(pd.DataFrame(reach)), table_text(pd.DataFrame(downwind)), "\n".join(notes)]
    return Output(
        {"concentration_pct": shares, "distance_to_lfl_m": reach_m, "notes": notes},
        "\n\n".join(filter(None, parts)),
    )


def _notes(vapour: Vapour, air: Weather, farthest_m: float) -> list[str]:
    fuel = vapour.fuel
    warm_kg_m3 = gas_density_kg_m3(air, needed(fuel, "molar_mass_kg_mol"))
    is_light = warm_kg_m3 * air.temperature_k / vapour.temperature_k < 0.9 * gas_density_kg_m3(air)
    saturated = vapour_pressure_pa(fuel, air.temperature_k) / AIR_PRESSURE_PA
    notes = (
        (
            t("A plume needs wind, so {wind} m/s is used for it.", wind=CALMEST_M_S),
            air.wind_m_s < CALMEST_M_S,
        ),
        (
            t("The concentrations are not corrected for the cold of the vapour, which would raise them."),
            vapour.temperature_k < air.temperature_k,
        ),
        (
            t("In LNG trials this model was too low far from the source, so the cloud may reach farther."),
            not is_light and farthest_m > _TOO_LOW_FROM_M,
        ),
        (
            t("The gas is lighter than air and rises, so a cloud on the ground overstates its reach."),
            is_light,
        ),
        (
            t(
                "The release is taken to be pure vapour, but at this temperature the liquid gives off at "
                "most {share} by volume. A spill's cloud is smaller.",
                share=percent(max(saturated, 1e-4)),
            ),
            saturated < 1,
        ),
        (
            t(
                "No cloud has been scored beyond {distance} m, and the ground is taken to be flat and open.",
                distance=number(_FARTHEST_SCORED_M),
            ),
            farthest_m > _FARTHEST_SCORED_M,
        ),
        (
            t("The cloud outruns the model, which ends at 10 km. Do not use this distance."),
            farthest_m > _FARTHEST_M,
        ),
    )
    return [note for note, applies in notes if applies]
