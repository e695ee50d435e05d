"""Individual risk where it is judged: at each building or workplace, and on the fence."""

from dataclasses import dataclass, field

import numpy as np
import shapely

from ..arrays import Floats
from ..study.site import Site
from .groups import spots_on
from .harm import Harm

_POINTS_A_SIDE = 20
_RIM = np.stack([np.cos(np.arange(8) * np.pi / 4), np.sin(np.arange(8) * np.pi / 4)], axis=1)


@dataclass(frozen=True, eq=False)
class Places:
    """For a person in the open all year. `by_unit` has the buildings and the occupied units, by index."""

    fence_per_yr: float
    fence_point_m: Floats
    by_unit: dict[int, float]
    exposed_side_m: dict[int, Floats] = field(default_factory=dict)  # [1, 2]: where a building is judged


def places_of(harm: Harm) -> Places:
    """A building has the risk of its most exposed side, and equipment the mean over its footprint."""
    study, plant = harm.study, harm.plant
    judged = [at for at, unit in enumerate(study.units) if unit.occupants or unit.equipment == "building"]
    is_walled = [study.methods.is_site and study.units[at].equipment == "building" for at in judged]
    spots = [
        plant.position_m[at] + plant.size_m[at] / 2 * (_RIM if plant.is_circle[at] else _RIM.round())
        if walled
        else spots_on(study, plant, at, len(judged))
        for at, walled in zip(judged, is_walled, strict=True)
    ]
    fence = fence_points(study.site, plant.position_m[sorted({one.unit for one in harm.scenarios})])
    risk = harm.individual_risk_per_yr(np.vstack([fence, *spots]))[1]
    on_fence, *each = np.split(risk, np.cumsum([len(fence), *map(len, spots)])[:-1])
    by_unit = {
        at: float(found.max() if walled else found.mean())
        for at, walled, found in zip(judged, is_walled, each, strict=True)
    }
    sides = {
        at: points[[found.argmax()]]
        for at, walled, points, found in zip(judged, is_walled, spots, each, strict=True)
        if walled
    }
    return Places(float(on_fence.max()), fence[on_fence.argmax()], by_unit, sides)


def fence_points(site: Site, sources_m: Floats, a_side: int = _POINTS_A_SIDE) -> Floats:
    """Evenly along each side, and where the fence comes nearest to each source."""
    fence = site.outline.exterior
    corners = shapely.get_coordinates(fence)
    lengths = np.linalg.norm(np.diff(corners, axis=0), axis=1)
    counts = np.ceil(4 * a_side * lengths / lengths.sum()).astype(int) if site.fence else [a_side] * 4
    sides = [
        np.linspace(corners[at], corners[at + 1], count, endpoint=False) for at, count in enumerate(counts)
    ]
    nearest = fence.interpolate(fence.project(shapely.points(sources_m)))
    return np.unique(np.vstack([*sides, shapely.get_coordinates(nearest)]), axis=0)
