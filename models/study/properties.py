"""How a substance's properties change with its temperature."""

import math

from .substances import Substance

AIR_PRESSURE_PA = 101_325.0
GAS_CONSTANT_J_MOL_K = 8.314462618
AIR_MOLAR_MASS_KG_MOL = 0.028965
ROOM_K = 288.15
# A gas that boils below this is a liquid only when it is kept cold.
CRYOGENIC_BELOW_K = 200.0

# For a mixture that states nothing else: those of petrol and of diesel.
_VOLATILE_PA, _HEAVY_PA, _TYPICAL_KG_MOL = 36e3, 50.0, 0.1
# The flash from which the Purple Book has the spray grow fastest.
_SPRAYS_FROM = 0.1


def liquid_density_kg_m3(substance: Substance, temperature_k: float) -> float:
    """Linear from the boiling point to 15 °C where both are known, else the stated density; 0 for none."""
    warm, cold, boils_k = substance.density_kg_m3, substance.boiling_density_kg_m3, substance.boiling_point_k
    if not (warm and cold and boils_k and boils_k < ROOM_K):
        return warm or 0.0
    return warm + (cold - warm) * min(1, max(0, (ROOM_K - temperature_k) / (ROOM_K - boils_k)))


def vapour_pressure_pa(substance: Substance, temperature_k: float) -> float:
    """Clausius and Clapeyron: ln(P / P1) = Hv M / R (1 / T1 - 1 / T), from one known point."""
    known_k, known_pa = _known_point(substance)
    return known_pa * math.exp(min(30, _slope_k(substance) * (1 / known_k - 1 / temperature_k)))


def saturation_k(substance: Substance, pressure_pa: float) -> float:
    """The temperature at which the liquid boils under this pressure."""
    known_k, known_pa = _known_point(substance)
    return 1 / max(1 / known_k - math.log(pressure_pa / known_pa) / _slope_k(substance), 1 / 2000)


def boiling_k(substance: Substance) -> float:
    """The stated boiling point, else the one that its vapour pressure implies."""
    return substance.boiling_point_k or saturation_k(substance, AIR_PRESSURE_PA)


def flash_fraction(fuel: Substance, temperature_k: float) -> float:
    """x = cp (T - Tb) / Hv, from 0 to 1."""
    superheat_k = max(0.0, temperature_k - boiling_k(fuel))
    return min(1.0, fuel.liquid_heat_j_kg_k * superheat_k / fuel.latent_heat_j_kg)


def is_superheated(fuel: Substance, temperature_k: float) -> bool:
    """Whether a liquid is so far above its boiling point that it leaves a hole as a spray."""
    return flash_fraction(fuel, temperature_k) >= _SPRAYS_FROM


def is_volatile(fuel: Substance, temperature_k: float) -> bool:
    """Whether a liquid is volatile by nature, or warm enough for its vapour to burn."""
    limit_pa = AIR_PRESSURE_PA * (fuel.lower_flammable_pct or math.inf) / 100
    return fuel.volatile or vapour_pressure_pa(fuel, temperature_k) >= limit_pa


def _known_point(substance: Substance) -> tuple[float, float]:
    if substance.vapour_pressure_pa:
        return ROOM_K, substance.vapour_pressure_pa
    if substance.boiling_point_k:
        return substance.boiling_point_k, AIR_PRESSURE_PA
    return ROOM_K, _VOLATILE_PA if substance.volatile else _HEAVY_PA


def _slope_k(substance: Substance) -> float:
    molar_mass = substance.molar_mass_kg_mol or _TYPICAL_KG_MOL
    return substance.latent_heat_j_kg * molar_mass / GAS_CONSTANT_J_MOL_K
