"""The plant as rigid pieces: a bund with its tanks, a row of gas vessels, or a single unit.

A place is a complex number, east + i north, from the site's corner. Times i turns it a quarter to the left.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.sparse.csgraph import connected_components

from ...arrays import Flags, Floats, Ints
from ...pipeline import Analysis
from ...study.bunds import bunds_of
from ...study.plant import plant_of
from ..code import code_of
from ..held import held_in_place
from ..placement import Layout, layout_of, with_layout

Places = np.ndarray[Any, np.dtype[np.complex128]]
# A pose is a number of quarter turns, plus TURNS times the shape: as it stands, with every gap, or wider.
TURNS, SHAPES = 4, 3
STANDING, MENDED, WIDER = range(SHAPES)
NORMALS = np.exp(2j * np.pi * np.arange(32) / 32).round(12)
SLACK_M = 2e-3
_QUARTERS = 1j ** np.arange(TURNS)
_SIDES = np.c_[NORMALS.real, NORMALS.imag].astype(np.float32)
_WIDER_IN_BUND, _WIDER_IN_ROW = 1.2, 2.0
_WALL_CLEAR_M, _SIDE_BY_SIDE_M = 1.5, 30.0


@dataclass(frozen=True, eq=False)
class States:
    """Some layouts, as [layout, piece]."""

    place: Places
    pose: Ints

    def take(self, index: int) -> "States":
        """One of them."""
        return States(self.place[index : index + 1].copy(), self.pose[index : index + 1].copy())

    def repeated(self, count: int) -> "States":
        """So many copies of the only one."""
        return States(self.place.repeat(count, axis=0), self.pose.repeat(count, axis=0))


@dataclass(frozen=True, eq=False)
class Spread:
    """The same layouts as [layout, thing]. `half` is half of a thing's box, with its margin."""

    at: Places
    pose: Ints
    half: Places
    is_moved: Flags


class Pieces:
    """The things on the ground are the units, then the walled bunds, then the keep-out zones.

    A unit is a box with rounded corners: a circle is all `radius`, and a rectangle has none.
    """

    def __init__(self, analysis: Analysis, cost_only: bool = False) -> None:
        study, plant, site = analysis.study, analysis.plant, analysis.study.site
        self.analysis, self.units = analysis, len(plant.ids)
        self.corner, self.site = complex(site.x_m, site.y_m), complex(site.width_m, site.height_m)
        self.bunds = [bund for bund in dict.fromkeys(analysis.bunds) if bund and bund.wall is not None]
        zones = [(complex(one.x_m, one.y_m), complex(one.width_m, one.height_m) / 2) for one in site.keep_out]
        self.count = self.units + len(self.bunds) + len(zones)
        self.things, self.walled = np.arange(self.count), self.units + np.arange(len(self.bunds))
        groups = [list(bund.units) for bund in self.bunds] + ([] if cost_only else _vessel_rows(analysis))
        leader = self.things.copy()
        for units in groups:
            leader[units] = units[0]
        leader[self.walled] = [bund.units[0] for bund in self.bunds]
        leaders, self.piece = np.unique(leader, return_inverse=True)
        self.members = [np.flatnonzero(self.piece == piece) for piece in range(len(leaders))]
        self.is_held = np.r_[held_in_place(study), np.ones(self.count - self.units, dtype=bool)][leader]
        self.movable = np.flatnonzero(~self.is_held[leaders])

        centres = [as_places(bund.centre_m) for bund in self.bunds]
        at = np.r_[as_places(plant.position_m), centres, [low + half for low, half in zones]] - self.corner
        reach = plant.size_m / 2 + plant.margin_m[:, None]
        half = np.r_[as_places(reach), np.zeros(len(self.bunds)), [half for _, half in zones]]
        self.radius = np.r_[reach[:, 0] * plant.is_circle, np.zeros(self.count - self.units)]
        # A group turns about the middle of its units.
        anchor = np.array(
            [at[members[: max(1, (members < self.units).sum())]].mean() for members in self.members]
        )
        self._home_at = at
        self.home = States(anchor[None], np.zeros((1, len(anchor)), dtype=int))
        self.offset = np.outer(at - anchor[self.piece], np.tile(_QUARTERS, SHAPES))
        self.half = np.tile(np.c_[half, 1j * half.conj()], TURNS * SHAPES // 2)
        self.turns = (half.real != half.imag)[: self.units]
        self.poses = [np.arange(1 + self.turns[lead] if lead < self.units else 1) for lead in leaders]
        self.walls = np.zeros((len(self.bunds), TURNS * SHAPES), dtype=object)
        self._add_shapes(groups, np.zeros((self.units,) * 2) if cost_only else code_of(study).between_m)
        self.support = self.reach_m(NORMALS)
        self._by_side = np.ascontiguousarray(self.support.reshape(-1, len(NORMALS)).T, dtype=np.float32)

    def spread(self, states: States) -> Spread:
        """Where every thing is."""
        pose = states.pose[:, self.piece]
        at = states.place[:, self.piece] + self.offset[self.things, pose]
        half, away = self.half[self.things, pose], at - self._home_at
        is_moved = (np.abs(away.real) + np.abs(away.imag) > 1e-6) | (half != self.half[:, 0])
        is_moved[:, self.walled] |= pose[:, self.walled] != 0
        return Spread(at, pose, half, is_moved)

    def reach_m(self, directions: Places) -> Floats:
        """[thing, pose, direction]: how far each reaches from its centre."""
        core = (self.half - (1 + 1j) * self.radius[:, None])[..., None]
        found = core.real * np.abs(directions.real) + core.imag * np.abs(directions.imag)
        for (bund, pose), wall in np.ndenumerate(self.walls):
            found[self.walled[bund], pose] = np.outer(wall, directions.conj()).real.max(axis=0)
        return np.asarray(found + self.radius[:, None, None])

    def from_walls_m(self, spread: Spread, bunds: Ints, points: Places, things: Ints | None = None) -> Floats:
        """[layout, pair]: from each bund's wall to a point, or to the thing there. Never too much."""
        away = (points - spread.at[:, bunds]).ravel()
        found = (_SIDES @ np.array([away.real, away.imag], dtype=np.float32)).reshape(
            len(_SIDES), *points.shape
        )
        # Where nothing turns, as in a drag, the first layout's poses serve for all.
        pose = spread.pose[:1] if (spread.pose == spread.pose[:1]).all() else spread.pose
        found -= self._by_side.take(bunds * TURNS * SHAPES + pose[:, bunds], axis=1)
        if things is not None:
            # A thing that is turned by half shows its far side.
            found -= self._by_side.take(things * TURNS * SHAPES + (pose[:, things] ^ (TURNS // 2)), axis=1)
        return np.asarray(found.max(axis=0))

    def pairs_with(self, things: Ints, among: Flags) -> tuple[Ints, Ints]:
        """Those of these pairs [thing, thing] that have one of the things."""
        has = np.isin(self.things, things)
        first, second = np.nonzero(among & (has[:, None] | has))
        return first, second

    def layout(self, state: States) -> Layout:
        """The only one of these states, in the study's own coordinates."""
        spread, old = self.spread(state), layout_of(self.analysis.study)
        at, is_moved = spread.at[0, : self.units] + self.corner, spread.is_moved[0, : self.units, None]
        turned = self.turns & (spread.pose[0, : self.units] % 2 == 1)
        return Layout(np.where(is_moved, np.c_[at.real, at.imag], old.position_m), old.rotated ^ turned)

    def state(self, layout: Layout) -> States:
        """The state that comes nearest to a layout."""
        state, wanted = self.home.take(0), as_places(layout.position_m) - self.corner
        is_turned = layout.rotated != layout_of(self.analysis.study).rotated
        for piece in self.movable:
            units = self.members[piece][self.members[piece] < self.units]
            anchors = wanted[units, None] - self.offset[units][:, self.poses[piece]]
            wrong_way = self.turns[units, None] & (is_turned[units, None] != self.poses[piece] % 2)
            best = (anchors.std(axis=0).round(4) + wrong_way.sum(axis=0)).argmin()
            state.pose[0, piece] = self.poses[piece][best]
            if abs(anchors[:, best].mean() - state.place[0, piece]) > 1e-5:
                state.place[0, piece] = anchors[:, best].mean()
        return state

    def _add_shapes(self, groups: list[list[int]], between_m: Floats) -> None:
        """Each group's units and wall in every pose, and the poses that are worth trying."""
        study, old = self.analysis.study, layout_of(self.analysis.study)
        mended, wider = old.position_m.copy(), old.position_m.copy()
        for units in groups:
            mended[units] = self._pushed_apart(units, between_m[np.ix_(units, units)])
            wider[units] = (_WIDER_IN_BUND if self.analysis.bunds[units[0]] else _WIDER_IN_ROW) * mended[
                units
            ]
            self.poses[self.piece[units[0]]] = np.arange(TURNS)
        for shape, position_m in enumerate((old.position_m, mended, wider)) if groups else ():
            moved = with_layout(study, Layout(position_m, old.rotated)) if shape else study
            plant, poses = plant_of(moved), TURNS * shape + np.arange(TURNS)
            plans = bunds_of(moved, plant)
            for at, units in enumerate(groups):
                middle_m, plan, piece = position_m[units].mean(axis=0), plans[units[0]], self.piece[units[0]]
                self.offset[np.array(units)[:, None], poses] = np.outer(
                    as_places(position_m[units] - middle_m), _QUARTERS
                )
                is_wanted = (
                    (mended[units] != old.position_m[units]).any() if shape == MENDED else len(units) > 1
                )
                if plan:
                    self.offset[self.walled[at], poses] = as_places(plan.centre_m - middle_m) * _QUARTERS
                    for pose, quarter in zip(poses, _QUARTERS, strict=True):
                        self.walls[at, pose] = as_places(plan.outline_m - plan.centre_m) * quarter
                    # Tanks spread by choice only where their bund has room for it.
                    is_wanted &= (
                        shape != WIDER or plant.gaps_to_m(plan.wall.exterior)[units].min() >= _WALL_CLEAR_M
                    )
                if shape and is_wanted:
                    self.poses[piece] = np.r_[self.poses[piece], poses]

    def _pushed_apart(self, units: list[int], between_m: Floats) -> Floats:
        """The places of a group's units, once each pair has given way to its margins and the code's gap."""
        plant, radius = self.analysis.plant, self.radius[units]
        at, core = as_places(plant.position_m[units]), self.half[units, 0] - (1 + 1j) * radius
        needed = np.maximum(between_m - plant.margin_m[units, None] - plant.margin_m[units], 0)
        for _ in range(500):
            apart = at[:, None] - at
            short = (needed - box_gap_m(apart, core[:, None] + core, radius[:, None] + radius)) * (
                1 - np.eye(len(at))
            )
            if short.max() < 1e-4:
                break
            # Units on one spot part in some direction too.
            apart = apart + 1e-6 * (
                NORMALS[np.arange(len(at)) * 9 % 32, None] - NORMALS[np.arange(len(at)) * 9 % 32]
            )
            at = at + (0.5 * (short > 0) * (short + 0.05) * np.exp(1j * np.angle(apart))).sum(axis=1)
        return np.c_[at.real, at.imag]


def as_places(points_m: Floats) -> Places:
    """Points [..., axis] as complex numbers."""
    return np.asarray(points_m[..., 0] + 1j * points_m[..., 1])


def box_gap_m(apart: Places, cores: Places, radii: Floats) -> Floats:
    """The gap between two rounded boxes, from the sums of their cores and radii; negative if they overlap."""
    east, north = np.abs(apart.real) - cores.real, np.abs(apart.imag) - cores.imag
    inside = np.minimum(np.maximum(east, north), 0)
    return np.asarray(np.sqrt(np.maximum(east, 0) ** 2 + np.maximum(north, 0) ** 2) + inside - radii)


def _vessel_rows(analysis: Analysis) -> list[list[int]]:
    """On a new site, like gas vessels that stand side by side stay so."""
    study = analysis.study
    kinds = np.array([str(unit.type) for unit in study.units])
    is_free = (
        gas_vessels(analysis)
        & ~held_in_place(study)
        & np.array([not bund for bund in analysis.bunds], dtype=bool)
    )
    beside = (
        (analysis.plant.gaps_m() <= _SIDE_BY_SIDE_M) & (kinds[:, None] == kinds) & np.outer(is_free, is_free)
    )
    row = connected_components(beside & (not study.layout.existing))[1]
    return [np.flatnonzero(row == one).tolist() for one in np.flatnonzero(np.bincount(row) > 1)]


def gas_vessels(analysis: Analysis) -> Flags:
    """Which units burst, under the site methods, when a fire fails them."""
    return np.array(
        [analysis.study.methods.is_site and bool(one.burst) for one in analysis.exposure.sequels], dtype=bool
    )
