"""A study from a table of units."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..layout.costs import land_box_m
from ..study.errors import Problem, StudyError
from ..study.inventory import AIR_PRESSURE_PA
from ..study.kinds import EQUIPMENT_LABELS
from ..study.library import library_substance, plain
from ..study.plant import plant_of
from ..study.study import MAX_UNITS, Study
from ..study.substances import Substance
from ..study.typical import ASSUMPTIONS, EXTRA_KEYS, typical_unit, with_units
from ..study.units import Unit
from ..text import LANGUAGES, Message, lookup, speaking, t
from .decoding import is_guessed
from .sheets.table import Table, read_table

_NO_SUBSTANCE = ("", "none", "ninguna", "ninguno")
_OVERLAPS_SHOWN = 20
_DEGREES = Message("The coordinates look like degrees. Give them in metres, such as UTM.")
_PATHS = {
    "frequency_per_yr": "units.releases.frequency_per_yr",
    "rate_kg_s": "units.releases.source",
    "annual_production_usd": "products",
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
    table.raise_problems()
    production: dict[str, float] = {}
    for line, unit in units.items():
        if unit.product:
            production[unit.product] = max(
                production.get(unit.product, 0), table.rows[line].get("annual_production_usd", 0)
            )
    assumed = [
        key
        for key in ASSUMPTIONS
        if any(_is_assumed(key, table.rows[line], unit) for line, unit in units.items())
    ]
    study = with_units(
        Study(),
        list(units.values()),
        [substance for _, substance in built.values() if substance],
        name=name[:80],
        products=[{"id": product, "annual_production_usd": value} for product, value in production.items()],
        site=_site_around(list(units.values())),
        origins=[
            {"fields": [_PATHS.get(key, f"units.{key}")], "status": "assumed", "note": ASSUMPTIONS[key]}
            for key in assumed
        ],
    )
    meanings = {
        column.header: field
        for field, column in sorted(table.columns.items(), key=lambda item: item[1].position)
    }
    notes = [Message(ASSUMPTIONS[key]) for key in assumed]
    if is_guessed(content):
        notes.append(Message("The text is Windows-1252. If names look wrong, save the file as UTF-8."))
    return Imported(study, meanings, tuple(table.ignored), tuple(notes))


def template_rows() -> list[list[Any]]:
    """A small table to start from, in the current language."""
    header = [
        "id",
        t("Substance"),
        "x (m)",
        "y (m)",
        f"{t('Diameter')} (m)",
        f"{t('Liquid height')} (m)",
        f"{t('Equipment cost')} (USD)",
        f"{t('Leak frequency')} (1/yr)",
    ]
    tanks = [
        ("T1", "gasoline", 0, 0, 20, 10, 580000, 0.01),
        ("T2", "diesel", 45, 0, 24, 10, 740000, 0.01),
        ("T3", "jet fuel", 20, 42, 16, 9, 420000, 0.01),
    ]
    return [header, *([name, lookup(substance), *rest] for name, substance, *rest in tanks)]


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
    given = {name: value for name, value in table.rows[line].items() if name != "degrees"}
    substance = None
    if plain(name := given.pop("substance", "")) not in _NO_SUBSTANCE:
        try:
            substance = library_substance(name)
        except StudyError as error:
            table.complain(line, "substance", error.problems[0].cause)
    if "equipment" in given:
        given["equipment"] = _equipment().get(plain(given["equipment"]), given["equipment"])
    if substance:
        given.setdefault("product", substance.id)
    for key in EXTRA_KEYS:
        if given.get(key, 0) < 0 or (key == "inlet_pipe_m" and given.get(key, 0) > 5):
            table.complain(line, key, Message("{value} is negative or far too large.", value=given.pop(key)))
    try:
        return typical_unit(given, substance), substance
    except StudyError as error:
        for problem in error.problems:
            table.complain(line, str(problem.path[-1]) if problem.path else "diameter_m", problem.cause)
        return None


def _equipment() -> dict[str, str]:
    known = {kind: kind for kind in EQUIPMENT_LABELS} | {
        "pressurized": "pressurised",
        "column": "elongated",
        "tank": "atmospheric",
    }
    for language in LANGUAGES:
        with speaking(language):
            known |= {
                plain(lookup(text)): kind
                for kind, label in EQUIPMENT_LABELS.items()
                for text in (kind, label)
            }
    return known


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


def _is_assumed(key: str, row: dict[str, Any], unit: Unit) -> bool:
    if key == "substance":
        return unit.substance is None
    if key in row or (key == "rate_kg_s" and "inlet_pipe_m" in row):
        return False
    if key == "pressure_pa":
        return unit.pressure_pa > AIR_PRESSURE_PA
    return unit.substance is not None or key in ("volume_m3", "equipment_cost_usd", "margin_m")


def _site_around(units: list[Unit]) -> dict[str, float]:
    """The units with half their spread, and at least 50 m, to spare on every side."""
    low, high = land_box_m(plant_of(Study.model_construct(units=tuple(units))))
    if (high - low).max() > 40_000:
        raise StudyError(
            Message(
                "The units lie {spread} km apart. Check the coordinates for a slip.",
                spread=float((high - low).max() / 1e3),
            )
        )
    spare = max(50, (high - low).max() / 2)
    corner, size = (low - spare).round(3), np.ceil((high - low + 2 * spare).round(3))
    return dict(zip(("x_m", "y_m", "width_m", "height_m"), (*corner.tolist(), *size.tolist()), strict=True))
