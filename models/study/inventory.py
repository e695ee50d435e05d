"""How much a unit holds."""

from typing import TYPE_CHECKING

from .properties import AIR_MOLAR_MASS_KG_MOL, AIR_PRESSURE_PA, GAS_CONSTANT_J_MOL_K, liquid_density_kg_m3
from .substances import Substance
from .units import Unit

if TYPE_CHECKING:
    from .study import Study

__all__ = [
    "AIR_MOLAR_MASS_KG_MOL",
    "AIR_PRESSURE_PA",
    "GAS_CONSTANT_J_MOL_K",
    "HYDROGEN_COVOLUME_M3_KG",
    "filled_kg",
    "inventory_kg",
    "volume_m3",
]

HYDROGEN_COVOLUME_M3_KG = 7.69e-3


def volume_m3(unit: Unit) -> float:
    """The volume of a unit's shell."""
    return unit.column.volume_m3 if unit.column else unit.volume_m3


def inventory_kg(study: "Study", unit: Unit) -> float:
    """The stated inventory, else a column's hold-up, else the volume filled with the substance."""
    substance = study.substance_of(unit)
    if substance is None:
        return 0.0
    return filled_kg(unit, substance) if unit.inventory_kg is None else unit.inventory_kg


def filled_kg(unit: Unit, substance: Substance) -> float:
    """A column's hold-up, else the volume filled with the substance."""
    if (unit.phase or substance.phase) == "gas":
        gas_constant = GAS_CONSTANT_J_MOL_K / (substance.molar_mass_kg_mol or AIR_MOLAR_MASS_KG_MOL)
        covolume = HYDROGEN_COVOLUME_M3_KG if substance.is_hydrogen else 0
        return volume_m3(unit) / (gas_constant * unit.temperature_k / unit.pressure_pa + covolume)
    density = liquid_density_kg_m3(substance, unit.temperature_k)
    return unit.column.inventory_kg(density) if unit.column else unit.volume_m3 * density
