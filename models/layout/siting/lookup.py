"""Read the tables of each accident's reach, for many layouts at once."""

import numpy as np

from ...arrays import Floats, Ints
from .pieces import Pieces, Places, Spread
from .reach import Table, reach_of

# A figure for chains can be far out in a crowded plant, where nearly every unit fails anyway.
MOST_IN_CHAINS = 20.0


class Lookup:
    """`sources` are the things at which accidents happen."""

    def __init__(self, pieces: Pieces, with_people: bool) -> None:
        self.pieces, self.reach = pieces, reach_of(pieces, with_people)
        self.sources, self.is_bund = np.unique(self.reach.thing), np.isin(pieces.things, pieces.walled)
        self._bund_radius_m = np.zeros(pieces.count)
        self._bund_radius_m[pieces.walled] = [bund.radius_m for bund in pieces.bunds]

    def by_thing(self, per_yr: Floats, table: Table) -> Table:
        """A table by kind of accident, as the yearly sum of each thing's acts."""
        rates = np.zeros((self.pieces.count, len(table.values)), dtype=np.float32)
        np.add.at(rates, (self.reach.thing, self.reach.kind), per_yr)
        return Table(np.tensordot(rates, table.values, 1), table.scale)

    def read(self, table: Table, spread: Spread, sources: Ints, points: Places, rows: Ints) -> Floats:
        """[layout, pair]: some rows of a table, from each source to its point."""
        bearings, knots = table.values.shape[-2:]
        away = (points - spread.at.take(sources, axis=1)).astype(np.complex64)
        east, north = np.ascontiguousarray(away.real), np.ascontiguousarray(away.imag)
        distance_m = np.sqrt(east * east + north * north)
        if (walled := np.flatnonzero(self.is_bund[sources])).size:
            # A bund's fire is a circle of the same area, as far from the point as the wall is.
            gap_m = self.pieces.from_walls_m(spread, sources[walled], points.take(walled, axis=1))
            radius_m = self._bund_radius_m[sources[walled]]
            distance_m[:, walled] = np.where(
                gap_m > 0, radius_m + gap_m, np.minimum(distance_m[:, walled], 0.9 * radius_m)
            )
        knot = np.minimum(np.sqrt(distance_m) * np.float32(table.scale), np.float32(knots - 1.001))
        near = knot.astype(int)
        start = rows * (bearings * knots) + near
        if bearings > 1:
            turn = np.arctan2(east, north) * np.float32(bearings / (2 * np.pi)) + np.float32(bearings + 0.5)
            # Looking the remainder up is several times as quick as dividing.
            start += (np.arange(2 * bearings) % bearings * knots).take(turn.astype(int))
        low = table.values.take(start)
        return np.asarray(low + (knot - near) * (table.values.take(start + 1) - low))


def correction(true: float, found: float, most: float) -> float:
    """The factor that makes an estimate true, within bounds."""
    return float(np.clip(true / found, 1 / most, most)) if found > 0 and true > 0 else 1.0
