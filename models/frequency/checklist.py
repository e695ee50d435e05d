"""Compare a study with the minimum scenarios of the Basque Government's hydrogen guide (2025)."""

from dataclasses import dataclass
from typing import Any

from ..resources import read_json
from ..study.inventory import inventory_kg
from ..study.kinds import Covers
from ..study.study import Study
from ..study.units import Unit

FULL_ANALYSIS_ABOVE_KG = 100.0
ROUTE_NEEDED_ABOVE_M = 25.0
_REQUIRED: dict[str | None, tuple[Covers, ...]] = {
    "electrolyser": ("leak", "membrane"),
    "compressor": ("suction", "discharge", "machine"),
    "storage": ("connections", "rupture"),
    "dispenser": ("leak",),
    "purification": ("leak",),
    "pipe": ("leak",),
}


@dataclass(frozen=True)
class Item:
    """A scenario that the guide asks of one unit."""

    unit: str
    covers: Covers
    present: bool


@dataclass(frozen=True)
class Checklist:
    """What the guide asks of a study. `without_role` are hydrogen units that it cannot judge."""

    hydrogen_kg: float
    items: tuple[Item, ...]
    without_role: tuple[str, ...]
    long_pipes: tuple[tuple[str, str], ...]

    @property
    def needs_full_analysis(self) -> bool:
        """Up to 100 kg, a worst-case consequence study is enough."""
        return self.hydrogen_kg > FULL_ANALYSIS_ABOVE_KG

    @property
    def missing(self) -> list[Item]:
        """The scenarios that the study lacks."""
        return [item for item in self.items if not item.present]


def checklist(study: Study) -> Checklist | None:
    """The checklist, or None for a study without hydrogen."""
    units = {unit.id: unit for unit in study.units if (held := study.substance_of(unit)) and held.is_hydrogen}
    if not units:
        return None
    return Checklist(
        hydrogen_kg=sum(inventory_kg(study, unit) for unit in units.values()),
        items=tuple(
            Item(unit.id, covers, any(release.covers == covers for release in unit.releases))
            for unit in units.values()
            for covers in _REQUIRED.get(unit.role, ())
        ),
        without_role=tuple(unit.id for unit in units.values() if unit.role is None),
        long_pipes=tuple(
            (pipe.source, pipe.target)
            for pipe in study.pipes
            if pipe.source in units
            and pipe.target in units
            and _needs_route(units[pipe.source], units[pipe.target])
        ),
    )


def with_missing_scenarios(study: Study) -> Study:
    """The study with a typical release for each missing item. Its figures are assumed: review them."""
    found, typical = checklist(study), read_json("hydrogen_scenarios.json")
    added: dict[str, list[dict[str, Any]]] = {}
    for item in found.missing if found else ():
        added.setdefault(item.unit, []).append({**typical["releases"][item.covers], "covers": item.covers})
    needed = {
        release.get(key)
        for releases in added.values()
        for release in releases
        for key in ("tree", "fault_tree")
    }
    needed -= {tree.id for tree in study.trees} | {tree.id for tree in study.fault_trees}
    return study.replace(
        units=[{**dict(unit), "releases": (*unit.releases, *added.get(unit.id, ()))} for unit in study.units],
        trees=[*study.trees, *(tree for tree in typical["trees"] if tree["id"] in needed)],
        fault_trees=[*study.fault_trees, *(tree for tree in typical["fault_trees"] if tree["id"] in needed)],
    )


def _needs_route(source: Unit, target: Unit) -> bool:
    length_m = abs(source.x_m - target.x_m) + abs(source.y_m - target.y_m)
    return length_m > ROUTE_NEEDED_ABOVE_M and "pipe" not in (source.role, target.role)
