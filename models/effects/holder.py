"""What an effect model needs to know of the unit that an accident comes from."""

import math
from dataclasses import dataclass

from ..study.bunds import BundPlan
from ..study.derived import height_m
from ..study.equipment import Contents, contents_of, type_of
from ..study.inventory import inventory_kg, volume_m3
from ..study.properties import (
    AIR_PRESSURE_PA,
    CRYOGENIC_BELOW_K,
    boiling_k,
    saturation_k,
    vapour_pressure_pa,
)
from ..study.study import Study
from ..study.units import Unit

_LEAST_CRYOGENIC_PA = 1.2 * AIR_PRESSURE_PA


@dataclass(frozen=True)
class Holder:
    """It has no position, so like units share their results. `supply_kg` is all that can leak from it."""

    shape: str
    contents: Contents
    is_vessel: bool
    diameter_m: float
    height_m: float
    shell_m2: float
    volume_m3: float
    held_kg: float
    supply_kg: float
    temperature_k: float
    pressure_pa: float
    bund_diameter_m: float = math.inf


def holder_of(study: Study, unit: Unit, bund: BundPlan | None = None) -> Holder:
    """A pump or a loading rack is fed from all that the site holds of its substance."""
    substance = study.substance_of(unit)
    kind, tall_m = type_of(unit, substance), height_m(unit, substance)
    fed_from = [one for one in study.units if one.substance == unit.substance] if kind.fed else [unit]
    if kind.shape == "sphere":
        shell_m2 = math.pi * min(unit.size_m) ** 2
    else:
        width_m, length_m = (unit.diameter_m, tall_m) if unit.diameter_m else sorted(unit.size_m)
        shell_m2 = math.pi * width_m * (length_m + width_m / 2)
    return Holder(
        kind.shape,
        contents_of(unit, substance),
        kind.is_vessel,
        unit.diameter_m or math.sqrt(4 * unit.footprint_m2 / math.pi),
        tall_m,
        shell_m2,
        volume_m3(unit),
        inventory_kg(study, unit),
        sum(inventory_kg(study, one) for one in fed_from),
        *_stored_at(study, unit, kind.is_tank),
        2 * bund.radius_m if bund else math.inf,
    )


def _stored_at(study: Study, unit: Unit, is_tank: bool) -> tuple[float, float]:
    """Under the site methods a liquefied gas is at its vapour pressure, or cold enough for its pressure."""
    substance, temperature, pressure = study.substance_of(unit), unit.temperature_k, unit.pressure_pa
    if not (study.methods.is_site and substance and study.phase_of(unit) == "liquefied_gas"):
        return temperature, pressure
    if is_tank:
        return min(temperature, boiling_k(substance)), pressure
    if boiling_k(substance) < CRYOGENIC_BELOW_K:
        temperature = min(temperature, saturation_k(substance, max(pressure, _LEAST_CRYOGENIC_PA)))
    return temperature, max(pressure, vapour_pressure_pa(substance, temperature))
