"""Which model, or which table, gives an accident its effect curve."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ..text import Message
from .errors import StudyError
from .fields import Part, declare
from .kinds import HARMLESS, Kind


class CurvePoint(Part):
    """One row of a tabulated curve."""

    distance_m: float = declare("Distance", unit="m", low=1e-3, high=1e5)
    intensity: float = declare("Intensity", "In kW/m² for a fire and in kPa for a blast.", above=0, high=1e6)


class TableEffect(Part):
    """A curve from another program: flat before its first point, log-log between, a power law after."""

    model: Literal["table"] = declare("Model", default="table")
    kind: Kind = declare("Outcome")
    points: tuple[CurvePoint, ...] = declare("Points", shortest=1, longest=500)
    duration_s: float | None = declare(
        "Duration", "How long it lasts.", default=None, unit="s", above=0, high=1e6
    )

    @model_validator(mode="after")
    def _distances_rise(self) -> Self:
        if any(far.distance_m <= near.distance_m for near, far in pairwise(self.points)):
            raise StudyError(Message("The distances of a curve must rise from one point to the next."))
        if self.kind in ("flash_fire", *HARMLESS):
            raise StudyError(Message("A table can describe a fire, a fireball or a blast."))
        return self


class PoolFire(Part):
    """A solid cylinder of flame over a burning spill."""

    model: Literal["pool_fire"] = declare("Model", default="pool_fire")
    kind: Literal["pool_fire"] = declare("Outcome", default="pool_fire")
    dike_diameter_m: float | None = declare(
        "Dike diameter", "The pool cannot spread beyond it.", default=None, unit="m", low=0.01, high=1000
    )
    duration_s: float = declare("Duration", "How long it lasts.", default=3600, unit="s", above=0, high=1e6)


class RoofFire(Part):
    """A fire over the whole surface of a tank, at the height of its rim."""

    model: Literal["roof_fire"] = declare("Model", default="roof_fire")
    kind: Literal["pool_fire"] = declare("Outcome", default="pool_fire")


class JetFire(Part):
    """A burning jet, as weighted points along its flame."""

    model: Literal["jet_fire"] = declare("Model", default="jet_fire")
    kind: Literal["jet_fire"] = declare("Outcome", default="jet_fire")
    radiant_fraction: float | None = declare(
        "Radiant fraction",
        "The share of the heat that is radiated. Empty means a correlation for hydrogen, else 0.3.",
        default=None,
        above=0,
        high=1,
    )
    aimed: bool = declare(
        "Aimed at the target", "Everything within the flame's length is engulfed.", default=False
    )
    duration_s: float = declare("Duration", "How long it lasts.", default=1800, unit="s", above=0, high=1e6)


class AlohaFireball(Part):
    """A sphere of flame that touches the ground."""

    model: Literal["aloha_fireball"] = declare("Model", default="aloha_fireball")
    kind: Literal["fireball"] = declare("Outcome", default="fireball")


class CcpsFireball(Part):
    """A sphere of flame lifted off the ground."""

    model: Literal["ccps_fireball"] = declare("Model", default="ccps_fireball")
    kind: Literal["fireball"] = declare("Outcome", default="fireball")
    radiant_fraction: float = declare("Radiant fraction", default=0.3, above=0, high=1)


class FlashFire(Part):
    """A cloud that burns out to its lower flammable limit."""

    model: Literal["flash_fire"] = declare("Model", default="flash_fire")
    kind: Literal["flash_fire"] = declare("Outcome", default="flash_fire")


class Explosion(Part):
    """What the explosion models share."""

    kind: Literal["explosion"] = declare("Outcome", default="explosion")
    energy_j: float | None = declare(
        "Explosion energy",
        "Empty means the heat of the flammable cloud.",
        default=None,
        unit="J",
        low=1,
        high=1e16,
    )
    energy_share: float = declare(
        "Share of the energy", "How much of it takes part.", default=1, low=1e-6, high=1
    )


class Tnt(Explosion):
    """An equivalent charge of TNT."""

    model: Literal["tnt"] = declare("Model", default="tnt")
    energy_share: float = declare(
        "Share of the energy", "How much of it takes part.", default=0.03, low=1e-6, high=1
    )


class MultiEnergy(Explosion):
    """The multi-energy curves."""

    model: Literal["multi_energy"] = declare("Model", default="multi_energy")
    strength: int = declare(
        "Blast strength", "From 1, in the open, to 10, a detonation.", default=7, low=1, high=10
    )


class SmoothMultiEnergy(Explosion):
    """Strength 7 as one smooth formula."""

    model: Literal["smooth_multi_energy"] = declare("Model", default="smooth_multi_energy")


class BakerStrehlowTang(Explosion):
    """Curves by flame speed."""

    model: Literal["baker_strehlow_tang"] = declare("Model", default="baker_strehlow_tang")
    flame_mach: Literal["0.2", "0.35", "0.7", "5.2"] = declare(
        "Flame Mach number",
        "From 0.2, little congestion, to 5.2, a detonation.",
        default="0.35",
    )


class VesselBurst(Part):
    """The blast of a pressure vessel's stored energy."""

    model: Literal["vessel_burst"] = declare("Model", default="vessel_burst")
    kind: Literal["vessel_burst"] = declare("Outcome", default="vessel_burst")


Effect = Annotated[
    TableEffect
    | PoolFire
    | JetFire
    | AlohaFireball
    | CcpsFireball
    | FlashFire
    | Tnt
    | MultiEnergy
    | SmoothMultiEnergy
    | BakerStrehlowTang
    | VesselBurst
    | RoofFire,
    Field(discriminator="model"),
]
