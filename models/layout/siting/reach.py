"""What each accident does at each distance and bearing, to equipment and to people, over the wind rose."""

import threading
from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
from cachetools import LRUCache, cached

from ...arrays import Floats
from ...cascade.clock.winds import leaning_heat_w_m2, leans
from ...cascade.model import BURNING, EXPLODING, FOAM, SPILLING
from ...effects.consequence import Consequence, Earlier
from ...effects.rose import BEARINGS, rose_of
from ...escalation.striking import struck
from ...people.bystanders import Bystanders
from ...study.kinds import HARMLESS
from ..tables import knots_m
from .pieces import Pieces

_PEOPLE_KNOTS, _PAIR_KNOTS = 160, 120
# Larger plants take a fire's downwind reach all round, which keeps their tables small.
_WIND_UP_TO_UNITS, _PAIR_BEARINGS = 40, 12
_SEQUELS = ((BURNING, "fire"), (EXPLODING, "burst"), (SPILLING, "spill"))


@dataclass(frozen=True, eq=False)
class Table:
    """Values [..., bearing, knot]. Knot k is at (k / scale) ** 2 metres, and bearings run from north."""

    values: Floats
    scale: float


class Reach:
    """An act is an accident at a thing: a primary one, or what a unit does once it is knocked on.

    `knocks` is [kind, target, bearing, knot] and `kills` [kind, measure, bearing, knot], for each distinct
    kind of accident. The measures are a lone person in the open, and a group outdoors or indoors.
    """

    def __init__(self, pieces: Pieces, with_people: bool) -> None:
        analysis = self._analysis = pieces.analysis
        exposure = analysis.exposure
        primaries = [
            (one, accident)
            for one, accident in zip(analysis.scenarios, exposure.consequences, strict=True)
            if one.frequency_per_yr and one.kind not in HARMLESS
        ]
        acts = [(one.unit, accident, one.frequency_per_yr, 0) for one, accident in primaries]
        acts += [
            (unit, accident, 0.0, state)
            for unit, sequel in enumerate(exposure.sequels)
            for state, part in _SEQUELS
            if (accident := getattr(sequel, part))
        ]
        earlier = [exposure.earlier(one) for one, _ in primaries] + [()] * (len(acts) - len(primaries))
        courses = [(act[1], before) for act, before in zip(acts, earlier, strict=True)]
        kinds = {course: at for at, course in enumerate(dict.fromkeys(courses))}
        walls: dict[object, int] = dict(zip(pieces.bunds, pieces.walled.tolist(), strict=True))
        self.unit = np.array([unit for unit, *_ in acts], dtype=int)
        self.thing = np.array(
            [walls.get(analysis.bunds[unit] if one.in_bund else None, unit) for unit, one, *_ in acts],
            dtype=int,
        )
        self.kind = np.array([kinds[course] for course in courses], dtype=int)
        self.primary_per_yr = np.array([act[2] for act in acts], dtype=float)
        self.state = np.array([act[3] for act in acts], dtype=int)
        is_pool = np.array(
            [bool(one.fire and one.fire.is_pool and not one.blast) for _, one, *_ in acts], dtype=bool
        )
        self.unfoamed = 1 - is_pool * analysis.model.barrier_works[self.unit, FOAM]
        self._rose = rose_of(analysis.study.weather, analysis.study.what_if.wind_from)
        has_wind = analysis.study.methods.is_site and pieces.units <= _WIND_UP_TO_UNITS
        self._bearings = _PAIR_BEARINGS if has_wind and np.ptp(self._rose.towards) > 1e-9 else 1
        persistence = dict(
            zip(self.kind.tolist(), analysis.model.persistence[self.unit].tolist(), strict=True)
        )
        distance_m, scale = knots_m(analysis, _PAIR_KNOTS)
        knocks = [self._knocks(one, distance_m, persistence[at], has_wind) for (one, _), at in kinds.items()]
        shape = len(kinds), pieces.units, self._bearings, len(distance_m)
        self.knocks = Table(np.array(knocks, dtype=np.float32).reshape(shape), scale)
        self.kills = self._kills(list(kinds)) if with_people else None

    def _knocks(
        self, accident: Consequence, distance_m: Floats, persistence: float, has_wind: bool
    ) -> Floats:
        """[target, bearing, knot], by the distance to the target's centre."""
        analysis, fire = self._analysis, accident.fire
        bodies, methods = analysis.bodies, analysis.study.methods
        assert bodies is not None
        away_m = np.maximum(
            distance_m[:, None] - (methods.distance == "edge") * analysis.plant.size_m.mean(axis=1) / 2, 0
        )
        if methods.is_site:
            flux, flame, blast = struck(accident, away_m, bodies)
        else:
            ball = accident.fireball
            flux = fire.curve.at(away_m) if fire else 0 * away_m
            flame = bodies.shielded_chance(ball.at(away_m), ball.duration_s) if ball else 0 * away_m
            blast = bodies.targets.blast_chance(accident.blast.at(away_m)) if accident.blast else 0 * away_m
        heated = np.tile(bodies.shielded_chance(flux, np.inf), (self._bearings, 1, 1))
        if (
            fire
            and has_wind
            and leans(fire)
            and (near := np.flatnonzero((heated[0] > 1e-6).any(axis=1))).size
        ):
            heat = leaning_heat_w_m2(fire, away_m[near], bodies.height_m) * (flux[near] > 0)
            by_angle = bodies.shielded_chance(heat, np.inf)
            mixed = np.tensordot(self._rose.class_shares, by_angle, 1) if len(by_angle) > 1 else by_angle[0]
            heated[:, near] = np.tensordot(self._rose.angle_shares[:: BEARINGS // self._bearings], mixed, 1)
        if not methods.is_clock:
            # A fire that burns on gets another try in each round.
            heated /= 1 - persistence * (1 - heated)
        return np.asarray(1 - (1 - heated) * (1 - flame) * (1 - blast)).transpose(2, 0, 1)

    def _kills(self, accidents: list[tuple[Consequence, Earlier]]) -> Table:
        analysis = self._analysis
        study, plant = analysis.study, analysis.plant
        farthest_m = knots_m(analysis)[0][-1]
        radii_m = farthest_m * np.linspace(0, 1, _PEOPLE_KNOTS) ** 2
        bearings = BEARINGS if study.methods.is_site and np.ptp(self._rose.towards) > 1e-9 else 1
        angles = 2 * np.pi * np.arange(bearings) / bearings
        rays = np.c_[np.sin(angles), np.cos(angles)][:, None] * radii_m[:, None]
        points, no_bunds = plant.position_m[0] + rays.reshape(-1, 2), [None] * len(plant.ids)
        shares = (None, 0.0, study.people.indoors_share) if study.has_people else (None,)
        people = [
            Bystanders(study, plant, no_bunds, points, None if share is None else np.full(len(points), share))
            for share in shares
        ]
        found = np.array(
            [[one.mean_after(0, *course) for one in people] for course in accidents], dtype=np.float32
        )
        shape = len(accidents), len(people), bearings, _PEOPLE_KNOTS
        return Table(found.reshape(shape), (_PEOPLE_KNOTS - 1) / farthest_m**0.5)


def _wherever_placed(pieces: Pieces, with_people: bool) -> Hashable:
    """The tables read neither where the plant's own units stand, but for its bunds' areas, nor any price."""
    study, nowhere = pieces.analysis.study, {"x_m": 0, "y_m": 0, "rotated": False, "locked": False}
    units = tuple(unit if unit.off_site else unit.model_copy(update=nowhere) for unit in study.units)
    areas = tuple(bund.area_m2 for bund in pieces.bunds)
    return study.model_copy(update={"units": units, "layout": None}), areas, with_people


@cached(LRUCache(4), key=_wherever_placed, condition=threading.Condition())
def reach_of(pieces: Pieces, with_people: bool) -> Reach:
    """Shared by every layout of one plant."""
    return Reach(pieces, with_people)
