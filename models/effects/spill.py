"""What comes out of a unit in one leak: all that an effect model needs to know."""

import math
from dataclasses import dataclass
from functools import lru_cache

from ..frequency.scenario import Leak
from ..study.errors import StudyError
from ..study.fields import declaration
from ..study.inventory import HYDROGEN_COVOLUME_M3_KG, inventory_kg, volume_m3
from ..study.kinds import Phase
from ..study.study import Study
from ..study.substances import Substance
from ..text import Message
from .outflow import Flow, gas_flow, liquid_flow

LIQUID_DISCHARGE = 0.61
_LIQUID_AIRBORNE = 0.1
_SLOWEST_M_S = 1.0


@dataclass(frozen=True)
class Spill:
    """A continuous leak has a rate; a release all at once has none. `mass_kg` is all that can escape."""

    substance: Substance | None
    phase: Phase
    rate_kg_s: float
    mass_kg: float
    hole_m: float
    speed_m_s: float
    airborne_share: float
    pressure_pa: float
    volume_m3: float

    @property
    def fuel(self) -> Substance:
        """The substance, which every physical model needs."""
        if self.substance is None:
            raise StudyError(Message("The unit needs a substance, or a tabulated curve."))
        return self.substance


def needed(substance: Substance, name: str) -> float:
    """A property of a substance without which a model cannot run."""
    if not (value := getattr(substance, name)):
        title = Message(declaration(Substance, name).title)
        raise StudyError(
            Message("“{substance}” needs a value for: {property}.", substance=substance.id, property=title)
        )
    return float(value)


def flow_of_gas(substance: Substance, pressure_pa: float, temperature_k: float) -> Flow:
    """The flow of a substance's gas; hydrogen is treated as a real gas."""
    covolume = HYDROGEN_COVOLUME_M3_KG if substance.is_hydrogen else 0.0
    return gas_flow(
        pressure_pa,
        temperature_k,
        needed(substance, "molar_mass_kg_mol"),
        substance.heat_capacity_ratio,
        covolume,
    )


def spill_of(study: Study, leak: Leak) -> Spill:
    """A leak's rate and mass, with the spill-size slider applied."""
    unit, source, scale = study.units[leak.unit], leak.release.source, study.what_if.spill_size
    substance, phase = study.substance_of(unit), study.phase_of(unit)
    pressure = source.pressure_pa or unit.pressure_pa
    rate = hole = speed = 0.0
    if substance and (source.rate_kg_s or source.hole_diameter_m):
        state = (pressure, unit.temperature_k, unit.liquid_height_m)
        flux, speed = _flux_and_speed(
            substance, phase == "gas", source.two_phase, source.discharge_coefficient, *state
        )
        if not flux and not source.rate_kg_s:
            raise StudyError(
                Message(
                    "Nothing flows from the hole: the unit needs a pressure above the air's, or a liquid "
                    "height."
                )
            )
        full_bore = source.rate_kg_s or flux * math.pi / 4 * (source.hole_diameter_m or 0) ** 2
        rate = scale * full_bore * leak.size_pct / 100
        hole = math.sqrt(4 * rate / (math.pi * flux)) if flux else 0.0
    elif (
        substance
        and leak.size_pct < 100
        and not any(effect.model == "table" for effect in leak.release.effects)
    ):
        raise StudyError(Message("A leak smaller than full bore needs a release rate or a hole."))
    airborne = source.airborne_share or (_LIQUID_AIRBORNE if phase == "liquid" else 1.0)
    mass = scale * (source.mass_kg or inventory_kg(study, unit))
    return Spill(
        substance,
        phase,
        rate,
        mass,
        hole,
        max(speed, _SLOWEST_M_S),
        airborne,
        pressure,
        scale * volume_m3(unit),
    )


@lru_cache(maxsize=1024)
def _flux_and_speed(
    substance: Substance,
    is_gas: bool,
    two_phase: bool,
    discharge: float | None,
    pressure_pa: float,
    temperature_k: float,
    head_m: float,
) -> tuple[float, float]:
    flows = []
    if is_gas or two_phase:
        flows.append((discharge or 1.0, flow_of_gas(substance, pressure_pa, temperature_k)))
    if not is_gas:
        flows.append(
            (
                discharge or LIQUID_DISCHARGE,
                liquid_flow(needed(substance, "density_kg_m3"), pressure_pa, head_m),
            )
        )
    return sum(share * float(flow.flux_kg_m2_s) for share, flow in flows) / len(flows), float(
        flows[0][1].speed_m_s
    )
