"""A layout, and the study that has it."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Floats
from ..study.plant import plant_of
from ..study.study import Study


@dataclass(frozen=True, eq=False)
class Layout:
    """Each unit's centre (east, north), and whether it is turned."""

    position_m: Floats
    rotated: Flags


def layout_of(study: Study) -> Layout:
    """The layout as the spacing slider leaves it."""
    return Layout(plant_of(study).position_m, np.array([unit.rotated for unit in study.units], dtype=bool))


def with_layout(study: Study, layout: Layout) -> Study:
    """The study with its units at these places, to a micrometre, and the spacing slider back at 1."""
    places = zip(study.units, layout.position_m.round(6).tolist(), layout.rotated.tolist(), strict=True)
    units = tuple(unit.replace(x_m=x, y_m=y, rotated=turned) for unit, (x, y), turned in places)
    return study.model_copy(update={"units": units}).with_what_if(spacing=1)


def with_unit_moved(study: Study, unit_id: str, **changes: float | bool) -> Study:
    """The study with one unit moved, turned or locked, and the others where the plan shows them."""
    fixed = with_layout(study, layout_of(study))
    return fixed.with_unit(fixed.unit(unit_id).replace(**changes))
