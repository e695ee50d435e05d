"""Room that the search keeps round bunds, hazards and occupied buildings. It is no limit of the study."""

import numpy as np

from ..arrays import Flags, Floats
from ..pipeline import Analysis
from .checker import breaches
from .held import shared_bunds
from .problem import WALL_NORMALS, Problem

# Assumed gaps, which keep a saving in land from putting an office or a gas vessel among the tanks.
BUILDING_GAP_M, VESSEL_GAP_M, HAZARD_GAP_M = 60.0, 30.0, 15.0
BUILDING_TO_VESSEL_M = 150.0
# A start that just keeps a clearance must not fail it by rounding.
_SLACK_M = 1e-3


def with_clearances(problem: Problem, analysis: Analysis, for_people: bool) -> Problem:
    """Bunds stay inside the fence and free of other units. `for_people` adds the assumed gaps.

    A unit that stands nearer already may stay as near, unless it breaks a limit where it stands.
    """
    if not (any(analysis.bunds) or for_people):
        return problem
    plant, site = analysis.plant, analysis.study.site
    misplaced = {unit for breach in breaches(analysis, cost_only=True) for unit in breach.units}
    settled = np.array([unit not in misplaced for unit in plant.ids], dtype=bool) | problem.locked
    now_m = np.where(settled[:, None] & settled, analysis.distance_m - _SLACK_M, np.inf)
    np.fill_diagonal(now_m, np.inf)
    apron = _lone_bunds_m(analysis)
    least = np.minimum(_round_lone_bunds_m(analysis, apron), now_m)
    if for_people:
        least = np.maximum(least, _gaps_m(analysis, apron, now_m))
        gap_m = np.where(pressure_vessels(analysis), VESSEL_GAP_M, HAZARD_GAP_M)
        unbunded = _has_accident(analysis) & (apron == 0)
        apron = np.where(unbunded, plant.size_m.max(axis=1) / 2 + gap_m, apron)
    least[problem.locked[:, None] & problem.locked] = 0
    np.fill_diagonal(least, 0)
    outlines = [bund.outline_m - (site.x_m, site.y_m) for bund in shared_bunds(analysis)]
    walls = np.array([(outline @ WALL_NORMALS.T).max(axis=0) for outline in outlines])
    walls, place = walls.reshape(-1, len(WALL_NORMALS)), problem.start[:, :2]
    to_walls = ((place @ WALL_NORMALS.T)[:, None] - walls).max(axis=2)
    room_m = np.c_[place, problem.site - place, to_walls].min(axis=1) - _SLACK_M
    return problem._replace(
        least=np.maximum(problem.least, least if problem.to_edge else np.maximum(least, least.T)),
        walls=walls,
        apron=np.where(settled, np.clip(room_m, 0, apron), apron) * ~problem.locked,
    )


def _lone_bunds_m(analysis: Analysis) -> Floats:
    """Per unit: how far a bund of its own reaches from its centre."""
    return np.array(
        [
            np.linalg.norm(bund.outline_m - centre, axis=1).max() if bund and len(bund.units) == 1 else 0.0
            for bund, centre in zip(analysis.bunds, analysis.plant.position_m, strict=True)
        ]
    )


def _round_lone_bunds_m(analysis: Analysis, bund_m: Floats) -> Floats:
    """[tank, other]: the distance that keeps the other, and any bund of its own, out of the tank's."""
    plant = analysis.plant
    outer_m = np.where(plant.is_circle, plant.size_m[:, 0], np.hypot(*plant.size_m.T)) / 2
    if analysis.study.methods.distance == "edge":
        beyond_m = np.maximum(bund_m - plant.size_m.min(axis=1) / 2, plant.margin_m)
    else:
        beyond_m = np.maximum(bund_m, outer_m + plant.margin_m)
    return np.asarray((bund_m[:, None] + beyond_m) * (bund_m[:, None] > 0))


def _gaps_m(analysis: Analysis, bund_m: Floats, now_m: Floats) -> Floats:
    """[hazard, other]: the distance that leaves the assumed gap beyond the hazard, or its own bund."""
    study, plant = analysis.study, analysis.plant
    is_building = np.array([unit.equipment == "building" for unit in study.units])
    has_accident = _has_accident(analysis)
    # As published, only some of a plant's equipment is given accidents.
    is_hazard = has_accident if study.methods.is_site else has_accident | ~is_building
    half_m = plant.size_m.max(axis=1) / 2
    touching_m = np.maximum(half_m, bund_m)[:, None] + half_m * (study.methods.distance != "edge")
    occupied = is_hazard[:, None] & is_building & np.array([unit.occupants > 0 for unit in study.units])
    found, is_vessel = np.zeros_like(now_m), pressure_vessels(analysis)
    for pairs, most_m in ((occupied, BUILDING_GAP_M), (occupied & is_vessel[:, None], BUILDING_TO_VESSEL_M)):
        found = np.maximum(found, pairs * np.minimum(touching_m + most_m, now_m))
    if study.methods.is_site:
        gap_m = np.where(is_vessel[:, None] != is_vessel, VESSEL_GAP_M, HAZARD_GAP_M)
        apart = is_hazard[:, None] & is_hazard & ~((bund_m > 0)[:, None] & (bund_m > 0))
        found = np.maximum(found, apart * np.minimum(touching_m + gap_m, now_m))
    return np.asarray(found)


def _has_accident(analysis: Analysis) -> Flags:
    return np.isin(np.arange(len(analysis.plant.ids)), [one.unit for one in analysis.scenarios])


def pressure_vessels(analysis: Analysis) -> Flags:
    """Which units burst, under the site methods, when a fire fails them."""
    is_site = analysis.study.methods.is_site
    return np.array(
        [is_site and sequel.burst is not None for sequel in analysis.exposure.sequels], dtype=bool
    )
