"""Individual risk where it is judged: at each building or workplace, and on the fence."""

from dataclasses import dataclass

import numpy as np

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
    fence = _fence_points(study.site, plant.position_m[sorted({one.unit for one in harm.scenarios})])
    risk = harm.individual_risk_per_yr(np.vstack([fence, *spots]))[1]
    on_fence, *each = np.split(risk, np.cumsum([len(fence), *map(len, spots)])[:-1])
    by_unit = {
        at: float(found.max() if walled else found.mean())
        for at, walled, found in zip(judged, is_walled, each, strict=True)
    }
    return Places(float(on_fence.max()), fence[on_fence.argmax()], by_unit)


def _fence_points(site: Site, sources_m: Floats) -> Floats:
    """Evenly along each side, and where the fence comes nearest to each source."""
    low, size = np.array([site.x_m, site.y_m], dtype=float), np.array([site.width_m, site.height_m])
    along, inside = np.linspace(0, 1, _POINTS_A_SIDE + 1), np.clip((sources_m - low) / size, 0, 1)
    sides = [np.c_[along, 0 * along + end][:, ::flip] for end in (0, 1) for flip in (1, -1)]
    gaps = np.c_[inside, 1 - inside] * np.r_[size, size]
    nearest = gaps.argmin(axis=1)
    inside[np.arange(len(inside)), nearest % 2] = nearest // 2
    return np.asarray(low + size * np.unique(np.vstack([*sides, inside]), axis=0))
