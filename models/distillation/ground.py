"""Where a new train stands until someone moves it: in a row, away from people, units and the fence."""

import math
from collections.abc import Collection, Iterator
from typing import Any

import numpy as np
import shapely

from ..study.bunds import bunds_of
from ..study.plant import plant_of
from ..study.study import Study
from ..study.train import SOURCE_ETHANOL_KG_H
from ..study.units import Unit

# The gaps in m at which a row counts as equally clear of each.
_FROM_PEOPLE, _FROM_UNITS, _FROM_FENCE = 60.0, 15.0, 30.0
_GRID = 25


def places_for(
    study: Study, count: int, ethanol_kg_h: float, beside: Collection[str]
) -> list[tuple[float, float]]:
    """They follow from the capacity and not from the design, so that designs' deaths can be compared.

    If some of the train stands already, `beside` names those units, and the rest stay near them.
    """
    pitch_m, fence = 9 + 6 * math.sqrt(ethanol_kg_h / SOURCE_ETHANOL_KG_H), study.site.outline
    standing = shapely.MultiPoint([(unit.x_m, unit.y_m) for unit in study.units if unit.id in beside])
    west, south, east, north = (standing.buffer(1.5 * pitch_m) if beside else fence).bounds
    grid = np.stack(np.meshgrid(np.linspace(west, east, _GRID), np.linspace(south, north, _GRID)), axis=-1)
    steps = pitch_m * (np.arange(count) - (count - 1) / 2)
    rows = np.concatenate([grid.reshape(-1, 1, 2) + np.outer(steps, way) for way in np.eye(2)])
    points = shapely.points(rows)

    def gap_m(ground: Any) -> Any:
        return shapely.distance(ground, points) - pitch_m / 2

    scores = [
        np.where(shapely.contains(fence, points), gap_m(fence.exterior), -gap_m(fence) - pitch_m)
        / _FROM_FENCE
    ]
    scores += [gap_m(zone.ground) for zone in study.site.keep_out]
    for unit, ground in grounds_of(study):
        wanted_m = 1.0 if unit.id in beside else _FROM_PEOPLE if unit.occupants else _FROM_UNITS
        # Any overlap is worse than any want of distance.
        scores.append(np.minimum(gap_m(ground), gap_m(ground) / wanted_m))
    best = np.min(scores, axis=(0, 2)).argmax()
    return [(round(x_m, 1), round(y_m, 1)) for x_m, y_m in rows[best].tolist()]


def grounds_of(study: Study) -> Iterator[tuple[Unit, Any]]:
    """Each unit with the ground that it takes, or that its bund does, before the spacing slider."""
    plant = plant_of(study := study.with_what_if(spacing=1))
    for unit, bund in zip(study.units, bunds_of(study, plant), strict=True):
        centre, half = np.array([unit.x_m, unit.y_m]), np.array(unit.size_m) / 2
        own = (
            shapely.Point(centre).buffer(half[0])
            if unit.diameter_m
            else shapely.box(*centre - half, *centre + half)
        )
        yield unit, shapely.Polygon(bund.outline_m) if bund else own
