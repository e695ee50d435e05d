"""What the site methods predict for one measurement. Each function gives (measured, predicted)."""

import math
from dataclasses import replace

from ...effects.blast import explosion_curve
from ...effects.cloud import concentration, pure_vapour
from ...effects.fireball import site_fireball_curve
from ...effects.flame import Flame, flame_flux_w_m2, flame_of
from ...effects.jet import jet_of
from ...effects.single_jet import gas_leak
from ...effects.spill import Spill
from ...escalation.probits import targets
from ...study.barriers import Barriers
from ...study.effects import BakerStrehlowTang, CcpsFireball
from ...study.library import library_substance
from ...study.properties import AIR_PRESSURE_PA, ROOM_K
from ...study.settings import Methods
from ...study.substances import Substance
from ...study.weather import Weather
from ...text import Message
from .rows import Row

Pair = tuple[float, float]

_CELSIUS_K = 273.15
# An upright flame has a tilt of 0, which has no logarithm.
_LEAST_TILT_DEG = 1.0


def pool_flux(row: Row) -> Pair:
    """In kW/m2, at the gauge's height. A gauge with no stated direction is downwind, as NIST has CERTEC's."""
    air = _air(row, "wind_m_s").replace(humidity_pct=row.number("humidity_pct"))
    angle = row.number("off_downwind_deg", -360, 360) if row.text("off_downwind_deg") else 0.0
    place = row.number("distance_m"), math.radians(angle), row.number("gauge_height_m", 0, 1000)
    return row.number("flux_kW_m2"), float(flame_flux_w_m2(_flame(row, air), air, *place)) / 1e3


def pool_length(row: Row) -> Pair:
    """In m, along the flame's axis."""
    return row.number("flame_length_m"), _flame(row, _air(row, "wind_m_s")).length_m


def pool_tilt(row: Row) -> Pair | None:
    """In degrees from the vertical, where it was measured."""
    if not row.text("tilt_deg"):
        return None
    predicted = math.degrees(_flame(row, _air(row, "wind_m_s")).tilt_rad)
    return max(row.number("tilt_deg", 0, 90), _LEAST_TILT_DEG), max(predicted, _LEAST_TILT_DEG)


def dense_cloud(row: Row) -> Pair:
    """In % by volume. The correlations for a dense gas do not read the stability class."""
    air, rate = _air(row, "u10_m_s"), row.number("rate_kg_s")
    vapour = pure_vapour(library_substance("LNG"), True, rate, rate * row.number("duration_s"), air)
    predicted = concentration(vapour, air, row.number("distance_m", high=1e4))
    return row.number("conc_vol_pct", high=100), 100 * float(predicted)


def jet_length(row: Row) -> Pair:
    """In m. A measured flow replaces that of an ideal hole."""
    leak = _leak(row, _fuel(row))
    if row.text("rate_kg_s"):
        leak = replace(leak, rate_kg_s=row.number("rate_kg_s"))
    return row.number("flame_length_m"), float(jet_of(leak, Weather()).flame_length_m)


def jet_dilution(row: Row) -> Pair:
    """In m. A study asks only how far a jet stays flammable, so the measured share is made its limit."""
    share = row.number("mole_fraction", 1e-4, 1)
    leak = _leak(row, library_substance("hydrogen").replace(lower_flammable_pct=100 * share))
    return row.number("distance_m"), float(jet_of(leak, Weather()).distance_to_lfl_m)


def jet_overpressure(row: Row) -> Pair:
    """In kPa, by the default explosion model."""
    curve = explosion_curve(BakerStrehlowTang(), _leak(row, library_substance("hydrogen")), Weather())
    return row.number("overpressure_kPa"), float(curve.at(row.number("distance_m"))) / 1e3


def fireball_flux(row: Row) -> Pair:
    """In kW/m2, by the default fireball model."""
    contents = Spill(_fuel(row), "gas", 0, row.number("mass_kg", high=1e8), 0, 0, 1, AIR_PRESSURE_PA, 0)
    curve = site_fireball_curve(CcpsFireball(), contents, Weather())
    return row.number("peak_kW_m2"), float(curve.at(row.number("distance_m"))) / 1e3


def vessel_failure(row: Row) -> Pair:
    """In s. A protected vessel gains the default time of fireproofing."""
    vessel = targets(["pressurised"], [row.number("volume_m3")], Methods(basis="site"))
    bare_s = float(vessel.time_to_failure_s(1e3 * row.number("flux_assumed_kW_m2"))[0])
    is_bare = (row.text("protection") or "none").casefold().startswith("none")
    return row.number("time_to_failure_s"), bare_s + (0 if is_bare else Barriers().fireproofing_delay_s)


def _fuel(row: Row) -> Substance:
    fuel = library_substance(row.text("fuel"))
    if not fuel.burns:
        raise row.refusal(Message("The substance does not burn."), "fuel")
    return fuel


def _air(row: Row, wind_column: str) -> Weather:
    return Weather().replace(
        temperature_k=_CELSIUS_K + row.number("air_C", -50, 55), wind_m_s=row.number(wind_column, 0, 30)
    )


def _flame(row: Row, air: Weather) -> Flame:
    burning = row.number("burn_rate_kg_m2_s", high=1)
    return flame_of(_fuel(row), row.number("diameter_m", 0.01, 1000), air, burning_kg_m2_s=burning)


def _leak(row: Row, fuel: Substance) -> Spill:
    gas_k = row.number("gas_K") if row.text("gas_K") else ROOM_K
    return gas_leak(fuel, 1e6 * row.number("pressure_MPa"), gas_k, row.number("hole_mm") / 1e3)
