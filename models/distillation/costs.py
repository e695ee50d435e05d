"""What a working design costs to build and to run.

Equipment follows Turton and others (2009), unconfirmed: lg USD = K1 + K2 lg S + K3 (lg S)^2 for a size S,
times a factor for its installation, and brought from the cost index of 397 to 556.8.
"""

import math
from dataclasses import dataclass

from ..study.process import CAPITAL_YEARS, Column
from .column import Profile
from .extractive import GLYCEROL_K
from .flowsheet import Flowsheet
from .sizes import decanter_m3, diameter_m
from .utilities import CONDENSER, GLYCEROL_COOLER, Exchanger, cooler, reboiler

HOURS_PER_YR = 8400
GLYCEROL_USD_KG = 1.0  # assumed
_INFLATION = 556.8 / 397
_VACUUM_BELOW_PA = 5e4


@dataclass(frozen=True)
class PriceCurve:
    """It holds between two sizes. A smaller item costs as the smallest, and a larger is built as several."""

    constants: tuple[float, float, float]
    smallest: float
    largest: float

    def usd(self, size: float) -> float:
        """As bought."""
        pieces = max(1.0, size / self.largest)
        log = math.log10(max(size / pieces, self.smallest))
        return float(
            pieces * _INFLATION * 10 ** sum(one * log**power for power, one in enumerate(self.constants))
        )


SHELL = PriceCurve((3.4974, 0.4485, 0.1074), 0.3, 520)  # m3
TRAY = PriceCurve((2.9949, 0.4465, 0.3961), 0.3, 12.3)  # m2
EXCHANGER = PriceCurve((4.3247, -0.3030, 0.1634), 10, 1000)  # m2
DECANTER = PriceCurve((3.5565, 0.3776, 0.0905), 0.1, 628)  # m3
_EXCHANGER_INSTALLED, _DECANTER_INSTALLED = 3.29, 3.01


@dataclass(frozen=True)
class BuiltColumn:
    """A column with its reboiler, and with its condenser and any other cooler."""

    size: Column
    reboiler: Exchanger
    coolers: tuple[Exchanger, ...]
    capital_usd: float


@dataclass(frozen=True)
class Costs:
    """Pumps, drums, the vacuum system and labour are left out."""

    columns: tuple[BuiltColumn, ...]
    decanter_m3: float
    glycerol_usd_yr: float

    @property
    def decanter_usd(self) -> float:
        """0 for a train without one."""
        return _DECANTER_INSTALLED * DECANTER.usd(self.decanter_m3) if self.decanter_m3 else 0.0

    @property
    def capital_usd(self) -> float:
        """All of it, installed."""
        return self.decanter_usd + sum(one.capital_usd for one in self.columns)

    @property
    def steam_usd_yr(self) -> float:
        """For all reboilers."""
        return sum(_running_usd_yr(one.reboiler) for one in self.columns)

    @property
    def cooling_usd_yr(self) -> float:
        """For cooling water and chilled water."""
        return sum(_running_usd_yr(each) for one in self.columns for each in one.coolers)

    @property
    def total_usd_yr(self) -> float:
        """The total annual cost: a fifth of the capital, and a year's running."""
        return (
            self.capital_usd / CAPITAL_YEARS + self.steam_usd_yr + self.cooling_usd_yr + self.glycerol_usd_yr
        )


def costs_of(flowsheet: Flowsheet) -> Costs | None:
    """None for a design with a fault."""
    if flowsheet.fault:
        return None
    last = flowsheet.profiles[-1]
    columns = tuple(
        _built(profile, stages.stages, cools_bottoms=flowsheet.is_extractive and profile is last)
        for profile, stages in zip(flowsheet.profiles, flowsheet.design.columns, strict=True)
    )
    return Costs(
        columns,
        0.0 if flowsheet.is_extractive else decanter_m3(last),
        flowsheet.glycerol_lost_kg_h * HOURS_PER_YR * GLYCEROL_USD_KG,
    )


def _built(profile: Profile, stages: int, cools_bottoms: bool) -> BuiltColumn:
    top_k, bottom_k = profile.temperature_k[[0, -1]].tolist()
    heater = reboiler(profile.reboiler_kw, bottom_k)
    coolers = [cooler(profile.condenser_kw, top_k, top_k, CONDENSER)]
    if cools_bottoms:
        kmol_s, enthalpy = profile.bottoms.kmol_h / 3600, profile.task.substances.liquid_kj
        duty_kw = enthalpy(kmol_s, bottom_k) - enthalpy(kmol_s, GLYCEROL_K)
        coolers.append(cooler(duty_kw, bottom_k, GLYCEROL_K, GLYCEROL_COOLER))
    size = Column(
        stages=stages,
        diameter_m=round(diameter_m(profile), 3),
        duty_kw=round(heater.duty_kw, 1),
        steam_usd_gj=heater.usd_gj,
    )
    for_pressure = 1.25 if profile.task.pressure_pa < _VACUUM_BELOW_PA else 1.0
    capital_usd = (
        (2.25 + 1.82 * for_pressure) * SHELL.usd(size.volume_m3)
        + size.trays * TRAY.usd(size.area_m2)
        + _EXCHANGER_INSTALLED * sum(EXCHANGER.usd(one.area_m2) for one in (heater, *coolers))
    )
    return BuiltColumn(size, heater, tuple(coolers), capital_usd)


def _running_usd_yr(exchanger: Exchanger) -> float:
    return exchanger.duty_kw * 3.6e-3 * HOURS_PER_YR * exchanger.usd_gj
