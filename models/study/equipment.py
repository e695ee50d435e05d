"""Equipment types and their generic releases, read from `data/equipment.json`."""

from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

from ..resources import read_json
from .errors import validated
from .kinds import Equipment, UnitType
from .properties import CRYOGENIC_BELOW_K, boiling_k, is_superheated, is_volatile, liquid_density_kg_m3
from .releases import Release
from .sources import Source
from .substances import Substance
from .trees import EventTree
from .units import Unit

Contents = Literal["inert", "heavy", "volatile", "cold", "liquefied", "gas"]

_LINE_SPEED_M_S = 1.0
_SMALLEST_SPHERE_M, _LARGEST_SPHERE_M, _LARGEST_COLD_VESSEL_M = 6, 30, 12
_BY_EQUIPMENT: dict[str, UnitType] = {
    "atmospheric": "fixed_roof",
    "elongated": "process_vessel",
    "process": "process_vessel",
    "small": "pump",
    "building": "building",
}


@dataclass(frozen=True)
class EquipmentType:
    """One row of the table. `data/equipment.json` says what each column means."""

    names: str
    equipment: Equipment
    shape: Literal["tank", "sphere", "cylinder", "frame"]
    fill: float
    releases: list[str]
    cost_factor: float = 0.0
    usd_m2: float = 0.0
    height_m: float = 0.0
    volume_m3: float = 0.0
    liquid_pa: float = 0.0
    fed: bool = False

    @property
    def is_tank(self) -> bool:
        """Whether it is open to the air, with a surface that can burn."""
        return self.shape == "tank"

    @property
    def is_vessel(self) -> bool:
        """Whether it is a closed shell that its own fire can burst."""
        return self.shape in ("sphere", "cylinder")


@cache
def _table() -> dict[str, Any]:
    return dict(read_json("equipment.json"))


@cache
def equipment_types() -> dict[str, EquipmentType]:
    """Every type, by its name."""
    return {name: EquipmentType(**row) for name, row in _table()["types"].items()}


@cache
def generic_trees() -> dict[str, EventTree]:
    """The event trees that generic releases use, by id."""
    return {tree["id"]: validated(EventTree, tree) for tree in _table()["trees"]}


@cache
def line_release_names() -> frozenset[str]:
    """The generic releases that come from a line or a hose."""
    return frozenset(row["release"]["name"] for row in _table()["releases"].values() if "line_m" in row)


def likeliest_type(unit: Unit, substance: Substance | None) -> UnitType:
    """The type that a unit's contents and size suggest, and its equipment if that is stated."""
    if substance is None:
        return "building"
    is_stated = "equipment" not in unit.derived_fields
    if is_stated and unit.equipment in _BY_EQUIPMENT:
        return _BY_EQUIPMENT[unit.equipment]
    phase, diameter_m = unit.phase or substance.phase, unit.diameter_m or 0
    if phase == "liquid":
        return (
            "process_vessel" if is_stated or is_superheated(substance, unit.temperature_k) else "fixed_roof"
        )
    if phase == "gas":
        return "gas_vessel"
    stated = {"height_m", "temperature_k"} - unit.derived_fields
    # A height far from the diameter, or a liquid kept at its boiling point, rules a sphere out.
    is_cylinder = (
        "height_m" in stated and not 0.9 < (unit.height_m or diameter_m or 1) / (diameter_m or 1) < 1.3
    )
    is_cold = "temperature_k" in stated and unit.temperature_k < boiling_k(substance) + 5
    is_never_a_sphere = (
        is_cylinder or is_cold or (boiling_k(substance) < CRYOGENIC_BELOW_K and "temperature_k" not in stated)
    )
    if diameter_m > (_LARGEST_COLD_VESSEL_M if is_never_a_sphere else _LARGEST_SPHERE_M) and not is_stated:
        return "fixed_roof"
    return "sphere" if diameter_m >= _SMALLEST_SPHERE_M and not is_cylinder else "bullet"


def type_of(unit: Unit, substance: Substance | None) -> EquipmentType:
    """A unit's row of the table."""
    return equipment_types()[unit.type or likeliest_type(unit, substance)]


def contents_of(unit: Unit, substance: Substance | None) -> Contents:
    """How a unit's contents behave once they are out. A liquefied gas in a tank is cold.

    A hot liquid goes by its temperature: it may be volatile, or flash and BLEVE as a liquefied gas does.
    """
    if substance is None or not substance.burns:
        return "inert"
    phase = unit.phase or substance.phase
    if phase == "liquid":
        if is_superheated(substance, unit.temperature_k) and not type_of(unit, substance).is_tank:
            return "liquefied"
        return "volatile" if is_volatile(substance, unit.temperature_k) else "heavy"
    if phase == "gas":
        return "gas"
    return "cold" if type_of(unit, substance).is_tank else "liquefied"


def generic_releases(unit: Unit, substance: Substance | None) -> tuple[Release, ...]:
    """The releases of a unit's type and contents, with its own frequency and line if it states them."""
    contents = contents_of(unit, substance)
    if substance is None or contents == "inert":
        return ()
    names = type_of(unit, substance).releases
    # Gas has no surface to burn and no bund to fill, whatever holds it.
    if contents == "gas" and type_of(unit, substance).is_tank:
        names = equipment_types()["gas_vessel"].releases
    if (unit.line_m or unit.line_rate_kg_s) and not any(
        "line_m" in _table()["releases"][one] for one in names
    ):
        names = [*names, *equipment_types()["pump"].releases]
    trees = _table()["tree_by_contents"]
    rows = [row for name in names if contents in trees[(row := _table()["releases"][name])["course"]]]
    rates = [row["frequency_per_yr"] * row.get("if", {}).get(contents, 1) * _use(row, unit) for row in rows]
    scale = 1 if unit.leak_frequency_per_yr is None else unit.leak_frequency_per_yr / (sum(rates) or 1)
    density = liquid_density_kg_m3(substance, unit.temperature_k)
    return tuple(
        Release(
            **row["release"],
            frequency_per_yr=float(f"{scale * rate:.12g}"),
            tree=trees[row["course"]][contents],
            source=Source(**row.get("source", {}) | _line(row, unit, density)),
        )
        for row, rate in zip(rows, rates, strict=True)
    )


def _use(row: dict[str, Any], unit: Unit) -> float:
    is_stated = unit.hours_per_yr is not None and "hours_per_yr" in row
    return float(unit.hours_per_yr / row["hours_per_yr"]) if is_stated else 1.0


def _line(row: dict[str, Any], unit: Unit, density_kg_m3: float) -> dict[str, float]:
    """A tank's inlet gives what it carries. Any other line is a hole with the pressure behind it."""
    if "line_m" not in row:
        return {}
    if unit.line_rate_kg_s:
        return {"rate_kg_s": unit.line_rate_kg_s}
    bore_m = unit.line_m or row["line_m"]
    if not row.get("inlet"):
        return {"hole_diameter_m": bore_m}
    flow_kg_s = (density_kg_m3 or 800) * _LINE_SPEED_M_S * 0.7854 * bore_m**2
    return {"rate_kg_s": float(f"{flow_kg_s:.4g}")}
