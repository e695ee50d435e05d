"""What each page draws on the site plan."""

from collections.abc import Collection

import numpy as np

from ..arrays import Ints
from ..cascade.model import ALL_STATES, STATES
from ..pipeline import Analysis
from ..study.kinds import BLASTS
from ..text import lookup, money, number, once_in, percent, t
from .colours import ORANGE, PURPLE, RED, SERIES, STATE_COLOURS, heat, ink_on
from .plan import Overlay, Ring, Trace

_FIRE_RINGS_W_M2 = ((15e3, RED), (5e3, ORANGE))
_BLAST_RINGS_PA = ((22e3, RED), (7e3, PURPLE))


def _shaded(shares: list[float]) -> dict[str, list[str]]:
    return {"fills": [heat(share) for share in shares], "inks": [ink_on(share) for share in shares]}


def risk_overlay(analysis: Analysis) -> Overlay:
    """Units coloured by the expected loss of the accidents that start there."""
    caused = analysis.risk.caused_usd
    most = float(caused.max(initial=0))
    legend = [
        ("", t("Loss that starts here, a year:")),
        *((heat(share), money(share * most, 2)) for share in (0, 0.5, 1)),
    ]
    shading = _shaded((caused / (most or 1)).tolist())
    return Overlay(
        shading["fills"],
        shading["inks"],
        [t("{loss} a year", loss=money(loss)) for loss in caused],
        legend=legend if most else (),
    )


def reach_overlay(analysis: Analysis, row: int) -> Overlay:
    """One accident's damage thresholds as rings, and each unit coloured by its chance of failing."""
    exposure = analysis.exposure
    source, is_blast, chance = (
        int(exposure.source[row]),
        exposure.kinds[row] in BLASTS,
        exposure.probability[row].tolist(),
    )
    rings, legend = [], []
    for level, colour in _BLAST_RINGS_PA if is_blast else _FIRE_RINGS_W_M2:
        if radius := exposure.curves[row].reach_m(level):
            rings.append(Ring(source, radius, colour))
            legend.append(
                (colour, f"{number(level / 1e3)} {'kPa' if is_blast else 'kW/m²'}: {number(radius)} m")
            )
    shading = _shaded(chance)
    shading["fills"][source], shading["inks"][source] = SERIES[0], "#FFFFFF"
    legend += [
        (SERIES[0], t("Source")),
        ("", t("Chance of failing:")),
        *((heat(share), percent(share)) for share in (0, 0.5, 1)),
    ]
    # A ring far beyond the plant would shrink the units to dots.
    in_view = (
        max((ring.radius_m for ring in rings), default=0)
        < 0.8 * np.ptp(analysis.plant.position_m, axis=0).max()
    )
    return Overlay(
        shading["fills"],
        shading["inks"],
        [percent(one) for one in chance],
        rings,
        legend=legend,
        rings_in_view=bool(in_view),
    )


def state_overlay(states: Ints) -> Overlay:
    """Units coloured by their state in one round."""
    return Overlay(
        fills=[STATE_COLOURS[state] for state in states],
        inks=["#FFFFFF" if state > 1 else "#1A1A1A" for state in states],
        tips=[lookup(ALL_STATES[state]) for state in states],
        legend=[(STATE_COLOURS[at], lookup(ALL_STATES[at])) for at in sorted({*range(len(STATES)), *states})],
    )


def layout_overlay(analysis: Analysis, flagged: Collection[str] = ()) -> Overlay:
    """The whole site with its pipes, and the reach of each unit's secondary fire and blast."""
    exposure = analysis.exposure
    kinds = ((exposure.secondary_fire, 15e3, ORANGE), (exposure.secondary_blast, 22e3, PURPLE))
    rings = [
        Ring(unit, exposure.curves[row].reach_m(level), colour)
        for rows, level, colour in kinds
        for unit, row in enumerate(rows)
        if row >= 0
    ]
    legend = [(ORANGE, t("Fire, 15 kW/m²")), (PURPLE, t("Blast, 22 kPa")), (SERIES[0], t("Pipes"))]
    return Overlay(
        rings=rings,
        legend=legend,
        flagged=flagged,
        pipes=True,
        whole_site=True,
        rings_in_view=False,
    )


def dow_overlay(analysis: Analysis, unit: int) -> Overlay:
    """One unit's exposure radius, with the neighbours inside it."""
    radius, inside = analysis.dow.forms[unit].radius_m, analysis.dow.share_inside[unit].tolist()
    shading = _shaded(inside)
    legend = [
        (RED, t("Exposure radius: {radius} m", radius=float(radius))),
        ("", t("Share inside:")),
        *((heat(share), percent(share)) for share in (0, 1)),
    ]
    return Overlay(
        shading["fills"],
        shading["inks"],
        [percent(share) for share in inside],
        [Ring(unit, radius, RED)],
        legend=legend,
    )


def individual_risk_overlay(analysis: Analysis) -> Overlay:
    """Contours with domino effects as full lines, and without them as dashed ones."""
    levels = sorted({contour.frequency_per_yr for contour in analysis.contours}, reverse=True)[:4]
    colours = dict(zip(levels, (RED, ORANGE, SERIES[2], SERIES[0]), strict=False))
    traces = [
        Trace(points, colours[one.frequency_per_yr], not one.with_domino)
        for one in analysis.contours
        if one.frequency_per_yr in colours
        for points in one.lines_m
    ]
    return Overlay(traces=traces, legend=[(colour, once_in(level)) for level, colour in colours.items()])
