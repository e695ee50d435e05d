"""Where a new train stands until someone moves it: in a row, away from people and from other units."""

import math

import numpy as np
import shapely

from ..study.study import Study

# The gaps in m at which a row counts as equally clear of each.
_FROM_PEOPLE, _FROM_UNITS, _FROM_EDGES = 60.0, 15.0, 5.0
_GRID = 25


def places_for(study: Study, count: int, ethanol_kg_h: float) -> list[tuple[float, float]]:
    """They follow from the capacity and not from the design, so that designs' deaths can be compared."""
    pitch_m = 9 + 6 * math.sqrt(ethanol_kg_h / 18_796)
    fence = study.site.outline
    west, south, east, north = fence.bounds
    grid = np.stack(np.meshgrid(np.linspace(west, east, _GRID), np.linspace(south, north, _GRID)), axis=-1)
    steps = pitch_m * (np.arange(count) - (count - 1) / 2)
    rows = np.concatenate([grid.reshape(-1, 1, 2) + np.outer(steps, way) for way in np.eye(2)])
    points = shapely.points(rows)
    edge_m = np.where(shapely.contains(fence, points), 1, -1) * shapely.distance(fence.exterior, points)
    for zone in study.site.keep_out:
        edge_m = np.minimum(edge_m, shapely.distance(zone.ground, points))
    clearance = np.full(len(rows), np.inf)
    for unit in study.units:
        gap_m = np.linalg.norm(rows - (unit.x_m, unit.y_m), axis=-1).min(axis=1) - max(unit.size_m) / 2
        wanted_m = _FROM_PEOPLE if unit.occupants else _FROM_UNITS
        clearance = np.minimum(clearance, (gap_m - unit.margin_m - pitch_m / 2) / wanted_m)
    # The fence only has to be kept, so it decides nothing once the row is clear of it.
    inside = (edge_m.min(axis=1) - pitch_m / 2) / _FROM_EDGES
    score = np.where(inside < 1, np.minimum(clearance, inside), clearance)
    best = np.lexsort((inside, score))[-1]
    return [(round(x_m, 1), round(y_m, 1)) for x_m, y_m in rows[best].tolist()]
