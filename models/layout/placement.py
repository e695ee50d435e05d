"""A layout, and the study that has it."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Floats
from ..study.errors import StudyError
from ..study.plant import plant_of
from ..study.study import Study
from ..text import Message


@dataclass(frozen=True, eq=False)
class Layout:
    """Each unit's centre (east, north), and whether it is turned."""

    position_m: Floats
    rotated: Flags


def layout_of(study: Study) -> Layout:
    """The layout as the spacing slider leaves it."""
    return Layout(plant_of(study).position_m, np.array([unit.rotated for unit in study.units], dtype=bool))


def with_layout(study: Study, layout: Layout) -> Study:
    """The study with its units at these places, to a micrometre, and the spacing slider back at 1.

    Neighbours stay as they are, whatever the layout says.
    """
    places = zip(study.units, layout.position_m.round(6).tolist(), layout.rotated.tolist(), strict=True)
    units = tuple(
        unit if unit.off_site else unit.replace(x_m=x, y_m=y, rotated=turned)
        for unit, (x, y), turned in places
    )
    return study.model_copy(update={"units": units}).with_what_if(spacing=1)


def is_moved(study: Study, other: Study) -> bool:
    """Whether any unit stands elsewhere in the other, or is turned."""
    old, new = layout_of(study), layout_of(other)
    return not (
        np.allclose(old.position_m, new.position_m, rtol=0, atol=1e-5) and (old.rotated == new.rotated).all()
    )


def pinned(study: Study) -> Study:
    """The study with its units where the spacing slider has put them, and the slider back at 1."""
    return study if study.what_if.spacing == 1 else with_layout(study, layout_of(study))


def with_unit_moved(study: Study, unit_id: str, **changes: float | bool) -> Study:
    """The study with one unit moved, turned or locked, and the others where the plan shows them."""
    if study.unit(unit_id).off_site:
        raise StudyError(Message("{unit} is a neighbour, and stays where it is.", unit=unit_id))
    fixed = pinned(study)
    return fixed.with_unit(fixed.unit(unit_id).replace(**changes))
