"""What each accident, and each failure, does under the site methods."""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats
from ..caching import stage
from ..study import effects
from ..study.effects import Effect
from ..study.kinds import FIRES, Kind, Phase
from ..study.releases import Release
from ..study.substances import Substance
from ..text import Message
from .blast import explosion_curve, vessel_burst_curve
from .catalogue import curve_of, effect_of
from .cloud import Cloud, CloudFootprint, spill_cloud
from .consequence import Consequence, Fire, Sequel, lone_effect
from .curve import Curve, falling
from .fireball import fireball_diameter_m, site_fireball_curve
from .footprint import ANGLES_RAD
from .fragments import fragments_of
from .holder import Holder
from .site_fires import Conditions, jet_fire, pool_fire, roof_fire
from .spill import Spill

_BLAST_DISTANCES = np.geomspace(0.02, 30, 70)
# Dow's material factor of ethylene, whose flame speeds up even in a small cloud, as hydrogen's does.
_REACTIVE_FROM = 24
_TOO_SMALL = Message("The clouds of small leaks cannot explode in the open, so they only flash.")
_NOT_FLAMMABLE = Message("The liquid gives off too little vapour for a flammable cloud.")


@dataclass(frozen=True, eq=False)
class BlastFootprint:
    """For each weather class, the blast of a cloud that has drifted downwind.

    Congestion decides where a cloud explodes, so it counts from anywhere between the leak and its centre.
    """

    curves: tuple[Curve | None, ...]
    centres_m: tuple[float, ...]

    def over(self, distance_m: Floats) -> Floats:
        """Pa."""
        along, across = (distance_m * part(ANGLES_RAD)[:, None] for part in (np.cos, np.sin))
        pairs = zip(self.curves, self.centres_m, strict=True)
        return np.array(
            [
                one.at(np.hypot(along - np.clip(along, 0, at), across)) if one else 0 * along
                for one, at in pairs
            ]
        )

    def reach_m(self, level: float) -> float:
        """The farthest that any of them reaches this pressure."""
        pairs = zip(self.curves, self.centres_m, strict=True)
        return max(at + one.reach_m(level) for one, at in pairs if one)


def consequence_of(
    release: Release, kind: Kind, spill: Spill, conditions: Conditions, scale: float
) -> Consequence:
    """One outcome of one release. `scale` is the spill-size slider, which only a table has yet to take."""
    if (effect := effect_of(release, kind)) is None:
        return Consequence()
    return _consequence(effect, kind, _stated_fire(release), spill, conditions, scale)


def leak_fire(release: Release, spill: Spill, conditions: Conditions) -> Fire | None:
    """The fire of a release, if it can feed one."""
    return _fire(_stated_fire(release), spill, conditions, 1.0)


def _stated_fire(release: Release) -> Effect | None:
    return next((effect for effect in release.effects if effect.kind in FIRES), None)


@stage(entries=1024, megabytes=16)
def sequel_of(substance: Substance, holder: Holder, is_gas: bool, conditions: Conditions) -> Sequel:
    """A tank burns at its roof or in its bund, a vessel of gas bursts, and other liquid burns as a pool."""
    phase: Phase = "gas" if is_gas else "liquefied_gas" if holder.contents == "liquefied" else "liquid"
    whole = Spill(substance, phase, 0, holder.held_kg, 0, 0, 0, holder.pressure_pa, holder.volume_m3, holder)
    if not holder.held_kg or (holder.contents == "inert" and not is_gas):
        return Sequel()
    if phase != "liquid":
        return Sequel(burst=_burst(effects.CcpsFireball(), holder, substance, conditions))
    spilt = Consequence(pool_fire(effects.PoolFire(), whole, conditions), fuel_kg=holder.held_kg)
    if holder.shape != "tank":
        return Sequel(fire=spilt)
    return Sequel(fire=Consequence(roof_fire(whole, conditions), fuel_kg=holder.held_kg), spill=spilt)


@stage(entries=4096, megabytes=48)
def _consequence(
    effect: Effect, kind: Kind, fire_effect: Effect | None, spill: Spill, conditions: Conditions, scale: float
) -> Consequence:
    air = conditions.airs[0]
    if isinstance(effect, effects.TableEffect):
        tabulated = lone_effect(kind, curve_of(effect, spill, air, scale))
        lights = kind == "explosion" and (fire_effect or spill.substance)
        return replace(tabulated, fire=_fire(fire_effect, spill, conditions, scale)) if lights else tabulated
    assert spill.holder is not None
    if kind == "vessel_burst":
        return _burst(None, spill.holder, spill.fuel, conditions)
    if not spill.fuel.burns:
        return Consequence(notes=(Message("The substance does not burn."),))
    if not spill.mass_kg:
        return Consequence(notes=(Message("The unit holds nothing to release."),))
    if kind == "fireball":
        # A leak that ends in a fireball has burst its vessel. A stated mass is all that takes part.
        held_kg = spill.holder.held_kg if spill.rate_kg_s else spill.mass_kg
        return _burst(effect, replace(spill.holder, held_kg=held_kg), spill.fuel, conditions)
    if kind in FIRES:
        fire = _fire(effect, spill, conditions, scale)
        return Consequence(fire, fuel_kg=spill.mass_kg, notes=fire.curve.notes if fire else ())
    clouds = _clouds(spill, conditions)
    lit = Consequence(_lit_source(fire_effect, spill, conditions, scale), fuel_kg=spill.mass_kg)
    if reach_m := max(cloud.reach_m for cloud in clouds):
        flash = Curve(np.array([reach_m / 10, reach_m]), np.array([10.0, 1.0]), -1.0)
        lit = replace(lit, cloud=replace(flash, footprint=CloudFootprint(clouds)))
    if isinstance(effect, effects.Explosion) and (blast := _blast(effect, spill, clouds, conditions, scale)):
        return replace(lit, blast=blast, notes=blast.notes)
    return replace(lit, notes=(_NOT_FLAMMABLE,) if not reach_m else (_TOO_SMALL,) * (kind == "explosion"))


@stage(entries=1024, megabytes=8)
def _clouds(spill: Spill, conditions: Conditions) -> tuple[Cloud, ...]:
    return tuple(spill_cloud(spill, air) for air in conditions.airs)


def _fire(effect: Effect | None, spill: Spill, conditions: Conditions, scale: float) -> Fire | None:
    if isinstance(effect, effects.TableEffect):
        return lone_effect(effect.kind, curve_of(effect, spill, conditions.airs[0], scale)).fire
    if not (spill.fuel.burns and spill.mass_kg):
        return None
    if isinstance(effect, effects.RoofFire):
        return roof_fire(spill, conditions)
    assert spill.holder is not None
    is_jet = spill.hole_m and spill.holder.contents in ("gas", "liquefied")
    if isinstance(effect, effects.JetFire) or (effect is None and is_jet):
        return jet_fire(effect or effects.JetFire(), spill, conditions)
    if isinstance(effect, effects.PoolFire):
        return pool_fire(effect, spill, conditions)
    if spill.phase != "gas" and spill.fuel.burning_rate_kg_m2_s:
        return pool_fire(effects.PoolFire(), spill, conditions)
    return None


def _lit_source(effect: Effect | None, spill: Spill, conditions: Conditions, scale: float) -> Fire | None:
    """A cloud burns back to its leak. After a sudden release only what rained out is left to burn."""
    if not spill.rate_kg_s:
        spill = replace(spill, mass_kg=(1 - spill.airborne_share) * spill.mass_kg)
        effect = None if isinstance(effect, effects.JetFire) else effect
    return _fire(effect, spill, conditions, scale)


def _blast(
    effect: effects.Explosion, spill: Spill, clouds: tuple[Cloud, ...], conditions: Conditions, scale: float
) -> Curve | None:
    fuel, air = spill.fuel, conditions.airs[0]

    def of_energy(energy_j: float) -> Curve:
        return explosion_curve(effect.model_copy(update={"energy_j": energy_j}), spill, air)

    if effect.energy_j:
        return of_energy(min(scale * effect.energy_j, spill.mass_kg * fuel.heat_of_combustion_j_kg))
    is_reactive = fuel.is_hydrogen or fuel.material_factor >= _REACTIVE_FROM
    least_kg = 0 if is_reactive else conditions.rules.smallest_blast_kg
    curves = tuple(
        of_energy(cloud.mass_kg * fuel.heat_of_combustion_j_kg) if cloud.mass_kg > least_kg else None
        for cloud in clouds
    )
    if not (blasts := [curve for curve in curves if curve]):
        return None
    centres = tuple(cloud.centre_m for cloud in clouds)
    distance = max(max(centres), *(curve.reach_m(1e3) / 10 for curve in blasts), 0.1) * _BLAST_DISTANCES
    downwind = [
        curve.at(np.maximum(distance - centre, 0)) if curve else 0 * distance
        for curve, centre in zip(curves, centres, strict=True)
    ]
    mean = falling(conditions.mean(np.array(downwind)))
    return Curve(
        distance, mean, blasts[0].tail_exponent, 0.0, blasts[0].notes, BlastFootprint(curves, centres)
    )


@stage(entries=512, megabytes=8)
def _burst(effect: Effect | None, holder: Holder, fuel: Substance, conditions: Conditions) -> Consequence:
    """A vessel's blast and fragments, and a fireball of its contents if they burn."""
    whole = Spill(fuel, "gas", 0, holder.held_kg, 0, 0, 1, holder.pressure_pa, holder.volume_m3)
    air, fireball = conditions.airs[0], None
    if isinstance(effect, effects.AlohaFireball | effects.CcpsFireball) and fuel.burns and holder.held_kg:
        fireball = site_fireball_curve(effect, whole, air)
    burns = fireball is not None
    blast = vessel_burst_curve(effects.VesselBurst(), whole, air)
    bursts = bool(blast.intensity.any())
    return Consequence(
        fireball=fireball,
        blast=blast if bursts else None,
        fragments=fragments_of(holder.shape, holder.volume_m3, conditions.rules.fragment_chance * bursts),
        fireball_m=fireball_diameter_m(holder.held_kg) / 2 * burns,
        fuel_kg=holder.held_kg * burns,
        notes=fireball.notes if fireball else blast.notes,
    )
