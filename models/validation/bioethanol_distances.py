"""The lethal distances of Aviles Martinez (2018), from inputs that were chosen to reproduce them.

The thesis does not give these inputs, so this is a calibration. No study uses them.
"""

import math

import numpy as np

from ..arrays import Floats
from ..distillation.published import nearest_published
from ..effects.air import gas_density_kg_m3, transmissivity
from ..effects.blast import explosion_curve
from ..effects.curve import Curve
from ..effects.dispersion import flash_fire_curve, puff_kg_m3
from ..effects.fireball import ccps_fireball_curve
from ..effects.spill import Spill
from ..people.lethality import lethal_distance_m
from ..study.effects import CcpsFireball, FlashFire, Tnt
from ..study.process import FEED_HELD_S, Column
from ..study.properties import AIR_PRESSURE_PA
from ..study.substances import Substance
from ..study.weather import Weather
from .trains import solved_as_published

_LOWER_LIMITS_PCT = {"ethanol": 3.3, "water": 0.0, "glycerol": 0.9, "isooctane": 1.1}
_FULL_SHARE, _DECANTER_HOLDS_S, _TANK_HOLDS_S = 0.6, 12 * 60, 8 * 3600
_LEAK_KG_S, _JET_RADIATES, _EXPOSURE_S = 88.0, 0.065, 60.0
_AIR = Weather(wind_m_s=1.5, stability="B")
_DISTANCES_M = np.geomspace(1, 1e4, 120)


def fitted_distances_m(unit: str) -> tuple[float, ...]:
    """Of a unit of the 5 % designs: its fireball, explosion, flash fire, jet and continuous flash fire."""
    published = nearest_published("extractive" if unit.startswith("E") else "azeotropic", 5)
    solved, _ = solved_as_published(published)
    substances, shell_m3 = solved.substances, 0.0
    if unit == "TK":
        kmol_h, seconds = solved.product.kmol_h, _TANK_HOLDS_S
    elif unit == "AD":
        kmol_h, seconds = (
            solved.profiles[1].liquid_kmol_h[0] * solved.profiles[1].liquid[0],
            _DECANTER_HOLDS_S,
        )
    else:
        at = int(unit[1]) - 1
        kmol_h, seconds = solved.profiles[at].task.fed_kmol_h, FEED_HELD_S
        shell_m3 = Column(
            stages=published.design.columns[at].stages, diameter_m=published.diameters_m[at]
        ).volume_m3
    shares = kmol_h / kmol_h.sum()
    fuel = Substance(
        id=unit,
        heat_of_combustion_j_kg=float(shares @ substances.combustion_j_kg),
        lower_flammable_pct=float(shares @ [_LOWER_LIMITS_PCT[name] for name in substances.names]),
        molar_mass_kg_mol=float(shares @ substances.kg_kmol) / 1e3,
    )
    in_shell_kg = _FULL_SHARE * shell_m3 * substances.liquid_kg_m3(shares, _AIR.temperature_k)
    return _distances_m(fuel, float(in_shell_kg + kmol_h @ substances.kg_kmol * seconds / 3600))


def _distances_m(fuel: Substance, mass_kg: float) -> tuple[float, ...]:
    airborne = Spill(fuel, "liquid", 0, mass_kg, 0, 1, 1, AIR_PRESSURE_PA, 1)
    radiated_w = _JET_RADIATES * _LEAK_KG_S * fuel.heat_of_combustion_j_kg
    jet_w_m2 = radiated_w * transmissivity(_AIR, _DISTANCES_M) / (4 * math.pi * _DISTANCES_M**2)
    limit_kg_m3 = (fuel.lower_flammable_pct or 0) / 100 * gas_density_kg_m3(_AIR, fuel.molar_mass_kg_mol or 0)
    fireball = ccps_fireball_curve(CcpsFireball(radiant_fraction=0.4), airborne, _AIR)
    return (
        lethal_distance_m("fireball", fireball, _EXPOSURE_S),
        lethal_distance_m("explosion", explosion_curve(Tnt(energy_share=0.1), airborne, _AIR), _EXPOSURE_S),
        flash_fire_curve(FlashFire(), airborne, _AIR).reach_m(1),
        lethal_distance_m("jet_fire", Curve(_DISTANCES_M, jet_w_m2, -2.0, _EXPOSURE_S), _EXPOSURE_S),
        Curve(_DISTANCES_M, _plume_kg_m3() / limit_kg_m3, -2.0).reach_m(1),
    )


def _plume_kg_m3() -> Floats:
    """The thesis gives its plume the spreads of a puff: it is a puff of what passes in sqrt(2 pi) sx / u."""
    along_m = 0.14 * _DISTANCES_M**0.92
    return puff_kg_m3(_LEAK_KG_S, _DISTANCES_M, "B") * math.sqrt(2 * math.pi) * along_m / _AIR.wind_m_s
