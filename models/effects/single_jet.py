"""One gas leak on its own, outside any study."""

import math

from ..study.errors import StudyError, validated
from ..study.fields import Part, declare
from ..study.inventory import AIR_PRESSURE_PA
from ..study.substances import Substance
from ..text import Message
from .spill import Spill, flow_of_gas


class GasLeak(Part):
    """The state of the gas and the size of the hole."""

    pressure_pa: float = declare("Absolute pressure", unit="Pa", low=AIR_PRESSURE_PA + 100, high=2e8)
    temperature_k: float = declare("Temperature", unit="K", low=10, high=2000)
    diameter_m: float = declare("Hole diameter", unit="m", low=1e-6, high=5)


def gas_leak(substance: Substance, pressure_pa: float, temperature_k: float, diameter_m: float) -> Spill:
    """The leak through an ideal hole. Raises StudyError for a value out of range or a liquid."""
    validated(GasLeak, {"pressure_pa": pressure_pa, "temperature_k": temperature_k, "diameter_m": diameter_m})
    if temperature_k < (substance.boiling_point_k or (math.inf if substance.phase == "liquid" else 0)):
        raise StudyError(
            Message(
                "“{substance}” is a liquid at this temperature, so it forms no gas jet.",
                substance=substance.id,
            )
        )
    flow = flow_of_gas(substance, pressure_pa, temperature_k)
    rate = float(flow.flux_kg_m2_s) * math.pi / 4 * diameter_m**2
    return Spill(substance, "gas", rate, 0.0, diameter_m, float(flow.speed_m_s), 1.0, pressure_pa, 0.0)
