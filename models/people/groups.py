"""Where a study's people are."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from ..study.plant import Plant
from ..study.study import Study

_SPACING_M, _MOST_POINTS = 12.0, 600


@dataclass(frozen=True, eq=False)
class Groups:
    """One entry per point: so many people of one unit, with this share of them indoors."""

    unit: Ints
    points_m: Floats
    people: Floats
    indoors: Floats


def groups_of(study: Study, plant: Plant, neighbours_only: bool = False) -> Groups | None:
    """As published, occupants stand at their unit's centre. The site methods spread them over it."""
    occupied = [
        at for at, one in enumerate(study.units) if one.occupants and (one.off_site or not neighbours_only)
    ]
    if not occupied:
        return None
    spots = [spots_on(study, plant, at, len(occupied)) for at in occupied]
    unit = np.repeat(occupied, [len(points) for points in spots])
    people = np.array([one.occupants for one in study.units])[unit] / np.bincount(unit)[unit]
    is_building = np.array([one.equipment == "building" for one in study.units])
    return Groups(unit, np.vstack(spots), people, study.people.indoors_share * is_building[unit])


def spots_on(study: Study, plant: Plant, unit: int, among: int = 1) -> Floats:
    """An even grid over a unit's footprint. It misses the centre, where all its small fires are put."""
    if not study.methods.is_site:
        return plant.position_m[unit][None]
    most = np.clip(int(np.sqrt(_MOST_POINTS / among) / 2), 1, 4)
    counts = 2 * np.minimum(np.maximum(np.ceil(plant.size_m[unit] / (2 * _SPACING_M)), 2), most).astype(int)
    grid = np.stack(
        np.meshgrid(*((np.arange(count) + 0.5) / count - 0.5 for count in counts)), axis=-1
    ).reshape(-1, 2)
    if plant.is_circle[unit]:
        grid = grid[np.linalg.norm(grid, axis=1) <= 0.5]
    return np.asarray(plant.position_m[unit] + grid * plant.size_m[unit])
