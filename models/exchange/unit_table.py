"""A study from a table of units."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..study.assumed import assumptions, with_names
from ..study.bunds import bunds_of
from ..study.errors import Problem, StudyError
from ..study.library import library_substance
from ..study.new_site import fence_round, new_study, site_unit
from ..study.plant import plant_of
from ..study.study import MAX_UNITS, Study
from ..study.substances import Substance
from ..study.typical import ASSUMPTIONS, with_units
from ..study.units import Unit
from ..text import Message, lookup, mark, t
from . import unit_words as words
from .decoding import is_guessed
from .sheets.table import Table, read_table

_OVERLAPS_SHOWN = 20
_FAR_FROM_PLANT_M = 1000
_DEGREES = Message("The coordinates look like degrees. Give them in metres, such as UTM.")
_FENCE = mark(
    "The fence is a rectangle 50 m clear of the plant's own units and bunds, or nearer by a neighbour."
)
_NEIGHBOURS = mark("These are neighbours beyond the fence, going by their name, type or distance.")
_WORKERS = mark(
    "These people are on the site, and are judged as workers. An “off site” column can say otherwise."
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


@dataclass(frozen=True)
class Imported:
    """What was understood: the study, each header with its meaning, the unused headers, and the defaults."""

    study: Study
    columns: dict[str, str]
    ignored: tuple[str, ...]
    assumed: tuple[Message, ...]


def read_units(content: bytes, name: str = "Imported plant", decimal: str | None = None) -> Imported:
    """Read a CSV or Excel table. `decimal` is "." or ",", for a table that does not show which it uses."""
    table = read_table(content, "unit_table", MAX_UNITS, decimal)
    _check_columns(table)
    if "substance" not in table.columns:
        table.columns["substance"] = table.columns["product"]
        for row in table.rows.values():
            row["substance"] = row.pop("product", "")
    built = {line: found for line in table.rows if (found := _unit(table, line))}
    units = {line: unit for line, (unit, _) in built.items()}
    _check_places(table, units)
    bunds = _bunds(table, units)
    table.raise_problems()
    units = _with_distant_neighbours(table, units)

    production: dict[str, float] = {}
    for line, unit in units.items():
        if unit.product:
            production[unit.product] = max(
                production.get(unit.product, 0), table.rows[line].get("annual_production_usd", 0)
            )
    fixed = {"site": _FENCE} | (
        {} if any(production.values()) else {"products": ASSUMPTIONS["annual_production_usd"]}
    )
    study = with_units(
        new_study(),
        list(units.values()),
        [substance for _, substance in built.values() if substance],
        name=name[:80],
        products=[{"id": product, "annual_production_usd": value} for product, value in production.items()],
        bunds=bunds,
        origins=[{"fields": [path], "status": "assumed", "note": note} for path, note in fixed.items()],
    )
    study = study.replace(site=_site_around(study))
    meanings = {
        column.header: field
        for field, column in sorted(table.columns.items(), key=lambda item: item[1].position)
    }
    notes = [with_names(*found) for found in (_who_is_where(table, units) | assumptions(study)).items()]
    notes += map(Message, fixed.values())
    if is_guessed(content):
        notes.append(Message("The text is Windows-1252. If names look wrong, save the file as UTF-8."))
    return Imported(study, meanings, tuple(table.ignored), tuple(notes))


def template_rows() -> list[list[Any]]:
    """A small table to start from, in the current language."""
    sizes = [f"{title} (m)" for title in (t("Diameter"), t("Height"))]
    header = ["id", t("Substance"), t("Type"), "x (m)", "y (m)", *sizes, t("Bund"), f"{t('Bund area')} (m2)"]
    units = [
        ("T1", "gasoline", "Floating-roof tank", 0, 0, 20, 12, "A", 4000, "", ""),
        ("T2", "diesel", "Fixed-roof tank", 45, 0, 24, 12, "A", 4000, "", ""),
        ("T3", "jet fuel", "Fixed-roof tank", 20, 70, 16, 10, "", "", "", ""),
        ("CR", "", "Building", 130, 40, 15, "", "", "", 4, ""),
        ("H1", "", "Building", 300, 40, 60, "", "", "", 30, t("yes")),
    ]
    return [
        [*header, t("Occupants"), t("Off site")],
        *([name, lookup(substance), lookup(kind), *rest] for name, substance, kind, *rest in units),
    ]


def _check_columns(table: Table) -> None:
    has = table.columns.keys()
    if "degrees" in has and not {"x_m", "y_m"} <= has:
        raise StudyError(_DEGREES)
    needs = {
        "id": "id" in has,
        "substance": bool({"substance", "product"} & has),
        "x": "x_m" in has,
        "y": "y_m" in has,
        "diameter": "diameter_m" in has or {"length_m", "width_m"} <= has,
    }
    if missing := [name for name, present in needs.items() if not present]:
        raise StudyError(
            Message("The table needs a header with these columns too: {names}.", names=", ".join(missing)),
            *table.problems,
        )
    if not table.rows:
        raise StudyError(Message("The table has a header but no rows."))


def _unit(table: Table, line: int) -> tuple[Unit, Substance | None] | None:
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
        given.setdefault("type", "bullet")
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


def _bunds(table: Table, units: dict[int, Unit]) -> list[dict[str, Any]]:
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
        covered = float(sum(one.footprint_m2 for one in units.values() if one.bund == unit.bund))
        if known not in (None, area):
            cause = Message("Another row gives this bund {area} m².", area=known)
        elif area < covered:
            cause = Message(
                "A bund of {area} m² is smaller than its own units, which cover {covered} m².",
                area=area,
                covered=covered,
            )
        else:
            areas[unit.bund] = area
            continue
        table.complain(line, column, cause)
    return [{"id": name, "area_m2": area} for name, area in areas.items()]


def _with_distant_neighbours(table: Table, units: dict[int, Unit]) -> dict[int, Unit]:
    """A building a kilometre from every unit that holds anything is no part of the plant."""
    plant = [(unit.x_m, unit.y_m) for unit in units.values() if unit.substance]

    def is_distant(line: int, unit: Unit) -> bool:
        nearest_m = min((math.dist(place, (unit.x_m, unit.y_m)) for place in plant), default=0)
        return "off_site" not in table.rows[line] and nearest_m > _FAR_FROM_PLANT_M

    return {
        line: unit.replace(off_site=True) if is_distant(line, unit) else unit for line, unit in units.items()
    }


def _who_is_where(table: Table, units: dict[int, Unit]) -> dict[Message, list[str]]:
    found: dict[Message, list[str]] = {}
    for line, unit in units.items():
        if "off_site" not in table.rows[line] and (unit.off_site or unit.occupants):
            found.setdefault(Message(_NEIGHBOURS if unit.off_site else _WORKERS), []).append(unit.id)
    return found


def _check_places(table: Table, units: dict[int, Unit]) -> None:
    first_line: dict[str, int] = {}
    for line, row in table.rows.items():
        if "id" in row and first_line.setdefault(row["id"], line) != line:
            table.complain(
                line,
                "id",
                Message(
                    "“{id}” is already used in row {line}.", id=row["id"][:40], line=first_line[row["id"]]
                ),
            )
    plant = plant_of(Study.model_construct(units=tuple(units.values())))
    places = plant.position_m
    if (
        len(units) > 1
        and np.abs(places).max() <= 180
        and 0 < np.ptp(places, axis=0).max() < min(0.5, plant.size_m.min())
    ):
        table.problems.append(Problem(_DEGREES))
        return
    for first, second in plant.overlapping_pairs()[:_OVERLAPS_SHOWN]:
        if first != second:
            table.complain(
                first_line[second],
                None,
                Message(
                    "{unit} overlaps {other}, in row {line}.",
                    unit=second,
                    other=first,
                    line=first_line[first],
                ),
            )


def _site_around(study: Study) -> dict[str, float]:
    plant = plant_of(study)
    if (spread_m := float(np.ptp(plant.position_m, axis=0).max())) > 40_000:
        raise StudyError(
            Message(
                "The units lie {spread} km apart. Check the coordinates for a slip.", spread=spread_m / 1e3
            )
        )
    own = [bund for unit, bund in zip(study.units, bunds_of(study, plant), strict=True) if not unit.off_site]
    return fence_round(study.units, [bund.outline_m for bund in own if bund])
