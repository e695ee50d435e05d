"""Fields of a unit that follow its other inputs until the user gives them a value.

A unit records what each such field last came to. A field that no longer has that value was changed by
someone, in a form, a file or a program, and is left alone from then on.
"""

import math
import zlib
from collections.abc import Callable
from functools import lru_cache
from typing import Any, get_args

from .equipment import EquipmentType, contents_of, generic_releases, likeliest_type, type_of
from .fields import declaration
from .inventory import filled_kg
from .properties import AIR_PRESSURE_PA, CRYOGENIC_BELOW_K, boiling_k, saturation_k, vapour_pressure_pa
from .substances import Substance
from .units import Derivable, Derived, Unit

DERIVABLE: tuple[Derivable, ...] = get_args(Derivable)

_FULL_SHARE = 0.9
_USUAL_LIQUID_M = 10.0
_GAS_PA, _CRYOGENIC_PA = 1e6, 5e5
CONTENTS_USD_KG = 0.4


@lru_cache(maxsize=2048)
def followed(unit: Unit, substance: Substance | None, air_k: float) -> Unit:
    """The unit with each derived field brought up to date. Each may depend on those listed before it."""
    names = {one.field for one in unit.derived if one.value in (None, _mark(getattr(unit, one.field)))}
    unit = unit.model_copy(update={"derived": tuple(Derived(field=name) for name in names)})
    marks = []
    for name in (name for name in DERIVABLE if name in names):
        value = _within_range(name, _RULES[name](_Inputs(unit, substance, air_k)))
        unit = unit.model_copy(update={name: value})
        marks.append(Derived(field=name, value=_mark(value)))
    return unit.model_copy(update={"derived": tuple(marks)})


def deriving(unit: Unit, *names: Derivable) -> Unit:
    """The unit with these fields to be worked out afresh by the study that takes it."""
    kept = [one for one in unit.derived if one.field not in names]
    return unit.replace(derived=[*kept, *({"field": name} for name in names)])


def height_m(unit: Unit, substance: Substance | None) -> float:
    """The height of a unit's shell, stated or not."""
    return unit.height_m or _Inputs(unit, substance, unit.temperature_k).height_m()


def tank_cost_usd(volume_m3: float) -> float:
    """The assumed cost of a fixed-roof tank."""
    return float(560_000 * (volume_m3 / 3000) ** 0.6)


def usual_margin_m(unit: Unit) -> float:
    """A sixth of its width."""
    return round(min(unit.size_m) / 6, 1)


class _Inputs:
    """One rule for each field that can be derived."""

    def __init__(self, unit: Unit, substance: Substance | None, air_k: float) -> None:
        self.unit, self.substance, self.air_k = unit, substance, air_k
        self.phase = unit.phase or (substance.phase if substance else "liquid")

    @property
    def kind(self) -> EquipmentType:
        return type_of(self.unit, self.substance)

    def stated(self, name: str) -> float:
        return 0.0 if name in self.unit.derived_fields else float(getattr(self.unit, name))

    def height_m(self) -> float:
        unit, kind, width_m = self.unit, self.kind, min(self.unit.size_m)
        if unit.column or kind.shape == "frame":
            return unit.column.height_m if unit.column else kind.height_m
        filled_m = self.stated("volume_m3") / unit.footprint_m2
        if kind.is_tank:
            return max(filled_m, self.stated("liquid_height_m")) / _FULL_SHARE or (
                min(width_m, _USUAL_LIQUID_M) / _FULL_SHARE
            )
        return width_m if kind.shape == "sphere" or not unit.diameter_m else filled_m or 3 * width_m

    def liquid_height_m(self) -> float:
        shell_m = height_m(self.unit, self.substance)
        if self.substance is None or self.phase == "gas" or self.kind.shape == "frame":
            return 0.0
        if not self.kind.is_tank:
            return self.kind.fill * shell_m
        return min(shell_m, self.stated("volume_m3") / self.unit.footprint_m2 or _FULL_SHARE * shell_m)

    def volume_m3(self) -> float:
        unit, kind, shell_m = self.unit, self.kind, height_m(self.unit, self.substance)
        if kind.shape == "sphere":
            return math.pi / 6 * min(unit.size_m) ** 3
        if kind.shape == "cylinder" and not unit.diameter_m:
            return math.pi / 4 * min(unit.size_m) ** 2 * max(unit.size_m)
        return kind.volume_m3 or unit.footprint_m2 * (kind.is_tank * unit.liquid_height_m or shell_m)

    def temperature_k(self) -> float:
        if self.substance is None or self.phase != "liquefied_gas":
            return self.air_k
        if self.kind.is_tank:
            return boiling_k(self.substance)
        if boiling_k(self.substance) < CRYOGENIC_BELOW_K:
            return saturation_k(self.substance, self.stated("pressure_pa") or _CRYOGENIC_PA)
        return self.air_k

    def pressure_pa(self) -> float:
        if self.substance is None or (self.kind.is_tank and self.phase != "gas"):
            return AIR_PRESSURE_PA
        if self.phase == "gas":
            return _GAS_PA
        boils_pa = vapour_pressure_pa(self.substance, self.unit.temperature_k)
        return max(boils_pa, self.kind.liquid_pa, AIR_PRESSURE_PA)

    def inventory_kg(self) -> float:
        unit = self.unit
        if self.substance is None:
            return 0.0
        share = 1.0 if self.phase == "gas" or unit.column else self.kind.fill
        if self.kind.is_tank and self.stated("liquid_height_m"):
            share = min(1, unit.footprint_m2 * unit.liquid_height_m / unit.volume_m3)
        return share * filled_kg(unit, self.substance)

    def equipment_cost_usd(self) -> float:
        shell_usd = tank_cost_usd(self.unit.volume_m3)
        return self.kind.cost_factor * shell_usd + self.kind.usd_m2 * self.unit.footprint_m2

    def inventory_value_usd(self) -> float:
        if self.substance is None or contents_of(self.unit, self.substance) == "inert":
            return 0.0
        held_kg = self.unit.inventory_kg
        return CONTENTS_USD_KG * (filled_kg(self.unit, self.substance) if held_kg is None else held_kg)


_RULES: dict[str, Callable[[_Inputs], Any]] = {
    "type": lambda given: likeliest_type(given.unit, given.substance),
    "equipment": lambda given: given.kind.equipment,
    "margin_m": lambda given: 0.0 if given.unit.off_site else usual_margin_m(given.unit),
    "releases": lambda given: generic_releases(given.unit, given.substance),
} | {name: getattr(_Inputs, name) for name in DERIVABLE if hasattr(_Inputs, name)}


def _within_range(name: str, value: Any) -> Any:
    if not isinstance(value, float | int):
        return value
    field = declaration(Unit, name)
    least = 1e-9 if field.low is None else field.low
    return float(f"{min(max(value, least), field.high or math.inf):.6g}")


def _mark(value: Any) -> float | str | None:
    if not isinstance(value, tuple):
        return value
    text = "".join(release.model_dump_json(exclude_defaults=True) for release in value)
    return f"#{zlib.crc32(text.encode()):08x}"
