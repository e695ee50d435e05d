"""What one exposure to each scenario does to each other unit."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints
from ..effects.consequence import Consequence, Earlier, Fire, Sequel, lone_effect
from ..effects.curve import Curve
from ..frequency.scenario import Scenario
from ..study.kinds import BLASTS, ESCALATING, FIRES, Kind
from .probits import Targets

SECONDARY_FIRE_W_M2 = 15e3
SECONDARY_BLAST_PA = 7e3


@dataclass(frozen=True, eq=False)
class Blows:
    """What some accidents do to each unit, as [accident, target], under the site methods."""

    flux_w_m2: Floats  # of the fire that lasts
    flame_chance: Floats  # that a fireball, or a jet aimed at it, fails it
    blast_chance: Floats  # that the blast or a fragment does


@dataclass(frozen=True, eq=False)
class Exposure:
    """One row per scenario that can escalate, one column per target. Barriers are not counted here."""

    scenario: Ints
    source: Ints
    kinds: tuple[Kind, ...]
    curves: tuple[Curve, ...]
    frequency_per_yr: Floats
    intensity: Floats
    probability: Floats
    secondary_fire: Ints  # per unit, the row of its secondary fire, or -1
    secondary_blast: Ints
    own_fire: Ints  # per row: itself if it is a fire, else the fire that follows its blast, or -1
    consequences: tuple[Consequence, ...] = ()  # per scenario, whether it can escalate or not
    sequels: tuple[Sequel, ...] = ()  # per unit
    blows: Blows | None = None  # per row
    sequel_blows: tuple[Blows, ...] = ()  # per unit: of its fire, its burst and its spill

    @cached_property
    def accidents(self) -> list[Consequence]:
        """All that each row does."""
        return [self.consequences[index] for index in self.scenario]

    def earlier(self, scenario: Scenario) -> Earlier:
        """What can come before a scenario's own accident."""
        return tuple((self.consequences[index], share) for index, share in scenario.preceded_by)

    def worst_by_source(self, chance: Floats) -> Floats:
        """[source, target]: the largest of these chances [row, target], among the accidents that happen."""
        worst = np.zeros((chance.shape[1],) * 2)
        np.maximum.at(worst, self.source, chance * (self.frequency_per_yr > 0)[:, None])
        return worst


def failure_chance(kind: Kind, curve: Curve, intensity: Floats, targets: Targets) -> Floats:
    """The chance that one exposure at these intensities fails each target."""
    if kind in BLASTS:
        return targets.blast_chance(intensity)
    return targets.fire_chance(intensity, duration_s=curve.duration_s if kind == "fireball" else np.inf)


def exposure_of(
    scenarios: Sequence[Scenario], curves: Sequence[Curve], distance_m: Floats, targets: Targets
) -> Exposure:
    """Read each curve at each target's distance."""
    rows = [index for index, scenario in enumerate(scenarios) if scenario.kind in ESCALATING]
    intensity, chance = np.zeros((2, len(rows), len(distance_m)))
    for row, index in enumerate(rows):
        scenario = scenarios[index]
        intensity[row] = curves[index].at(distance_m[scenario.unit])
        intensity[row, scenario.unit] = 0
        chance[row] = failure_chance(scenario.kind, curves[index], intensity[row], targets)
    chosen = [(scenarios[index], curves[index]) for index in rows]
    secondary_fire = _farthest(chosen, FIRES, SECONDARY_FIRE_W_M2, len(distance_m))
    # A leak that explodes goes on to burn as that same leak, if its tree has a fire.
    leak_fire = {
        scenario.leak: row
        for row, (scenario, curve) in enumerate(chosen)
        if scenario.kind in FIRES and curve.intensity.any()
    }
    own_fire = [
        leak_fire.get(one.leak, secondary_fire[one.unit]) if one.kind in BLASTS else row
        for row, (one, _) in enumerate(chosen)
    ]
    secondary_blast = _farthest(chosen, BLASTS, SECONDARY_BLAST_PA, len(distance_m))
    consequences = [lone_effect(one.kind, curve) for one, curve in zip(scenarios, curves, strict=True)]

    def with_fire(row: int, fire_row: int) -> Consequence | None:
        fire: Fire | None = consequences[rows[fire_row]].fire if fire_row >= 0 else None
        return replace(consequences[rows[row]], fire=fire) if row >= 0 else None

    sequels = tuple(
        Sequel(with_fire(fire, fire), with_fire(blast, fire))
        for fire, blast in zip(secondary_fire, secondary_blast, strict=True)
    )
    for row, fire_row in enumerate(own_fire):
        consequences[rows[row]] = with_fire(row, fire_row) or Consequence()
    return Exposure(
        scenario=np.array(rows, dtype=int),
        source=np.array([scenario.unit for scenario, _ in chosen], dtype=int),
        kinds=tuple(scenario.kind for scenario, _ in chosen),
        curves=tuple(curve for _, curve in chosen),
        frequency_per_yr=np.array([scenario.frequency_per_yr for scenario, _ in chosen], dtype=float),
        intensity=intensity,
        probability=chance,
        secondary_fire=secondary_fire,
        own_fire=np.array(own_fire, dtype=int),
        secondary_blast=secondary_blast,
        consequences=tuple(consequences),
        sequels=sequels,
    )


def _farthest(
    chosen: Sequence[tuple[Scenario, Curve]], kinds: Sequence[Kind], intensity: float, units: int
) -> Ints:
    """Each unit's row that reaches the intensity farthest; if none reaches it, the strongest at 100 m."""
    best = np.full(units, -1)
    ranked = sorted(
        (curve.reach_m(intensity), float(curve.at(100.0)), row)
        for row, (scenario, curve) in enumerate(chosen)
        if scenario.kind in kinds and curve.intensity.any()
    )
    for *_, row in ranked:
        best[chosen[row][0].unit] = row
    return best
