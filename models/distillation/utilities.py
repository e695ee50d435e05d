"""Steam and water: which of them serves an exchanger, how large that makes it, and what it costs to run."""

import math
from dataclasses import dataclass

_APPROACH_K = 10.0
# The temperature and USD/GJ. The prices are Aviles Martinez's (2018), and the chilled water's Turton's.
_STEAMS = ((433.0, 7.78), (527.0, 10.24))
_COOLING_WATER, _CHILLED_WATER = (298.0, 0.72), (278.0, 4.43)
HOTTEST_REBOILER_K = _STEAMS[-1][0] - _APPROACH_K
# Assumed, in kW/m2/K.
REBOILER, CONDENSER, GLYCEROL_COOLER = 0.568, 0.852, 0.3


@dataclass(frozen=True)
class Exchanger:
    """A reboiler, a condenser or a cooler."""

    duty_kw: float
    area_m2: float
    usd_gj: float


def reboiler(duty_kw: float, boils_k: float) -> Exchanger:
    """A = Q / (U dT), on the cheapest steam that is hot enough."""
    steam_k, usd_gj = next(steam for steam in _STEAMS if steam[0] - _APPROACH_K >= boils_k)
    return Exchanger(duty_kw, duty_kw / (REBOILER * (steam_k - boils_k)), usd_gj)


def cooler(duty_kw: float, from_k: float, to_k: float, kw_m2_k: float) -> Exchanger:
    """The same in counterflow, by the logarithmic mean of dT. The water warms by 10 K at most."""
    water_k, usd_gj = _COOLING_WATER if to_k >= _COOLING_WATER[0] + _APPROACH_K / 2 else _CHILLED_WATER
    cold_end = max(to_k - water_k, 1.0)
    hot_end = max(from_k - water_k - _APPROACH_K, cold_end / 4)
    mean_k = (hot_end - cold_end) / math.log(hot_end / cold_end) if hot_end != cold_end else cold_end
    return Exchanger(duty_kw, duty_kw / (kw_m2_k * mean_k), usd_gj)
