"""The one judge of a layout. It reads the moved study, and shares no geometry with the solvers."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..pipeline import Analysis
from ..study.kinds import BLASTS, FIRES
from ..text import Message
from .costs import pair_chance

FIRE_SAFETY_FACTOR = 1.5
_SLACK_M = 1e-4


@dataclass(frozen=True)
class Breach:
    """A broken limit, and the units that break it."""

    units: tuple[str, ...]
    message: Message


def safety_distances_m(analysis: Analysis) -> Floats:
    """[source, target]: where the worst blast falls to the target's threshold, or fire does, x 1.5."""
    exposure, targets = analysis.exposure, analysis.targets
    needed = np.zeros((len(analysis.plant.ids),) * 2)
    for source, kind, curve in zip(exposure.source, exposure.kinds, exposure.curves, strict=True):
        if kind in (*FIRES, *BLASTS):
            thresholds, factor = (
                (targets.blast_threshold_pa, 1)
                if kind in BLASTS
                else (targets.fire_threshold_w_m2, FIRE_SAFETY_FACTOR)
            )
            levels, group = np.unique(thresholds, return_inverse=True)
            needed[source] = np.maximum(
                needed[source], factor * np.array([curve.reach_m(level) for level in levels])[group]
            )
    np.fill_diagonal(needed, 0)
    return needed


def breaches(analysis: Analysis, cost_only: bool = False) -> list[Breach]:
    """Every limit that the study's layout breaks. `cost_only` leaves out the safety limits.

    Where neighbours stand, and what they do to each other, is not the layout's concern.
    """
    neighbours = {unit.id for unit in analysis.study.units if unit.off_site}
    found = (*_ground_breaches(analysis), *(() if cost_only else _safety_breaches(analysis)))
    return [breach for breach in found if not neighbours.issuperset(breach.units)]


def _ground_breaches(analysis: Analysis) -> Iterator[Breach]:
    plant, site = analysis.plant, analysis.study.site
    reach = plant.size_m / 2 + plant.margin_m[:, None]
    low, high = plant.position_m - reach, plant.position_m + reach
    corner = np.array([site.x_m, site.y_m])
    outside = (low < corner - _SLACK_M) | (high > corner + np.array([site.width_m, site.height_m]) + _SLACK_M)
    for unit in np.flatnonzero(outside.any(axis=1)):
        yield Breach((plant.ids[unit],), Message("{unit} reaches beyond the site.", unit=plant.ids[unit]))

    def touches_box(box_low: Floats, box_high: Floats) -> Floats:
        nearest = np.clip(plant.position_m, box_low, box_high)
        disc = np.linalg.norm(plant.position_m - nearest, axis=1) < reach[:, 0] - _SLACK_M
        return np.where(
            plant.is_circle, disc, ((low < box_high - _SLACK_M) & (high > box_low + _SLACK_M)).all(axis=1)
        )

    for zone in site.keep_out:
        start = np.array([zone.x_m, zone.y_m])
        for unit in np.flatnonzero(touches_box(start, start + np.array([zone.width_m, zone.height_m]))):
            yield Breach(
                (plant.ids[unit],), Message("{unit} stands in a keep-out zone.", unit=plant.ids[unit])
            )
    discs = plant.is_circle[:, None] & plant.is_circle
    overlap = discs & (plant.distances_m() < reach[:, :1] + reach[:, 0] - _SLACK_M)
    for unit in np.flatnonzero(~plant.is_circle):
        overlap[unit] = touches_box(low[unit], high[unit])
    for first, second in np.argwhere(np.triu(overlap | overlap.T, k=1)):
        pair = plant.ids[first], plant.ids[second]
        yield Breach(
            pair, Message("{first} and {second} overlap, or their margins do.", first=pair[0], second=pair[1])
        )


def _safety_breaches(analysis: Analysis) -> Iterator[Breach]:
    rules, ids = analysis.study.layout, analysis.plant.ids
    if rules.probability_cap is not None:
        chance = pair_chance(analysis)
        for source, target in np.argwhere(chance > rules.probability_cap):
            yield Breach(
                (ids[source], ids[target]),
                Message(
                    "{source} fails {target} with a chance of {chance}, above the cap of {cap}.",
                    source=ids[source],
                    target=ids[target],
                    chance=float(chance[source, target]),
                    cap=float(rules.probability_cap),
                ),
            )
    if rules.safety_distances:
        distance, needed = analysis.distance_m, safety_distances_m(analysis)
        for source, target in np.argwhere(distance < needed - _SLACK_M):
            yield Breach(
                (ids[source], ids[target]),
                Message(
                    "{target} is {distance} m from {source}; its safety distance is {needed} m.",
                    source=ids[source],
                    target=ids[target],
                    distance=float(distance[source, target]),
                    needed=float(needed[source, target]),
                ),
            )
