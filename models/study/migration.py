"""Bring the plain data of an older format up to the current one.

Format 2 only adds fields, and their defaults are the methods as published.
"""

from typing import Any

_PROPANE_COLD_KG_M3, _PROPANE_WARM_KG_M3 = 585, 507


def migrated(data: dict[str, Any]) -> dict[str, Any]:
    """A study's data in format 2. Anything malformed is passed on, for the study to name."""
    if data.get("format_version") != 1:
        return data
    if isinstance(data.get("substances"), list | tuple):
        data = {**data, "substances": [_with_warm_propane(one) for one in data["substances"]]}
    return {**data, "format_version": 2}


def _with_warm_propane(substance: Any) -> Any:
    """Format 1 gave the library's propane the density that it has only at its boiling point."""
    if not isinstance(substance, dict) or substance.get("density_kg_m3") != _PROPANE_COLD_KG_M3:
        return substance
    molar_mass = substance.get("molar_mass_kg_mol")
    if substance.get("id") != "propane" and not (
        isinstance(molar_mass, float) and 0.044 < molar_mass < 0.0442
    ):
        return substance
    return {**substance, "density_kg_m3": _PROPANE_WARM_KG_M3, "boiling_density_kg_m3": _PROPANE_COLD_KG_M3}
