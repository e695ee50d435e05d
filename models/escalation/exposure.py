"""What one exposure to each scenario does to each other unit."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from ..effects.curve import Curve
from ..frequency.scenario import Scenario
from ..study.kinds import BLASTS, ESCALATING, FIRES, Kind
from .probits import Targets

SECONDARY_FIRE_W_M2 = 15e3
SECONDARY_BLAST_PA = 7e3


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
        secondary_blast=_farthest(chosen, BLASTS, SECONDARY_BLAST_PA, len(distance_m)),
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
