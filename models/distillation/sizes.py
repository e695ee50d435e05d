"""How wide a column must be, and how large its drums."""

import math

import numpy as np

from ..arrays import Floats
from ..study.process import TRAY_SPACING_M
from ..study.properties import GAS_CONSTANT_J_MOL_K
from .column import Profile

WIDEST_M, _NARROWEST_M = 30.0, 0.3
_FLOODING_SHARE, _DOWNCOMER_SHARE = 0.8, 0.1
DECANTER_HOLDS_S = 12 * 60


def flooding_m_s(
    flow_ratio: Floats, liquid_kg_m3: Floats, vapour_kg_m3: Floats, tension_n_m: Floats
) -> Floats:
    """Fair's flooding speed of sieve trays: C (tension / 0.02 N/m)^0.2 sqrt((rho_L - rho_V) / rho_V).

    Lygeros and Magoulas (1986) fit his chart with C = 0.0105 + 8.127e-4 S^0.755 exp(-1.463 F^0.842) m/s, for
    trays S mm apart. F = (L / V) sqrt(rho_V / rho_L) by weight, and the chart runs from 0.01 to 1.
    """
    flow = np.minimum(flow_ratio * np.sqrt(vapour_kg_m3 / liquid_kg_m3), 1)
    capacity = 0.0105 + 8.127e-4 * (1e3 * TRAY_SPACING_M) ** 0.755 * np.exp(-1.463 * flow**0.842)
    return np.asarray(capacity * (tension_n_m / 0.02) ** 0.2 * np.sqrt(liquid_kg_m3 / vapour_kg_m3 - 1))


def vapour_kg_m3(profile: Profile) -> Floats:
    """[stage]: as an ideal gas."""
    kg_mol = profile.vapour @ profile.task.substances.kg_kmol / 1e3
    return profile.task.pressure_pa * kg_mol / (GAS_CONSTANT_J_MOL_K * profile.temperature_k)


def diameter_m(profile: Profile) -> float:
    """That of the tray with the most vapour for its flooding speed, at 80 % of it."""
    substances = profile.task.substances
    # A tray floods by the vapour that comes up to it, and the liquid that leaves it.
    liquid, liquid_k, density = profile.liquid[1:-1], profile.temperature_k[1:-1], vapour_kg_m3(profile)[2:]
    rising_kg_h = (profile.vapour_kmol_h * (profile.vapour @ substances.kg_kmol))[2:]
    falling_kg_h = profile.liquid_kmol_h[1:-1] * (liquid @ substances.kg_kmol)
    speed = _FLOODING_SHARE * flooding_m_s(
        falling_kg_h / rising_kg_h,
        substances.liquid_kg_m3(liquid, liquid_k),
        density,
        substances.tension_n_m(liquid, liquid_k),
    )
    area_m2 = float((rising_kg_h / 3600 / density / speed).max()) / (1 - _DOWNCOMER_SHARE)
    return max(math.sqrt(4 * area_m2 / math.pi), _NARROWEST_M)


def decanter_m3(profile: Profile) -> float:
    """It holds the condensate for 12 minutes, and is half full."""
    substances, condensate = profile.task.substances, profile.liquid[0]
    kg_s = profile.liquid_kmol_h[0] * condensate @ substances.kg_kmol / 3600
    return float(2 * DECANTER_HOLDS_S * kg_s / substances.liquid_kg_m3(condensate, profile.temperature_k[0]))
