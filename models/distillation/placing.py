"""Make a design's vessels units of the study, so that the rest of the walk is about them."""

import math
from functools import cache
from itertools import pairwise
from typing import Any

from ..resources import read_json
from ..study.derived import CONTENTS_USD_KG
from ..study.edits import renamed, unused_id, without
from ..study.effects import Tnt
from ..study.errors import validated
from ..study.library import library_substance
from ..study.releases import Release
from ..study.sources import Source
from ..study.study import Origin, Study
from ..study.substances import Substance
from ..study.train import Train, TrainKind
from ..study.typical import with_units
from ..study.units import Unit
from ..text import mark
from .costs import Costs
from .flowsheet import Flowsheet
from .ground import places_for
from .hazards import Hazard, column_hazard, decanter_hazard

_MARGIN_M, _DECANTER_LENGTHS, _SUMP_M = 3.0, 3.0, 2.0
_BLAST = Tnt(energy_share=0.1)
_ORIGINS = (
    Origin(
        fields=("train",),
        status="derived",
        note=mark(
            "The train's sizes, costs, inventories and leak rates follow from its stages. Its hold-up, its "
            "25 mm holes and the 10 minutes to isolate them are assumed."
        ),
    ),
    Origin(
        fields=("train",),
        status="published",
        note=mark("The train's leak frequencies and chances of ignition are those of Aviles Martinez 2018."),
    ),
)


@cache
def _data() -> dict[str, Any]:
    return dict(read_json("train.json"))


def with_design_on_site(study: Study, flowsheet: Flowsheet, costs: Costs) -> Study:
    """The study with this design in place of any earlier one, of either kind.

    A unit keeps its place, its barriers and its people, and a release its frequency and its tree. Stored
    designs that were made of those units are dropped, since their leaks are gone.
    """
    train, kind = study.train or flowsheet.train, flowsheet.design.kind
    rows = _data()["units"][kind]
    designed = {one.place - 1 for one in train.units if one.designed}
    study, ids = _with_places(study, train, kind)
    fuels = [_substance(study, row["substance"]) for row in rows]
    trees = {tree["id"]: tree for tree in _data()["trees"]}
    new = set(ids) - {unit.id for unit in study.units}
    free = iter(places_for(study, len(new), train.ethanol_kg_h, set(ids) - new) if new else ())
    for place, (row, fuel, unit_id) in enumerate(zip(rows, fuels, ids, strict=True)):
        old = next((unit for unit in study.units if unit.id == unit_id), None)
        fields = _vessel(flowsheet, costs, place, fuel, old.releases if old and place in designed else ())
        if old is None:
            x_m, y_m = next(free)
            fields |= {"id": unit_id, "name": row["name"], "margin_m": _MARGIN_M, "x_m": x_m, "y_m": y_m}
        unit = old.replace(**fields) if old else validated(Unit, fields)
        lacking = {one.tree for one in unit.releases} - {tree.id for tree in study.trees}
        study = study.replace(
            substances=list({one.id: one for one in (*study.substances, fuel)}.values()),
            trees=[*study.trees, *(tree for name, tree in trees.items() if name in lacking)],
        )
        study = study.with_unit(unit) if old else with_units(study, [unit], [])
    members = [
        {"unit": one, "kind": kind, "place": place, "designed": True} for place, one in enumerate(ids, 1)
    ]
    return study.replace(
        train=train.with_design(flowsheet.design).replace(units=members),
        pipes=[
            *study.pipes,
            *({"source": one, "target": other} for one, other in pairwise(ids) if new & {one, other}),
        ],
        origins=[*study.origins, *(one for one in _ORIGINS if one not in study.origins)],
    )


def without_train(study: Study) -> Study:
    """The study without its train and the train's units."""
    train = study.train or Train()
    study = _loosened(study, train).replace(origins=[one for one in study.origins if one not in _ORIGINS])
    return without(study, "units", *(one.unit for one in train.units))


def _loosened(study: Study, train: Train) -> Study:
    """Without the train, and the stored designs that are made of its units."""
    taken = {one.unit for one in train.units}
    kept = [one for one in study.designs if taken.isdisjoint(member.unit for member in one.units)]
    return study.replace(train=None, designs=kept)


def _with_places(study: Study, train: Train, kind: TrainKind) -> tuple[Study, list[str]]:
    """The id for each place. A unit of the other kind passes its ground on, or else goes."""
    study, ids = _loosened(study, train), []
    standing = {(one.kind == kind, one.place): one.unit for one in train.units}
    for place, row in enumerate(_data()["units"][kind], 1):
        own, other = standing.get((True, place)), standing.get((False, place))
        ids.append(own or unused_id(row["id"], [unit.id for unit in study.units]))
        if own and other:
            study = without(study, "units", other)
        elif other:
            study = study.with_unit(study.unit(other).replace(name=row["name"]))
            study = renamed(study, "units", other, ids[-1])
    return study, ids


def _substance(study: Study, name: str) -> Substance:
    """The study's own, as long as it burns."""
    own = (one for one in study.substances if one.id == name and one.burns)
    listed = (Substance(**one) for one in _data()["substances"] if one["id"] == name)
    return next(own, None) or next(listed, None) or library_substance(name)


def _vessel(
    flowsheet: Flowsheet, costs: Costs, place: int, fuel: Substance, earlier: tuple[Release, ...]
) -> dict[str, Any]:
    """The fields of a unit that the design decides."""
    heat_j_kg, is_column = fuel.heat_of_combustion_j_kg, place < len(costs.columns)
    fields: dict[str, Any] = dict.fromkeys(("column", "diameter_m", "length_m", "width_m", "phase"))
    if is_column:
        size, usd = costs.columns[place].size, costs.columns[place].capital_usd
        hazard, volume_m3 = column_hazard(flowsheet.profiles[place], size, heat_j_kg), size.volume_m3
        share = min(1.0, hazard.held_kg / (volume_m3 * (fuel.density_kg_m3 or math.inf)))
        fields["column"] = size.replace(feed_kg_s=round(hazard.feed_kg_s, 3), holdup_share=round(share, 4))
        fields |= {"diameter_m": round(size.diameter_m, 2), "height_m": round(size.height_m, 2)}
    else:
        hazard = decanter_hazard(flowsheet.profiles[-1], costs.columns[-1].size, heat_j_kg)
        volume_m3, usd = costs.decanter_m3, costs.decanter_usd
        width_m = (4 * volume_m3 / (math.pi * _DECANTER_LENGTHS)) ** (1 / 3)
        fields |= {"length_m": round(_DECANTER_LENGTHS * width_m, 2), "width_m": round(width_m, 2)}
        fields["height_m"] = fields["width_m"]
    pipe_m = _data()["pipe_m"]["column" if is_column else "decanter"]
    return fields | {
        "equipment": "elongated",
        "type": "process_vessel",
        "substance": fuel.id,
        "volume_m3": round(volume_m3, 2),
        "liquid_height_m": _SUMP_M if is_column else round(fields["width_m"] / 2, 2),
        "inventory_kg": round(hazard.inventory_kg),
        "temperature_k": round(hazard.temperature_k, 1),
        "pressure_pa": round(hazard.pressure_pa),
        "equipment_cost_usd": round(usd, -3),
        "inventory_value_usd": round(CONTENTS_USD_KG * hazard.held_kg),
        "releases": _releases(hazard, pipe_m, fuel, earlier),
        "derived": (),
    }


def _releases(
    hazard: Hazard, pipe_m: dict[str, float], fuel: Substance, earlier: tuple[Release, ...]
) -> list[Release]:
    rows = _data()["releases"]
    standing = {one.name: one for one in earlier}
    made = []
    for key, source in hazard.sources.items():
        old = standing.get(rows[key]["name"])
        is_alike = old is not None and fuel.volatile == (old.tree != _data()["heavy_tree"])
        made.append(
            old.replace(source=source) if old and is_alike else _release(rows[key], source, pipe_m, fuel)
        )
    names = {row["name"] for row in rows.values()}
    return [*made, *(one for name, one in standing.items() if name not in names)]


def _release(row: dict[str, Any], source: Source, pipe_m: dict[str, float], fuel: Substance) -> Release:
    return Release(
        name=row["name"],
        frequency_per_yr=float(f"{row['vessel_per_yr'] + pipe_m[row['pipe']] * row['pipe_per_m_yr']:.6g}"),
        tree=row["tree"] if fuel.volatile else _data()["heavy_tree"],
        source=source,
        destroyed_share=row.get("destroyed_share"),
        effects=(_BLAST,),
    )
