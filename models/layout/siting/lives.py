"""The fast estimate of a layout's risk to people: on the fence, and at each occupied unit."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Flags, Floats, Ints
from ...people.places import fence_points
from ...pipeline import Analysis
from .lookup import MOST_IN_CHAINS, Lookup, correction
from .pieces import Places, Spread, as_places
from .reach import Table

LONE, OUTDOORS, INDOORS = range(3)
_QUARTERS = np.array([1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j])
_FENCE_POINTS_A_SIDE = 12
_MOST_CORRECTION = 4.0


@dataclass(frozen=True, eq=False)
class _Points:
    """Places where risk is read. But for the fence's, each rides on a thing, at a share of its half sides."""

    thing: Ints
    share: Places
    measure: Ints
    people: Floats  # of the last points, like `is_neighbour`
    is_neighbour: Flags


class Lives:
    """Without tables for people it has no points, and every figure is zero."""

    def __init__(self, lookup: Lookup) -> None:
        self._lookup, self.pieces, self.reach = lookup, lookup.pieces, lookup.reach
        pieces, study = lookup.pieces, lookup.pieces.analysis.study
        self.occupied = [at for at, unit in enumerate(study.units) if unit.occupants]
        self._margin = (1 + 1j) * np.pad(pieces.analysis.plant.margin_m, (0, pieces.count - pieces.units))
        self._fence = (
            as_places(fence_points(study.site, np.zeros((0, 2)), _FENCE_POINTS_A_SIDE)) - pieces.corner
        )

    def risks(self, spread: Spread, piece: int | None = None, known: Floats | None = None) -> Floats:
        """[layout, point]. If only one piece moves, `known` is that of the first layout, and saves work."""
        if self.reach.kills is None:
            return np.zeros((len(spread.at), 0))
        at, every = self._places(spread), np.arange(len(self._points.thing))
        if piece is None or known is None:
            return self._risks(spread, at, self._lookup.sources, every)
        # A tank that is dragged leaves the rest of its piece where it was.
        stirs = ((spread.at != spread.at[0]) | (spread.pose != spread.pose[0])).any(axis=0)
        is_in = (self.pieces.piece == piece) & stirs
        own = self._risks(spread, at, self._lookup.sources[is_in[self._lookup.sources]], every)
        found = np.maximum(known + own - own[0], 0)
        if (riding := every[is_in[self._points.thing] & (every >= len(self._fence))]).size:
            found[:, riding] = self._risks(spread, at, self._lookup.sources, riding)
        return found

    def figures(self, risks: Floats) -> Floats:
        """[layout, figure]: fence risk, all deaths, neighbours' deaths, and each occupied unit's risk."""
        if not risks.size:
            return np.zeros((len(risks), 3))
        return np.asarray(self._raw_figures(risks) * self._corrections)

    def fence_setbacks_m(self, limit_per_yr: float, with_sequels: bool = False) -> Floats:
        """[thing]: within this distance its own accidents pass the limit, whichever way the fence lies.

        That holds in every layout for its leaks. What it does once knocked on is as in the last one.
        """
        if self.reach.kills is None:
            return np.zeros(self.pieces.count)
        kills = (
            self._kills
            if with_sequels
            else self._lookup.by_thing(self.reach.primary_per_yr, self.reach.kills)
        )
        over = kills.values[:, LONE].min(axis=1) > limit_per_yr
        knots = over.shape[1] - over[:, ::-1].argmax(axis=1)
        return np.asarray((knots / self._kills.scale) ** 2 * (over.any(axis=1) & ~self._lookup.is_bund))

    def calibrate(self, analysis: Analysis, spread: Spread, kills: Table, sequels_per_yr: Floats) -> None:
        """A second burst mostly reaches people whom the first has killed, so the sequels count for less."""
        # The fence's worst point in one layout is a good place to look in the next.
        self._fence = np.unique(
            np.r_[self._fence, as_places(analysis.places.fence_point_m) - self.pieces.corner]
        )
        self._points = self._points_now()
        places, deaths, fence_m = analysis.places, analysis.deaths, self._fence + self.pieces.corner
        self._kills = sequels = self._lookup.by_thing(sequels_per_yr, kills)
        risks = self.risks(spread)
        alone, in_all = analysis.harm.individual_risk_per_yr(np.c_[fence_m.real, fence_m.imag])
        shares = np.ones(kills.values.shape[1], dtype=np.float32)
        shares[LONE] = correction((in_all - alone).sum(), risks[0, : len(fence_m)].sum(), MOST_IN_CHAINS)
        if deaths:
            domino_per_yr = deaths.per_yr - deaths.without_domino_per_yr
            shares[OUTDOORS:] = correction(domino_per_yr, self._raw_figures(risks)[0, 1], MOST_IN_CHAINS)
        primaries = self._lookup.by_thing(self.reach.primary_per_yr, kills)
        self._kills = Table(
            primaries.values + np.minimum(shares, 1)[:, None, None] * sequels.values, kills.scale
        )
        true = [
            places.fence_per_yr,
            deaths.per_yr if deaths else 0.0,
            analysis.neighbour_deaths_per_yr,
            *(places.by_unit[at] for at in self.occupied),
        ]
        found = self._raw_figures(self.risks(spread))[0]
        self._corrections = np.array(
            [correction(*pair, _MOST_CORRECTION) for pair in zip(true, found, strict=True)]
        )

    def _points_now(self) -> _Points:
        """The fence, then four points round each occupied unit, then four where its people are."""
        study, fence = self.pieces.analysis.study, len(self._fence)
        units, is_site = [study.units[at] for at in self.occupied], study.methods.is_site
        is_building = np.array([unit.equipment == "building" for unit in units], dtype=bool)
        round_share = np.array([0.7 if unit.diameter_m else 1.0 for unit in units]) * is_site
        rims, spots = (
            np.outer(share, _QUARTERS).ravel()
            for share in (round_share * np.where(is_building, 1, 0.5), round_share / 2)
        )
        each = np.repeat(np.array(self.occupied, dtype=int), 4)
        return _Points(
            np.r_[np.zeros(fence, dtype=int), each, each],
            np.r_[np.zeros(fence), rims, spots],
            np.r_[
                np.full(fence + len(each), LONE), np.repeat(np.where(is_building, INDOORS, OUTDOORS), 4)
            ].astype(int),
            np.repeat([unit.occupants / 4 for unit in units], 4).astype(float),
            np.repeat([unit.off_site for unit in units], 4).astype(bool),
        )

    def _places(self, spread: Spread) -> Places:
        things, share = self._points.thing[len(self._fence) :], self._points.share[len(self._fence) :]
        half = spread.half[:, things] - self._margin[things]
        riding = spread.at[:, things] + half.real * share.real + 1j * half.imag * share.imag
        return np.hstack([np.tile(self._fence, (len(riding), 1)), riding])

    def _risks(self, spread: Spread, at: Places, sources: Ints, points: Ints) -> Floats:
        first, second = np.repeat(sources, len(points)), np.tile(points, len(sources))
        rows = first * self._kills.values.shape[1] + self._points.measure[second]
        found = self._lookup.read(self._kills, spread, first, at.take(second, axis=1), rows)
        return np.asarray(found.reshape(len(at), len(sources), len(points)).sum(axis=1, dtype=float))

    def _raw_figures(self, risks: Floats) -> Floats:
        fence, people = len(self._fence), self._points.people
        rims, spots = risks[:, fence : fence + len(people)], risks[:, fence + len(people) :]
        is_outside = self._points.is_neighbour
        each = rims.reshape(len(risks), -1, 4).max(axis=2) if len(people) else rims
        return np.column_stack(
            [risks[:, :fence].max(axis=1), spots @ people, spots @ (people * is_outside), each]
        )

    def deaths_by_act(self, spread: Spread, kills: Table) -> Floats:
        """[act]: how many die of it."""
        people = self._points.people
        spots = np.arange(len(self._points.thing) - len(people), len(self._points.thing))
        acts, second = (
            np.repeat(np.arange(len(self.reach.kind)), len(spots)),
            np.tile(spots, len(self.reach.kind)),
        )
        rows = self.reach.kind[acts] * kills.values.shape[1] + self._points.measure[second]
        found = self._lookup.read(
            kills, spread, self.reach.thing[acts], self._places(spread)[:, second], rows
        )
        return np.asarray(found.reshape(len(self.reach.kind), len(spots)) @ people)
