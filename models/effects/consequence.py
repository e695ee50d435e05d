"""All that one accident does. Later stages read its parts, and need not know its kind."""

from dataclasses import dataclass

from ..study.kinds import BLASTS, FIRES, Kind
from ..text import Message
from .curve import Curve, no_effect
from .footprint import Footprint
from .fragments import Fragments


@dataclass(frozen=True, eq=False)
class Fire:
    """A fire that lasts. Its curve is the heat at `height_m`, and `ground` the heat lower down."""

    curve: Curve
    is_pool: bool
    pool_m: float = 0.0  # the radius of the ground that burns
    in_bund: bool = False  # whether it fills its unit's bund, and is measured from there
    height_m: float = 0.0
    ground: Curve | None = None
    jet_m: float = 0.0  # the length of a flame that may point anywhere
    radiated_w: float = 0.0
    rim: Footprint | None = None  # a roof fire's heat at its own height, in every direction


@dataclass(frozen=True, eq=False)
class Consequence:
    """The parts that an accident lacks are None. `fuel_kg` is all that burns or explodes, where known."""

    fire: Fire | None = None
    fireball: Curve | None = None
    blast: Curve | None = None
    cloud: Curve | None = None
    fragments: Fragments | None = None
    fireball_m: float = 0.0  # its radius
    fuel_kg: float | None = None
    notes: tuple[Message, ...] = ()

    @property
    def in_bund(self) -> bool:
        """Whether it is centred on its unit's bund."""
        return self.fire is not None and self.fire.in_bund

    def curve(self, kind: Kind) -> Curve:
        """The part that gives an accident of this kind its name."""
        fire = self.fire.curve if self.fire else None
        parts = {"fireball": self.fireball, "flash_fire": self.cloud}
        named = self.blast if kind in BLASTS else fire if kind in FIRES else parts.get(kind)
        return named or no_effect(*self.notes)


@dataclass(frozen=True, eq=False)
class Sequel:
    """What a unit does once another has failed it: burn, burst, or spill and burn in its bund."""

    fire: Consequence | None = None
    burst: Consequence | None = None
    spill: Consequence | None = None


def lone_effect(kind: Kind, curve: Curve) -> Consequence:
    """An accident that is one curve and no more, as the published methods and a user's table have it."""
    return Consequence(
        fire=Fire(curve, kind == "pool_fire") if kind in FIRES else None,
        fireball=curve if kind == "fireball" else None,
        blast=curve if kind in BLASTS else None,
        cloud=curve if kind == "flash_fire" else None,
        notes=curve.notes,
    )


# The accidents that can come before another, each with the share of times that it does.
Earlier = tuple[tuple[Consequence, float], ...]
