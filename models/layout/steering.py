"""A pairwise estimate of deaths and of the risk at the fence, priced into the search's private tables.

It only steers. What a layout does to people is judged by the full analysis, and the prices follow that.
"""

import math

import numpy as np
from scipy.ndimage import map_coordinates

from ..arrays import Floats
from ..effects.consequence import Consequence
from ..people.bystanders import Bystanders
from ..people.groups import groups_of
from ..pipeline import Analysis
from ..study.kinds import HARMLESS
from .costs import pair_frequency_per_yr
from .problem import Problem
from .tables import bund_fires_per_yr, grid_m, knots_m, pair_tables

_BEARINGS_RAD = np.arange(12) * np.pi / 6
_RADII = 96
_RIVAL_SHARE = 0.5
_ACROSS = np.array([0.125, 0.375, 0.625, 0.875])


class Steering:
    """People near a hazard, and knock-on to a unit whose failure kills as many as it would today."""

    def __init__(self, analysis: Analysis, problem: Problem) -> None:
        self._analysis, self._held, units = analysis, problem.locked, len(problem.start)
        (self._distance_m, self._knot_scale), self._grid = (
            knots_m(analysis),
            grid_m(analysis.study.site, units),
        )
        self._radii_m = self._distance_m[-1] * np.linspace(0, 1, _RADII) ** 2
        self._knock_on = np.zeros((units, units, len(self._distance_m)), dtype=np.float32)
        for source, _, yearly in pair_tables(analysis, self._distance_m):
            self._knock_on[source] = yearly.T
        self._bund_fires, self._toll = bund_fires_per_yr(analysis), _deaths_if_failed(analysis)
        self._accidents = _accidents(analysis)
        self._round_about = {
            source: _round_about(analysis, source, self._accidents[source], self._radii_m)
            for source in problem.movable.tolist()
            if self._accidents[source]
        }
        self._people = np.array([unit.occupants for unit in analysis.study.units], dtype=float)
        is_building = np.array([unit.equipment == "building" for unit in analysis.study.units])
        self._indoors = analysis.study.people.indoors_share * is_building
        self._pair_deaths, self._ground_deaths = self._by_movable_units(), self._by_held_units()
        self._fence, self._fence_toll, self._watched = self._on_nearest_fence(), np.zeros(units), 0

    def watch_fence(self, analysis: Analysis) -> None:
        """From now on, also count the point of the fence where this layout's risk is highest."""
        point = analysis.places.fence_point_m
        east, north = np.moveaxis(point - self._grid, -1, 0)
        bearing = np.arctan2(east, north) / (2 * np.pi) % 1 * len(_BEARINGS_RAD)
        radius = np.sqrt(np.hypot(east, north) / self._radii_m[-1]) * (_RADII - 1)
        for source, (lone, *_) in self._round_about.items():
            self._fence[source] += map_coordinates(
                np.vstack([lone, lone[:1]]), [bearing, radius], order=1, mode="nearest"
            )
        there = Bystanders(analysis.study, analysis.plant, analysis.bunds, point[None])
        self._fence_toll += _killed_if_failed(analysis, there, np.ones(1))
        self._watched += 1

    def priced(self, problem: Problem, death_usd: float, fence_usd: float) -> Problem:
        """The problem with these prices on one death a year, and on a risk of one a year at the fence."""
        fence_usd /= 1 + self._watched
        failure_usd = death_usd * self._toll + fence_usd * self._fence_toll
        pairs = death_usd * self._pair_deaths + failure_usd[:, None] * self._knock_on
        ground = death_usd * self._ground_deaths + fence_usd * self._fence
        if len(self._bund_fires):
            ground += failure_usd[:, None, None] * self._bund_fires
        # What no move can change would only heat the search.
        pairs[self._held[:, None] & self._held | np.eye(len(pairs), dtype=bool)] = 0
        ground[self._held] = 0
        if not problem.to_edge:
            pairs = pairs + pairs.transpose(1, 0, 2)
        return problem._replace(
            risk=np.ascontiguousarray(pairs + problem.risk if problem.has_risk else pairs, dtype=np.float32),
            knot_scale=self._knot_scale,
            has_risk=True,
            ground=ground + problem.ground if len(problem.ground) else ground,
        )

    def _by_movable_units(self) -> Floats:
        """[source, target, knot]: deaths a year among the target's people."""
        found, place = np.zeros_like(self._knock_on), self._analysis.plant.position_m
        for source, (_, outside, inside) in self._round_about.items():
            for target in np.flatnonzero(self._people).tolist():
                risk = outside + self._indoors[target] * (inside - outside)
                # People who stay put keep roughly their bearing, and so their share of the wind.
                facing = np.cos(_BEARINGS_RAD - math.atan2(*(place[target] - place[source]))).argmax()
                risk = risk[facing] if self._held[target] else risk.mean(axis=0)
                spots_m = self._distance_m[:, None] + _depths_m(self._analysis, target)
                found[source, target] = self._people[target] * np.interp(spots_m, self._radii_m, risk).mean(1)
        return found

    def _by_held_units(self) -> Floats:
        """[unit, east, north]: deaths a year among the unit's people, with the wind and the bunds."""
        analysis, points = self._analysis, self._grid.reshape(-1, 2)
        found, occupied = np.zeros((len(self._held), len(points))), (self._people > 0) & ~self._held
        for share in np.unique(self._indoors[occupied]):
            there = Bystanders(
                analysis.study, analysis.plant, analysis.bunds, points, np.full(len(points), share)
            )
            alike = occupied & (self._indoors == share)
            for source in np.flatnonzero(self._held).tolist():
                found[alike] += self._people[alike, None] * _risk_per_yr(
                    there, source, self._accidents[source]
                )
        return found.reshape(-1, *self._grid.shape[:2])

    def _on_nearest_fence(self) -> Floats:
        """[unit, east, north]: the unit's own risk on the nearest fence, as far as it rivals the highest."""
        grid, harmless = self._grid, _RIVAL_SHARE * self._analysis.places.fence_per_yr
        found = np.zeros((len(self._held), *grid.shape[:2]))
        to_fence_m = np.minimum(grid - grid[0, 0], grid[-1, -1] - grid).min(axis=-1)
        for source, (lone, *_) in self._round_about.items():
            found[source] = np.interp(to_fence_m, self._radii_m, np.maximum(lone.mean(axis=0) - harmless, 0))
        return found


def _accidents(analysis: Analysis) -> list[list[tuple[float, Consequence]]]:
    """Per unit: its own accidents and those that follow a knock-on, with how often each happens today."""
    found: list[list[tuple[float, Consequence]]] = [[] for _ in analysis.plant.ids]
    for scenario, accident in zip(analysis.scenarios, analysis.exposure.consequences, strict=True):
        if scenario.frequency_per_yr and scenario.kind not in HARMLESS:
            found[scenario.unit].append((scenario.frequency_per_yr, accident))
    knocked_on_per_yr = pair_frequency_per_yr(analysis).sum(axis=0)
    for unit, sequel in enumerate(analysis.exposure.sequels):
        if follows := sequel.burst or sequel.fire:
            found[unit].append((knocked_on_per_yr[unit], follows))
    return found


def _deaths_if_failed(analysis: Analysis) -> Floats:
    """Per unit: how many die of its burst or its fire, or as published in its collapse."""
    study, plant = analysis.study, analysis.plant
    toll = np.zeros(len(plant.ids))
    if groups := groups_of(study, plant):
        people = Bystanders(study, plant, analysis.bunds, groups.points_m, groups.indoors)
        toll += _killed_if_failed(analysis, people, groups.people)
    if not study.methods.is_site:
        toll += study.people.collapse_lethality * np.array([unit.occupants for unit in study.units])
    return toll


def _killed_if_failed(analysis: Analysis, people: Bystanders, counts: Floats) -> Floats:
    accidents = [sequel.burst or sequel.fire for sequel in analysis.exposure.sequels]
    return np.array([people.mean(unit, one) @ counts if one else 0.0 for unit, one in enumerate(accidents)])


def _risk_per_yr(people: Bystanders, unit: int, accidents: list[tuple[float, Consequence]]) -> Floats:
    return sum((per_yr * people.mean(unit, one) for per_yr, one in accidents), np.zeros(len(people.points_m)))


def _round_about(
    analysis: Analysis, source: int, accidents: list[tuple[float, Consequence]], radii_m: Floats
) -> Floats:
    """[alone in the open, in a group outdoors or indoors, bearing, radius]: a unit's yearly risk of death."""
    rays = np.c_[np.sin(_BEARINGS_RAD), np.cos(_BEARINGS_RAD)][:, None] * radii_m[:, None]
    points = analysis.plant.position_m[source] + rays.reshape(-1, 2)
    found = [
        _risk_per_yr(
            Bystanders(analysis.study, analysis.plant, analysis.bunds, points, indoors), source, accidents
        )
        for indoors in (None, np.zeros(len(points)), np.ones(len(points)))
    ]
    return np.reshape(found, (3, *rays.shape[:2]))


def _depths_m(analysis: Analysis, unit: int) -> Floats:
    """How far behind the point that distances are measured to a unit's people stand."""
    methods, depth_m = analysis.study.methods, analysis.plant.size_m[unit].mean()
    return np.asarray(depth_m * ((_ACROSS - 0.5) * methods.is_site + 0.5 * (methods.distance == "edge")))
