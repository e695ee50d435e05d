"""The rows of a table as units: their words, their bunds, and who is a neighbour."""

import math
from collections.abc import Callable
from typing import Any

from ..study.errors import StudyError
from ..study.library import library_substance
from ..study.new_site import site_unit
from ..study.site import bund_too_small
from ..study.substances import Substance
from ..study.units import Unit
from ..text import Message, mark
from . import unit_words as words
from .sheets.table import Table

_FAR_FROM_PLANT_M = 1000
_NEIGHBOURS = mark("These are neighbours beyond the fence, going by their name, type or distance.")
_WORKERS = mark(
    "These people are on the site, and are judged as workers. An “off site” column can say otherwise."
)
_COVERED = mark(
    "A cover of earth is not modelled, so these count as bare. Give them fireproofing to stand for it."
)
# The columns whose unit field has another name, and those that are no field of a unit.
_FIELDS = {
    "frequency_per_yr": "leak_frequency_per_yr",
    "rate_kg_s": "line_rate_kg_s",
    "inlet_pipe_m": "line_m",
}
_NO_FIELD = ("degrees", "annual_production_usd", "bund_area_m2", "bund_diameter_m")
_READERS: dict[str, Callable[[str], Any]] = {
    "type": words.read_type,
    "off_site": words.read_flag,
    "locked": words.read_flag,
    "barriers": words.read_barriers,
}


def unit_in(table: Table, line: int) -> tuple[Unit, Substance | None] | None:
    """A row's unit and substance; None if the row has a problem, which is noted in the table."""
    row, substance = table.rows[line], None
    given = {_FIELDS.get(name, name): value for name, value in row.items() if name not in _NO_FIELD}
    if not words.is_nothing(held := given.pop("substance", "")):
        try:
            substance = library_substance(held)
            given = {"product": substance.id if substance.burns else None, **given, "substance": substance.id}
        except StudyError as error:
            table.complain(line, "substance", error.problems[0].cause)
    _read_words(table, line, given)
    # A lying cylinder is listed by its diameter and its length.
    if "diameter_m" in given and "length_m" in given and "width_m" not in given:
        given["width_m"] = given.pop("diameter_m")
        given.setdefault("height_m", given["width_m"])
    if words.is_nothing(given.get("bund", "")):
        given["bund"] = given.get("id") if row.keys() & {"bund_area_m2", "bund_diameter_m"} else None
    if "off_site" not in row and words.is_nothing(held):
        given["off_site"] = words.names_neighbours(
            *(row.get(key, "") for key in ("id", "name", "type", "equipment"))
        )
    if row.get("annual_production_usd", 0) < 0:
        cause = Message("{value} is negative or far too large.", value=row["annual_production_usd"])
        table.complain(line, "annual_production_usd", cause)
    try:
        return site_unit(given), substance
    except StudyError as error:
        columns = {field: column for column, field in _FIELDS.items()}
        for problem in error.problems:
            field = str(problem.path[-1]) if problem.path else "diameter_m"
            table.complain(line, columns.get(field, field), problem.cause)
        return None


def _read_words(table: Table, line: int, given: dict[str, Any]) -> None:
    """Turn a row's words into values. A column of equipment may hold types, and the other way round."""
    for column in ("equipment", "type"):
        if cell := given.pop(column, ""):
            equipment = words.read_equipment(cell)
            if equipment and (
                column == "equipment" or equipment not in ("atmospheric", "building", "elongated")
            ):
                given["equipment"] = equipment
            elif not words.is_nothing(cell) and not (words.is_vague(cell) and "substance" in given):
                given["type"] = cell
    for name, read in _READERS.items():
        if name in given:
            try:
                given[name] = read(given[name])
            except StudyError as error:
                del given[name]
                table.complain(line, name if name in table.columns else "equipment", error.problems[0].cause)
    if given.get("type") == "building" and given.get("product"):
        cause = Message("A building has no releases. Give its fuel a row of its own, with another type.")
        table.complain(line, "type", cause)
    if given.get("type", "building") != "building" and words.is_nothing(
        table.rows[line].get("substance", "")
    ):
        table.complain(
            line, "substance", Message("Say what this unit holds. If it cannot burn, write “inert”.")
        )


def bunds_in(table: Table, units: dict[int, Unit]) -> list[dict[str, Any]]:
    """Each bund with its area, on which all its rows must agree."""
    areas: dict[str, float | None] = {}
    for line, unit in units.items():
        if unit.bund is None:
            continue
        row = table.rows[line]
        column = "bund_area_m2" if "bund_area_m2" in row else "bund_diameter_m"
        size, known = row.get(column), areas.setdefault(unit.bund, None)
        if size is None:
            continue
        area = float(f"{size if column == 'bund_area_m2' else math.pi / 4 * size * abs(size):.6g}")
        if known not in (None, area):
            table.complain(line, column, Message("Another row gives this bund {area} m².", area=known))
        elif cause := bund_too_small(unit.bund, area, units.values()):
            table.complain(line, column, cause)
        else:
            areas[unit.bund] = area
    return [{"id": name, "area_m2": area} for name, area in areas.items()]


def with_distant_neighbours(table: Table, units: dict[int, Unit]) -> dict[int, Unit]:
    """A building a kilometre from every unit that holds anything is no part of the plant."""
    plant = [(unit.x_m, unit.y_m) for unit in units.values() if unit.substance]

    def is_distant(line: int, unit: Unit) -> bool:
        nearest_m = min((math.dist(place, (unit.x_m, unit.y_m)) for place in plant), default=0)
        return "off_site" not in table.rows[line] and nearest_m > _FAR_FROM_PLANT_M

    return {
        line: unit.replace(off_site=True) if is_distant(line, unit) else unit for line, unit in units.items()
    }


def guessed_of_rows(table: Table, units: dict[int, Unit]) -> dict[Message, list[str]]:
    """Who was taken for a neighbour and who for a worker, and what a type says that is not used."""
    found: dict[Message, list[str]] = {}
    for line, unit in units.items():
        if "off_site" not in table.rows[line] and (unit.off_site or unit.occupants):
            found.setdefault(Message(_NEIGHBOURS if unit.off_site else _WORKERS), []).append(unit.id)
        if words.is_covered(table.rows[line].get("type", "")):
            found.setdefault(Message(_COVERED), []).append(unit.id)
    return found
