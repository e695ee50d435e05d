"""The Layout page's plan: fitted to the plant, on a soft field of risk, in layers that can be switched."""

import math
from collections.abc import Collection, Iterator

import numpy as np
from contourpy import contour_generator

from ..arrays import Floats
from ..caching import stage
from ..layout.checker import named_breaches
from ..layout.costs import land_box_m, pipe_ends_m
from ..layout.placement import moved_units
from ..layout.reasons import groups_moved
from ..layout.spending import added_barriers
from ..people.contours import grid_round
from ..pipeline import Analysis, analyze
from ..study.study import Study
from ..text import number, t
from .colours import BLUE, GREEN, GREY, RED
from .plan import Overlay, ground_parts, unit_parts
from .sheet import Plan, View, scale_bar, sheet
from .svg import INK, Svg, box, disc, element, label, line, polygon
from .symbols import wind_symbol

_SIZE = np.array([700.0, 450.0])
_BORDER = 60
_FIELD_POINTS = 64
# The same levels on every plan, with the criteria's limits among them, and the shade that each adds.
_TINTS = {1e-6: 0.05, 1e-5: 0.05, 1e-4: 0.17, 3e-4: 0.15, 1e-3: 0.2, 1e-2: 0.25}
# The fence is kept in view if the plant still fills this share of the picture then.
_FILLS = 0.6


def workbench_plans(
    before: Study, after: Study, flagged: tuple[Collection[str], Collection[str]] | None = None
) -> tuple[Plan, Plan]:
    """Both on one view and one scale of risk. The second also shows where its units came from.

    By default the units that break a rule are `flagged`.
    """
    old, new = analyze(before), analyze(after)
    flagged = flagged or (_in_breach(old), _in_breach(new))
    view = _view(old, new)
    return _plan(old, view, flagged[0], None), _plan(new, view, flagged[1], old)


def _in_breach(analysis: Analysis) -> set[str]:
    return {unit for breach in named_breaches(analysis) for unit in breach.units}


def _view(*analyses: Analysis) -> View:
    site = analyses[0].study.site
    points = [land_box_m(one.plant) for one in analyses]
    points += [bund.outline_m for one in analyses for bund in one.bunds if bund and bund.name]
    views = []
    for shown in (np.vstack(points), np.vstack([*points, np.reshape(site.outline.bounds, (2, 2))])):
        low, high = shown.min(axis=0), shown.max(axis=0)
        views.append(
            View((low + high) / 2, float(((_SIZE - _BORDER) / np.maximum(high - low, 1)).min()), _SIZE)
        )
    return views[views[1].scale > _FILLS * views[0].scale]


def _plan(analysis: Analysis, view: View, flagged: Collection[str], earlier: Analysis | None) -> Plan:
    study, plant, (width, height) = analysis.study, analysis.plant, _SIZE
    bunds = list(dict.fromkeys(filter(None, analysis.bunds)))
    overlay, pipes = Overlay(flagged=flagged, whole_site=True), view.at(pipe_ends_m(study, plant)).tolist()
    ghosts = list(_ghosts(earlier, analysis, view)) if earlier else []
    fitted = {plant.ids.index(unit) for unit, _ in added_barriers(earlier.study, study)} if earlier else set()
    halos = (
        disc(
            x,
            y,
            view.halves(plant)[at].max() + 4,
            fill="none",
            stroke=GREEN,
            stroke_width=3,
            pointer_events="none",
        )
        for at, (x, y) in enumerate(view.at(plant.position_m))
        if at in fitted
    )
    ground = [
        element("g", *_soft_field(study, view), filter="url(#soft)", **{"class": "field"}),
        *ground_parts(study, plant, bunds, overlay, view),
        element(
            "g",
            *(line(start, (end[0], start[1]), end, stroke=BLUE, stroke_opacity=0.3) for start, end in pipes),
            **{"class": "pipes"},
        ),
        element("g", *ghosts, **{"class": "ghosts"}),
        *_rings(analysis, view),
        *halos,
        *unit_parts(study, plant, overlay, view),
    ]
    clear = np.cumprod([1 - tint for tint in _TINTS.values()])
    entries = [("", t("Risk of death a year, over:"))]
    entries += [
        (f"{RED}{round(255 * (1 - share)):02x}", number(level, 1).removeprefix("1 × "))
        for level, share in zip(_TINTS, clear, strict=True)
    ]
    entries += [(GREEN, t("New barrier"))] if fitted else []
    soft = element(
        "filter",
        element("feGaussianBlur", stdDeviation=7),
        id="soft",
        x="-20%",
        y="-20%",
        width="140%",
        height="140%",
    )
    return sheet(
        view,
        ground,
        [soft, scale_bar(view), *wind_symbol(study, None, width, height)],
        entries,
        study,
        data_moves=len(groups_moved(earlier.study, study)) if earlier else 0,
        data_locked=" ".join(str(at) for at, unit in enumerate(study.units) if unit.locked),
    )


@stage(entries=32, megabytes=2)
def _field(study: Study) -> tuple[Floats, Floats, Floats]:
    """East, north, and the individual risk [north, east], as far as accidents kill."""
    analysis = analyze(study)
    plant, lethal_m = analysis.plant, analysis.harm.lethal_distances_m().max(initial=0)
    east, north = grid_round(
        land_box_m(plant), float(plant.size_m[plant.is_own].max(initial=1)), lethal_m, _FIELD_POINTS
    )
    points = np.stack(np.meshgrid(east, north), axis=-1).reshape(-1, 2)
    return east, north, analysis.harm.individual_risk_per_yr(points)[1].reshape(len(north), -1)


def _soft_field(study: Study, view: View) -> Iterator[Svg]:
    east, north, risk = _field(study)
    # A rim of no risk closes every line.
    decades = np.pad(np.log10(np.maximum(risk, 1e-12))[1:-1, 1:-1], 1, constant_values=-12)
    lines_at = contour_generator(east, north, decades).lines
    for level, tint in _TINTS.items():
        lines = (view.at(np.asarray(one)) for one in lines_at(math.log10(level)))
        loops = ("M" + "L".join(f"{x:.0f} {y:.0f}" for x, y in points) + "Z" for points in lines)
        yield element("path", d="".join(loops), fill=RED, fill_opacity=tint, fill_rule="evenodd")


def _rings(analysis: Analysis, view: View) -> Iterator[Svg]:
    """For each unit, how far it would strike if it were knocked on. The browser shows the chosen unit's."""
    for unit, sequel in enumerate(analysis.exposure.sequels):
        fire, burst = sequel.fire and sequel.fire.fire, sequel.burst
        reaches = (
            (t("Fire, 15 kW/m²"), fire.curve.reach_m(15e3) if fire else 0, 1.0),
            (t("Blast, 22 kPa"), burst.blast.reach_m(22e3) if burst and burst.blast else 0, -1.0),
            (t("Fireball"), burst.fireball_m if burst else 0, 0.4),
        )
        (x, y), parts = view.at(analysis.plant.position_m[unit]), []
        for name, radius, turn_rad in (
            (name, metres * view.scale, turn_rad) for name, metres, turn_rad in reaches if metres
        ):
            parts.append(
                disc(x, y, radius, fill="none", stroke=INK, stroke_width=1.5, stroke_dasharray="6 3")
            )
            # Towards the middle of the picture, where a large ring is still in view.
            angle = math.atan2(_SIZE[1] / 2 - y, _SIZE[0] / 2 - x) + turn_rad
            parts.append(
                label(x + radius * math.cos(angle), y + radius * math.sin(angle) - 9, name, "middle", size=13)
            )
        yield element("g", *parts, data_of=unit, **{"class": "rings"})


def _ghosts(old: Analysis, new: Analysis, view: View) -> Iterator[Svg]:
    """Where the moved units and bunds stood, and a line from there."""
    style: dict[str, str | float] = {
        "fill": GREY,
        "fill_opacity": 0.15,
        "stroke": INK,
        "stroke_opacity": 0.6,
        "stroke_dasharray": "3 3",
    }
    is_moved, centres, halves = (
        moved_units(old.study, new.study),
        view.at(old.plant.position_m),
        view.halves(old.plant),
    )
    for bund in dict.fromkeys(old.bunds[at] for at in np.flatnonzero(is_moved)):
        if bund and bund.name:
            yield polygon(view.at(bund.outline_m), **style)
    for at in np.flatnonzero(is_moved):
        (x, y), (across, up) = centres[at], halves[at]
        yield (
            disc(x, y, across, **style)
            if old.plant.is_circle[at]
            else box(x - across, y - up, 2 * across, 2 * up, **style)
        )
    for group in groups_moved(old.study, new.study):
        start, end = (view.at(one.plant.position_m[group].mean(axis=0)) for one in (old, new))
        if (length := float(np.linalg.norm(end - start))) > 24:
            ahead = (end - start) / length
            tip, aside = (
                end - ahead * min(float(halves[group].max()) + 3, length / 2),
                4 * np.array([-ahead[1], ahead[0]]),
            )
            yield line(tuple(start), tuple(tip), stroke_width=1.5, stroke_opacity=0.7)
            yield polygon(
                [tip, tip - 10 * ahead + aside, tip - 10 * ahead - aside], fill=INK, fill_opacity=0.7
            )
