"""What each vessel of a train holds and can let out, from the conditions on its stages.

A unit has one substance, so a mixture counts as the mass of it that has the same heat of combustion. That
also keeps the size of a cloud, since the lower flammable limit times that heat is alike for all fuels.
"""

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..effects.air import GRAVITY_M_S2
from ..effects.outflow import gas_flow, liquid_flow
from ..effects.spill import LIQUID_DISCHARGE
from ..study.process import FEED_HELD_S, Column
from ..study.properties import AIR_PRESSURE_PA, ROOM_K
from ..study.sources import Source
from .column import Profile
from .sizes import DECANTER_HOLDS_S, vapour_kg_m3

# All assumed.
_LIQUID_ON_TRAY_M, _DRUM_HOLDS_S, _TRAY_DROP_PA = 0.08, 300.0, 700.0
_HOLE_M2, _PUMP_SPARE_PA, _ISOLATED_AFTER_S = math.pi / 4 * 0.025**2, 1e5, 600.0
_EMPTIES_IN_S, _HEAT_RATIO = 300.0, 1.13
_NONE_AIRBORNE = 1e-6  # the least that a source may state


@dataclass(frozen=True)
class Hazard:
    """One vessel. `sources` are named as the releases of `data/train.json`."""

    held_kg: float
    feed_kg_s: float
    temperature_k: float
    pressure_pa: float
    sources: dict[str, Source]

    @property
    def inventory_kg(self) -> float:
        """With what arrives before its feeds are shut."""
        return self.held_kg + FEED_HELD_S * self.feed_kg_s


def column_hazard(profile: Profile, size: Column, heat_j_kg: float) -> Hazard:
    """A column with its sump and its reflux drum. Under vacuum it lets out no vapour, only pumped liquid."""
    fuel, task = _Fuel(profile, heat_j_kg), profile.task
    liquid_kmol, vapour_kmol = _held_kmol(profile, size)
    held_kg = float((liquid_kmol.sum(axis=0) + vapour_kmol) @ fuel.kg_kmol)
    if task.pressure_pa < AIR_PRESSURE_PA:
        leak = _liquid_leak(profile, -1, size.height_m, fuel.kg_kmol).replace(airborne_share=_NONE_AIRBORNE)
        sources = {"sudden": _emptying(held_kg, _NONE_AIRBORNE, leak), "liquid_leak": leak}
        return Hazard(held_kg, 0.0, float(profile.temperature_k[-1]), task.pressure_pa, sources)

    feed_kg_s = float(task.fed_kmol_h @ fuel.volatile_kg_kmol / 3600)
    airborne_kg = float((vapour_kmol + evaporating_share(profile) @ liquid_kmol) @ fuel.volatile_kg_kmol)
    # The stages are solved at one pressure, but a real column's is highest at its foot.
    foot_pa = task.pressure_pa + _TRAY_DROP_PA * size.trays
    leaks = (_liquid_leak(profile, stage, size.height_m, fuel.volatile_kg_kmol) for stage in (0, -1))
    leak, inventory_kg = max(leaks, key=lambda one: one.rate_kg_s or 0), held_kg + FEED_HELD_S * feed_kg_s
    top, top_k = profile.vapour[1], float(profile.temperature_k[1])
    kg_kmol, fuel_kg_kmol = float(top @ task.substances.kg_kmol), float(top @ fuel.volatile_kg_kmol)
    boiled_kg_s = profile.vapour_kmol_h[1] * fuel_kg_kmol / 3600
    hole_kg_s = _HOLE_M2 * float(gas_flow(foot_pa, top_k, kg_kmol / 1e3, _HEAT_RATIO).flux_kg_m2_s)
    sources = {
        "sudden": _emptying(inventory_kg, airborne_kg / inventory_kg, leak),
        "liquid_leak": leak,
        "vapour_line": _running(boiled_kg_s, foot_pa, 1.0),
        "vapour_leak": _running(min(hole_kg_s * fuel_kg_kmol / kg_kmol, boiled_kg_s), foot_pa, 1.0),
    }
    return Hazard(held_kg, feed_kg_s, top_k, foot_pa, sources)


def decanter_hazard(profile: Profile, column: Column, heat_j_kg: float) -> Hazard:
    """The decanter of a column, to whose top it pumps the reflux."""
    fuel = _Fuel(profile, heat_j_kg)
    held_kg = float(DECANTER_HOLDS_S / 3600 * profile.liquid_kmol_h[0] * profile.liquid[0] @ fuel.kg_kmol)
    leak = _liquid_leak(profile, 0, column.height_m, fuel.kg_kmol)
    sources = {"sudden": _emptying(held_kg, evaporating_share(profile)[0], leak), "liquid_leak": leak}
    return Hazard(held_kg, 0.0, float(profile.temperature_k[0]), AIR_PRESSURE_PA, sources)


def evaporating_share(profile: Profile) -> Floats:
    """[stage]: of a spilt liquid but its glycerol, what its own heat evaporates as it cools to 15 °C."""
    substances, liquid = profile.task.substances, profile.liquid
    powers = profile.temperature_k[:, None] ** np.arange(3)
    warmth = (liquid * ((powers - ROOM_K ** np.arange(3)) @ substances.liquid_heat.T)).sum(axis=1)
    latent = (
        liquid * (powers @ (substances.vapour_heat - substances.liquid_heat).T)
    ) @ substances.are_volatile
    return np.asarray(np.clip(warmth / latent, _NONE_AIRBORNE, 1))


class _Fuel:
    """What a kilomole of each substance counts as, in kg of the unit's."""

    def __init__(self, profile: Profile, heat_j_kg: float) -> None:
        substances = profile.task.substances
        self.kg_kmol = substances.kg_kmol * substances.combustion_j_kg / heat_j_kg
        self.volatile_kg_kmol = self.kg_kmol * substances.are_volatile


def _held_kmol(profile: Profile, size: Column) -> tuple[Floats, Floats]:
    """The liquid [stage, substance] in the drum, on the trays and in the sump; and the vapour [substance]."""
    substances, liquid = profile.task.substances, profile.liquid
    kmol_m3 = substances.liquid_kg_m3(liquid, profile.temperature_k) / (liquid @ substances.kg_kmol)
    on_stage = kmol_m3 * size.area_m2 * _LIQUID_ON_TRAY_M / size.tray_efficiency
    on_stage[[0, -1]] = _DRUM_HOLDS_S / 3600 * profile.liquid_kmol_h[[0, -1]]
    on_stage[0] *= not profile.task.decanter_k
    vapour = profile.vapour[1:]
    vapour_kmol_m3 = vapour_kg_m3(profile)[1:] / (vapour @ substances.kg_kmol)
    return on_stage[:, None] * liquid, size.volume_m3 * vapour_kmol_m3 @ vapour / len(vapour)


def _liquid_leak(profile: Profile, stage: int, lift_m: float, fuel_kg_kmol: Floats) -> Source:
    """A 25 mm hole behind a pump that lifts so high. It drains the hold-up, so the flow is no limit."""
    substances, liquid = profile.task.substances, profile.liquid[stage]
    density = float(substances.liquid_kg_m3(liquid, profile.temperature_k[stage]))
    pressure_pa = AIR_PRESSURE_PA + _PUMP_SPARE_PA + density * GRAVITY_M_S2 * lift_m
    hole_kg_s = LIQUID_DISCHARGE * _HOLE_M2 * float(liquid_flow(density, pressure_pa).flux_kg_m2_s)
    kmol_s = hole_kg_s / float(liquid @ substances.kg_kmol)
    return _running(
        kmol_s * float(liquid @ fuel_kg_kmol), pressure_pa, _rounded(evaporating_share(profile)[stage])
    )


def _emptying(inventory_kg: float, airborne_share: float, leak: Source) -> Source:
    """A liquid at its boiling point does not flash. It evaporates as it cools, so its cloud is no puff.

    A small vessel empties sooner, since its failure is never slower than its leak.
    """
    seconds = min(_EMPTIES_IN_S, max(inventory_kg / (leak.rate_kg_s or 1e-9), 1))
    return Source(empties_in_s=_rounded(seconds), airborne_share=_rounded(airborne_share))


def _running(rate_kg_s: float, pressure_pa: float, airborne_share: float) -> Source:
    return Source(
        rate_kg_s=max(_rounded(rate_kg_s), 1e-9),
        pressure_pa=_rounded(pressure_pa),
        airborne_share=airborne_share,
        isolated_after_s=_ISOLATED_AFTER_S,
    )


def _rounded(value: float) -> float:
    return float(f"{value:.4g}")
