"""How much a unit holds."""

from .study import Study
from .units import Unit

AIR_PRESSURE_PA = 101_325.0
GAS_CONSTANT_J_MOL_K = 8.314462618
AIR_MOLAR_MASS_KG_MOL = 0.028965
HYDROGEN_COVOLUME_M3_KG = 7.69e-3


def volume_m3(unit: Unit) -> float:
    """The volume of a unit's shell."""
    return unit.column.volume_m3 if unit.column else unit.volume_m3


def inventory_kg(study: Study, unit: Unit) -> float:
    """The stated inventory, else a column's hold-up, else the volume filled with the substance."""
    substance = study.substance_of(unit)
    if substance is None:
        return 0.0
    if unit.inventory_kg is not None:
        return unit.inventory_kg
    if study.phase_of(unit) == "gas":
        gas_constant = GAS_CONSTANT_J_MOL_K / (substance.molar_mass_kg_mol or AIR_MOLAR_MASS_KG_MOL)
        covolume = HYDROGEN_COVOLUME_M3_KG if substance.is_hydrogen else 0
        return volume_m3(unit) / (gas_constant * unit.temperature_k / unit.pressure_pa + covolume)
    density = substance.density_kg_m3 or 0
    return unit.column.inventory_kg(density) if unit.column else unit.volume_m3 * density
