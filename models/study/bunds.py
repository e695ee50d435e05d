"""Where each bund lies, and how large it is."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from ..arrays import Floats
from .equipment import contents_of, type_of
from .plant import Plant
from .study import Study
from .units import Unit

# An assumed wall stands at least this share of a tank's width clear of it.
_CLEARANCE = 0.05
# So many points times a wall's sides fit the processor's cache.
_POINTS_AT_ONCE = 512


@dataclass(frozen=True, eq=False)
class BundPlan:
    """A bund on the ground. `name` is None for the one that a lone tank is assumed to have."""

    name: str | None
    units: tuple[int, ...]
    area_m2: float
    centre_m: Floats
    wall: Any = None  # a polygon; with none it is a circle

    @property
    def radius_m(self) -> float:
        """That of a circle of the same area, which is how its fire is modelled."""
        return math.sqrt(self.area_m2 / math.pi)

    @cached_property
    def outline_m(self) -> Floats:
        """Points along its wall."""
        wall = self.wall or shapely.Point(self.centre_m).buffer(self.radius_m)
        return np.asarray(shapely.get_coordinates(wall))

    @cached_property
    def _sides(self) -> Floats:
        """Lines a x + b y + c that touch the wall from outside. A point's gap is its largest beyond any."""
        east, north = np.diff(self.outline_m, axis=0).T
        angles = np.unique(np.r_[np.arctan2(east, -north), np.linspace(-np.pi, np.pi, 65)].round(4))
        normals = np.array([np.cos(angles), np.sin(angles)])
        return np.asarray(np.c_[normals.T, -((self.outline_m - self.centre_m) @ normals).max(axis=0)])

    def contour_m(self, distance_m: float) -> Floats:
        """The points that are at this `distance_m`, or the wall itself for a shorter one."""
        return np.asarray(shapely.get_coordinates(self.wall.buffer(max(distance_m - self.radius_m, 0))))

    def distance_m(self, points_m: Floats) -> Floats:
        """The distance from the centre of that circle at which a point is as far from its edge."""
        from_centre = np.linalg.norm(points_m - self.centre_m, axis=-1)
        if self.wall is None:
            return np.asarray(from_centre)
        # One product with the sides first is several times quicker on a grid of points.
        placed = np.c_[np.reshape(points_m - self.centre_m, (-1, 2)), np.ones(from_centre.size)]
        blocks = np.split(placed, range(_POINTS_AT_ONCE, len(placed), _POINTS_AT_ONCE))
        gap = np.concatenate([(self._sides @ one.T).max(axis=0) for one in blocks]).reshape(from_centre.shape)
        return np.where(gap > 0, self.radius_m + gap, np.minimum(from_centre, 0.9 * self.radius_m))


def bunds_of(study: Study, plant: Plant) -> tuple[BundPlan | None, ...]:
    """Each unit's bund. Under the site methods a tank of fuel that names none has its own."""
    members: dict[str, list[int]] = {}
    for index, unit in enumerate(study.units):
        if unit.bund:
            members.setdefault(unit.bund, []).append(index)
    named: dict[str | None, BundPlan] = {
        bund.id: _plan(study, plant, bund.id, members[bund.id], bund.area_m2)
        for bund in study.bunds
        if bund.id in members
    }
    return tuple(
        _plan(study, plant, None, [index], None) if has_assumed_bund(study, unit) else named.get(unit.bund)
        for index, unit in enumerate(study.units)
    )


def has_assumed_bund(study: Study, unit: Unit) -> bool:
    """Whether a unit is a tank of fuel that names no bund."""
    if unit.bund or not (study.methods.is_site or unit.type):
        return False
    substance = study.substance_of(unit)
    return type_of(unit, substance).is_tank and contents_of(unit, substance) not in ("inert", "gas")


def _plan(study: Study, plant: Plant, name: str | None, at: list[int], stated_m2: float | None) -> BundPlan:
    units, rules = [study.units[index] for index in at], study.site_rules
    largest = max(units, key=lambda unit: (unit.volume_m3, unit.footprint_m2))
    covered_m2 = sum(unit.footprint_m2 for unit in units)
    area_m2 = stated_m2 or max(
        rules.bund_share * largest.volume_m3 / rules.bund_wall_m + covered_m2 - largest.footprint_m2,
        covered_m2 * (1 + 2 * _CLEARANCE) ** 2,
    )
    if len(units) == 1 and largest.diameter_m:
        return BundPlan(name, tuple(at), area_m2, plant.position_m[at[0]])
    hull = shapely.GeometryCollection(
        [
            shapely.Point(centre).buffer(half[0])
            if is_circle
            else shapely.box(*(centre - half), *(centre + half))
            for centre, half, is_circle in zip(
                plant.position_m[at], plant.size_m[at] / 2, plant.is_circle[at], strict=True
            )
        ]
    ).convex_hull
    # A convex shape that grows by d gains its perimeter times d, and a circle of radius d.
    spare_m2 = max(area_m2 - hull.area, 0)
    wall = hull.buffer((math.sqrt(hull.length**2 + 4 * math.pi * spare_m2) - hull.length) / (2 * math.pi))
    area_m2 = max(area_m2, float(f"{hull.area:.4g}"))
    return BundPlan(name, tuple(at), area_m2, np.array(wall.centroid.coords[0]), wall)
