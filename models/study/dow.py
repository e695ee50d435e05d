"""The Dow Fire and Explosion Index form of one unit."""

from typing import Any

from pydantic import ValidationInfo, field_validator

from ..text import Message
from .errors import StudyError, allowed_range
from .fields import Part, declaration, declare


def _penalty(title: str, help: str, low: float, high: float, default: float | None = 0) -> Any:
    return declare(title, help, default=default, low=low, high=high, neutral=0)


def _credit(title: str, help: str, low: float, high: float) -> Any:
    return declare(title, help, default=1, low=low, high=high, neutral=1)


class _Lines(Part):
    """Lines of the form. Each is within its range, or has the value that means "does not apply"."""

    @field_validator("*")
    @classmethod
    def _within_range(cls, value: float | None, info: ValidationInfo) -> float | None:
        line = declaration(cls, str(info.field_name))
        if value is None or line.neutral is None or value == line.neutral:
            return value
        if not (line.low or 0) <= value <= (line.high or 0):
            raise StudyError(
                Message(
                    "{value} is out of range: it must be {range}, or {neutral} if it does not apply.",
                    value=float(value),
                    range=allowed_range(line),
                    neutral=float(line.neutral),
                )
            )
        return value


class GeneralPenalties(_Lines):
    """What decides how large a loss is."""

    exothermic: float = _penalty(
        "Exothermic reaction", "From hydrogenation, mild, to nitration, severe.", 0.3, 1.25
    )
    endothermic: float = _penalty("Endothermic process", "Higher when fire supplies the heat.", 0.2, 0.4)
    handling: float | None = _penalty(
        "Handling and transfer", "Loading, mixing or storing flammables.", 0.25, 1.05, None
    )
    enclosed: float = _penalty("Enclosed unit", "Indoors, where vapour or dust can gather.", 0.25, 0.9)
    access: float = _penalty("Access", "Emergency crews cannot reach it from two sides.", 0.2, 0.35)
    drainage: float | None = _penalty("Drainage", "A spill stays around the equipment.", 0.25, 0.5, None)


class SpecialPenalties(_Lines):
    """What decides how likely a loss is."""

    toxic: float = _penalty("Toxic material", "0.2 times the NFPA health rating.", 0.2, 0.8)
    vacuum: float | None = _penalty("Vacuum", "Under 500 mmHg, so that air can leak in.", 0.5, 0.5, None)
    flammable_range: float | None = _penalty(
        "In the flammable range", "0.3 on upset only, 0.5 for a volatile tank, 0.8 always.", 0.3, 0.8, None
    )
    dust: float = _penalty("Dust explosion", "Higher for finer dust.", 0.25, 2)
    pressure: float | None = _penalty(
        "Pressure", "Empty reads Dow's curve at the unit's pressure.", 0.1, 2, None
    )
    low_temperature: float = _penalty("Low temperature", "Steel that may turn brittle.", 0.2, 0.3)
    quantity: float | None = _penalty(
        "Quantity", "Empty reads Dow's curve at the inventory's heat.", 0.1, 3, None
    )
    corrosion: float = _penalty("Corrosion and erosion", "Higher for faster loss of metal.", 0.1, 0.75, 0.1)
    leakage: float = _penalty("Leakage", "From joints, seals and sight glasses.", 0.1, 1.5, 0.1)
    fired_equipment: float = _penalty("Fired equipment", "Higher the nearer a furnace stands.", 0.1, 1)
    hot_oil: float = _penalty("Hot oil system", "Higher for more oil and hotter oil.", 0.15, 1.15)
    rotating_equipment: float = _penalty(
        "Rotating equipment", "A large pump, compressor or agitator.", 0.5, 0.5
    )


class Credits(_Lines):
    """Protection that lowers the probable loss. The factors multiply."""

    emergency_power: float = _credit(
        "Emergency power", "It takes over essential services by itself.", 0.98, 0.98
    )
    cooling: float = _credit("Cooling", "It keeps running during an upset.", 0.97, 0.99)
    explosion_control: float = _credit(
        "Explosion control", "Suppression or relief of explosions.", 0.84, 0.98
    )
    shutdown: float = _credit("Emergency shutdown", "It trips on an abnormal condition.", 0.96, 0.99)
    computer_control: float = _credit(
        "Computer control", "Lower with fail-safe, redundant logic.", 0.93, 0.99
    )
    inert_gas: float = _credit("Inert gas", "Vapour spaces are blanketed or purged.", 0.94, 0.96)
    procedure_points: float = declare(
        "Procedure points",
        "For written procedures; the credit is 1 - points / 150.",
        default=0,
        low=0,
        high=13.5,
    )
    reactive_review: float = _credit("Reactive chemical review", "Lower when it is continuous.", 0.91, 0.98)
    hazard_analysis: float = _credit(
        "Other hazard analysis", "Such as HAZOP or a quantitative study.", 0.91, 0.98
    )
    remote_valves: float = _credit("Remote valves", "They isolate the unit from a distance.", 0.96, 0.98)
    blowdown: float = _credit("Dump or blowdown", "The contents can be sent somewhere safe.", 0.96, 0.98)
    drainage: float = _credit("Drainage", "A spill runs off to a basin.", 0.91, 0.97)
    interlock: float = _credit("Interlock", "It prevents a wrong flow.", 0.98, 0.98)
    leak_detection: float = _credit("Leak detection", "Lower when it also starts protection.", 0.94, 0.98)
    steel: float = _credit("Structural steel", "Supports are fireproofed.", 0.95, 0.98)
    fire_water: float = _credit("Fire water", "Lower at higher pressure.", 0.94, 0.97)
    special_systems: float = _credit("Special systems", "Such as gas flooding or blast walls.", 0.91, 0.91)
    sprinklers: float = _credit("Sprinklers", "By type and density.", 0.74, 0.97)
    curtains: float = _credit("Water curtains", "Between a release and ignition sources.", 0.97, 0.98)
    foam: float = _credit("Foam", "Lower when it is automatic.", 0.92, 0.97)
    extinguishers: float = _credit("Extinguishers", "Lower with monitors.", 0.93, 0.98)
    cables: float = _credit("Cable protection", "Cables are shielded or buried.", 0.94, 0.98)


class DowForm(Part):
    """Penalties and credits. An empty field is worked out from the unit's substance and inventory."""

    material_factor: float | None = declare(
        "Material factor", "Empty means the substance's.", default=None, low=1, high=40
    )
    damage_factor: float | None = declare(
        "Damage factor",
        "A value read from Dow's chart. Empty uses its equation.",
        default=None,
        low=0,
        high=1,
    )
    general: GeneralPenalties = declare("General penalties", factory=GeneralPenalties)
    special: SpecialPenalties = declare("Special penalties", factory=SpecialPenalties)
    credits: Credits = declare("Credits", factory=Credits)
