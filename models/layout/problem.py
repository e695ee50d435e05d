"""A study's layout problem as flat arrays, for the solvers. Coordinates start at the site's corner."""

from typing import NamedTuple

import numpy as np

from ..arrays import Flags, Floats, Ints
from ..escalation.exposure import failure_chance
from ..pipeline import Analysis
from .checker import safety_distances_m
from .costs import penalties_usd, power_usd_yr, pump_power_kw
from .placement import Layout, layout_of

LARGEST_EXACT = 30
_TABLE_CELLS = 4_000_000
_CLEARANCE_M = 1e-3


class Problem(NamedTuple):
    """Every shape is a box with rounded corners: a circle has no core, and a rectangle no radius."""

    core: Floats  # [unit, axis]: half sides with the margin, not turned
    radius: Floats
    margin: Floats
    start: Floats  # [unit, 3]: east, north, turned
    locked: Flags
    movable: Ints
    site: Floats
    zones: Floats  # [zone, 4]: centre and half sides
    manifold: Floats
    land_price: float
    pipe_price: Floats  # [unit, unit], symmetric, per metre
    manifold_price: Floats
    least: Floats  # [source, target]: the shortest allowed distance
    risk: Floats  # [source, target, knot]: the pair's cost at distance (knot / knot_scale) ** 2
    knot_scale: float
    has_risk: bool
    to_edge: bool  # if not, `least` is symmetric and `risk` holds both directions


def problem_of(analysis: Analysis, cost_only: bool = False) -> Problem:
    """Tabulate each pair's cost against distance, so that a move needs no probit."""
    study, plant, rules, site = analysis.study, analysis.plant, analysis.study.layout, analysis.study.site
    units, corner = len(plant.ids), np.array([site.x_m, site.y_m], dtype=float)
    reach = (
        np.array([unit.size_m[::-1] if unit.rotated else unit.size_m for unit in study.units]).reshape(-1, 2)
        / 2
        + plant.margin_m[:, None]
    )
    prices = np.zeros((units + 1, units + 1))
    index = {name: at for at, name in enumerate((*plant.ids, None))}
    for pipe in study.pipes:
        pumping = rules.present_value_factor * power_usd_yr(
            rules, pump_power_kw(pipe, 1) - pump_power_kw(pipe, 0)
        )
        prices[index[pipe.source], index[pipe.target]] += rules.pipe_usd_m + (0 if cost_only else pumping)
    prices = (prices + prices.T) * (1 - np.eye(units + 1))
    knots = 2 if cost_only else int(np.clip(_TABLE_CELLS // max(1, units**2), 24, 600))
    knot_scale = (knots - 1) / np.hypot(site.width_m, site.height_m) ** 0.5
    risk = np.zeros((units, units, knots), dtype=np.float32)
    least: Floats = np.zeros((units, units))
    to_edge = study.methods.distance == "edge"
    if not cost_only:
        _tabulate(analysis, (np.arange(knots) / knot_scale) ** 2, risk)
        least = _least_distances_m(analysis)
    if not to_edge:
        risk, least = risk + risk.transpose(1, 0, 2), np.maximum(least, least.T)
    locked = np.array([unit.locked for unit in study.units], dtype=bool)
    zones = [
        (
            zone.x_m + zone.width_m / 2 - site.x_m,
            zone.y_m + zone.height_m / 2 - site.y_m,
            zone.width_m / 2,
            zone.height_m / 2,
        )
        for zone in site.keep_out
    ]
    return Problem(
        core=reach * ~plant.is_circle[:, None],
        radius=reach[:, 0] * plant.is_circle,
        margin=plant.margin_m,
        start=to_state(layout_of(study), corner),
        locked=locked,
        movable=np.flatnonzero(~locked),
        site=np.array([site.width_m, site.height_m], dtype=float),
        zones=np.array(zones, dtype=float).reshape(-1, 4),
        manifold=np.array(site.manifold_m) - corner,
        land_price=float(rules.land_usd_m2),
        pipe_price=prices[:units, :units].copy(),
        manifold_price=prices[:units, units].copy(),
        least=np.ascontiguousarray(least),
        risk=np.ascontiguousarray(risk),
        knot_scale=float(knot_scale),
        has_risk=bool(risk.any()),
        to_edge=to_edge,
    )


def to_state(layout: Layout, corner_m: Floats) -> Floats:
    """A layout as the solvers hold it."""
    return np.ascontiguousarray(np.c_[layout.position_m - corner_m, layout.rotated], dtype=float)


def to_layout(state: Floats, corner_m: Floats) -> Layout:
    """A solver's state as a layout."""
    return Layout(state[:, :2] + corner_m, state[:, 2] > 0.5)


def half_sides(problem: Problem, state: Floats) -> Floats:
    """[unit, axis]: from each centre to the edge of its margin, as it is turned."""
    return np.where(state[:, 2:] > 0.5, problem.core[:, ::-1], problem.core) + problem.radius[:, None]


def _tabulate(analysis: Analysis, distance_m: Floats, risk: Floats) -> None:
    exposure, study = analysis.exposure, analysis.study
    for source in np.unique(exposure.source):
        worst, yearly = np.zeros((2, len(distance_m), len(risk)))
        for row in np.flatnonzero((exposure.source == source) & (exposure.frequency_per_yr > 0)):
            curve = exposure.curves[row]
            chance = failure_chance(
                exposure.kinds[row], curve, curve.at(distance_m)[:, None], analysis.targets
            )
            worst, yearly = np.maximum(worst, chance), yearly + exposure.frequency_per_yr[row] * chance
        risk[source] = (
            study.layout.risk_weight * yearly * analysis.plant.value_usd + penalties_usd(study, worst)
        ).T
        risk[source, source] = 0
    risk[risk < 1e-9] = 0


def _least_distances_m(analysis: Analysis) -> Floats:
    rules, exposure = analysis.study.layout, analysis.exposure
    least = (
        safety_distances_m(analysis) if rules.safety_distances else np.zeros((len(analysis.plant.ids),) * 2)
    )
    if rules.probability_cap is not None:
        for row in np.flatnonzero(exposure.frequency_per_yr > 0):
            near, far = np.full(len(least), 1e-3), np.full(len(least), 1e6)
            for _ in range(24):
                middle = np.sqrt(near * far)
                too_near = (
                    failure_chance(
                        exposure.kinds[row],
                        exposure.curves[row],
                        exposure.curves[row].at(middle),
                        analysis.targets,
                    )
                    > rules.probability_cap
                )
                near, far = np.where(too_near, middle, near), np.where(too_near, far, middle)
            least[exposure.source[row]] = np.maximum(least[exposure.source[row]], far * (near > 1e-3))
    np.fill_diagonal(least, 0)
    return least + _CLEARANCE_M * (least > 0)
