"""Add units to a study, with the assumed figures that the methods as published need."""

import math
from collections.abc import Sequence
from typing import Any

from ..resources import read_json
from ..text import mark
from .derived import CONTENTS_USD_KG, tank_cost_usd, usual_margin_m
from .edits import unused_id
from .errors import validated
from .inventory import AIR_PRESSURE_PA, inventory_kg
from .library import library_substance
from .new_site import site_unit
from .study import Study
from .substances import Substance
from .units import Unit

ASSUMPTIONS = {
    "substance": mark("A row with no substance is a building, where no accident starts."),
    "equipment": mark("A liquid is in an atmospheric tank, and a gas in a pressure vessel."),
    "liquid_height_m": mark("The liquid stands as high as the tank is wide, up to 10 m."),
    "margin_m": mark("A sixth of each unit's width is kept clear all round it."),
    "volume_m3": mark("The volume is the footprint times that height."),
    "pressure_pa": mark("A pressure vessel is at 10 bar absolute."),
    "equipment_cost_usd": mark(
        "A tank of 3,000 m³ costs USD 560,000, scaled by the 0.6 power of the volume; a pressure vessel "
        "costs three times that."
    ),
    "inventory_value_usd": mark("The contents are worth USD 0.40 a kilogram."),
    "frequency_per_yr": mark("Each unit leaks once in 100 years."),
    "rate_kg_s": mark("A liquid spills from a 200 mm pipe at 1 m/s, and a gas leaks through a 25 mm hole."),
    "annual_production_usd": mark("No production is lost, so there is no business interruption."),
}
# What a table may say of a unit that is no field of it.
EXTRA_KEYS = ("frequency_per_yr", "rate_kg_s", "inlet_pipe_m", "annual_production_usd")


def typical_unit(given: dict[str, Any], substance: Substance | None) -> Unit:
    """A unit from a few values. `given` may also hold a spill's frequency, its rate or its inlet pipe."""
    fields = {name: value for name, value in given.items() if name not in EXTRA_KEYS}
    shape = validated(Unit, fields)
    is_liquid = substance is None or substance.phase == "liquid"
    equipment = fields.get("equipment", "atmospheric" if is_liquid else "pressurised")
    is_pressurised = equipment == "pressurised" or (not is_liquid and equipment != "atmospheric")
    height_m = fields.get("liquid_height_m") or min(*shape.size_m, 10)
    volume_m3 = fields.get("volume_m3", float(f"{min(shape.footprint_m2 * height_m, 1e6):.5g}"))
    typical = {
        "volume_m3": volume_m3,
        "equipment_cost_usd": round(tank_cost_usd(volume_m3) * (3 if is_pressurised else 1)),
        "margin_m": usual_margin_m(shape),
    }
    if substance is None:
        return validated(Unit, {**typical, "equipment": "building", **fields})
    if is_liquid or (substance.phase == "liquefied_gas" and not is_pressurised):
        piped_kg_s = (substance.density_kg_m3 or 800) * math.pi / 4 * given.get("inlet_pipe_m", 0.2) ** 2
        tree, source = (
            "Volatile spill" if substance.volatile else "Heavy fuel spill",
            {"rate_kg_s": given.get("rate_kg_s", float(f"{piped_kg_s:.4g}"))},
        )
    else:
        tree, source = (
            "Gas leak",
            {"rate_kg_s": given["rate_kg_s"]}
            if "rate_kg_s" in given
            else {"hole_diameter_m": given.get("inlet_pipe_m", 0.025)},
        )
    typical |= {
        "substance": substance.id,
        "equipment": equipment,
        "pressure_pa": 1e6 if is_pressurised else AIR_PRESSURE_PA,
        "liquid_height_m": 0 if substance.phase == "gas" else height_m,
        "releases": [
            {"frequency_per_yr": given.get("frequency_per_yr", 0.01), "tree": tree, "source": source}
        ],
    }
    if not substance.burns:
        return validated(Unit, {**typical, "releases": (), **fields})
    unit = validated(Unit, {**typical, **fields})
    worth_usd = round(CONTENTS_USD_KG * inventory_kg(Study.model_construct(substances=(substance,)), unit))
    return unit if "inventory_value_usd" in fields else unit.replace(inventory_value_usd=worth_usd)


def with_units(study: Study, units: Sequence[Unit], substances: Sequence[Substance], **changes: Any) -> Study:
    """The study with more units, each piped to the manifold, and the substances and trees that they need."""
    trees = {release.tree for unit in units for release in unit.releases} - {tree.id for tree in study.trees}
    return study.replace(
        units=[*study.units, *units],
        substances=list({one.id: one for one in (*study.substances, *substances)}.values()),
        trees=[
            *study.trees,
            *(tree for tree in read_json("typical_trees.json")["trees"] if tree["id"] in trees),
        ],
        pipes=[
            *study.pipes,
            *({"source": unit.id} for unit in units if unit.substance and not unit.off_site),
        ],
        **changes,
    )


def with_new_unit(study: Study, substance_name: str | None, stated: dict[str, Any] | None = None) -> Study:
    """The study with one more typical unit, on free ground unless its place is among the `stated` fields.

    Without a substance it is a building.
    """
    substance, size_m = _substance(study, substance_name), new_diameter_m(study, substance_name)
    name = unused_id(f"T{len(study.units) + 1}", [unit.id for unit in study.units])
    given = {"id": name, "diameter_m": size_m, **_free_ground(study, size_m), **(stated or {})}
    if study.methods.is_site:
        unit = site_unit({**given, "substance": substance.id if substance else None})
    else:
        unit = typical_unit(given, substance)
    return with_units(study, [unit], [substance] if substance else [])


def new_diameter_m(study: Study, substance_name: str | None) -> float:
    """That of a new unit, unless it is stated."""
    substance = _substance(study, substance_name)
    return 4 if substance and substance.phase != "liquid" else 15


def _substance(study: Study, name: str | None) -> Substance | None:
    held = {substance.id: substance for substance in study.substances}
    return held.get(name) or library_substance(name) if name else None


def with_copy_of(study: Study, unit_id: str) -> Study:
    """The study with a twin of one unit, on free ground."""
    unit = study.unit(unit_id)
    name = unused_id(unit.id, [other.id for other in study.units])
    return with_units(
        study,
        [
            unit.replace(
                id=name, locked=False, bund=None, **_free_ground(study, max(unit.size_m) + 2 * unit.margin_m)
            )
        ],
        [],
    )


def _free_ground(study: Study, size_m: float) -> dict[str, float]:
    """The place nearest the middle of the site, on a spiral, that is a unit's width from every other."""
    site = study.site
    for step in range(100_000):
        radius, angle = size_m * math.sqrt(step), 2.4 * step
        x_m, y_m = (
            site.x_m + site.width_m / 2 + radius * math.cos(angle),
            site.y_m + site.height_m / 2 + radius * math.sin(angle),
        )
        if all(
            max(abs(x_m - unit.x_m), abs(y_m - unit.y_m))
            > 1.5 * size_m + max(unit.size_m) / 2 + unit.margin_m
            for unit in study.units
        ):
            break
    return {"x_m": round(x_m, 1), "y_m": round(y_m, 1)}
