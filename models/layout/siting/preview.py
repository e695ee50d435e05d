"""What the browser needs to follow a drag by itself: the estimate round each unit, and the gaps to keep."""

import base64
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from ...arrays import Floats, Ints
from ...caching import stage
from ...pipeline import analyze
from ...study.study import Study
from ..offer import Scored, scored
from ..placement import moved_units
from ..tables import least_distances_m
from .energy import Capital
from .estimate import Estimate
from .gaps import ruled_gaps
from .pieces import Pieces

MOST_UNITS = 200
_PAIRS = 150_000
_LEVELS = 65_535


class Preview:
    """Estimates for a draft with some things shifted. They are exact where nothing is."""

    def __init__(self, standing: Study, draft: Study) -> None:
        analysis, self._now = analyze(draft), scored(draft, standing)
        self.pieces = Pieces(analysis)
        # One move seldom frees a whole chain, so the links are blamed for no more than the cascade's sum.
        self._estimate = Estimate(self.pieces, with_people=True, most_blame=1)
        self._capital = Capital(self.pieces, draft.layout.existing)
        self._estimate.calibrate(analysis, self.pieces.home)
        loss, deaths = self._estimate.pair_table(1, 0), self._estimate.pair_table(0, 1)
        self._pairs = replace(loss, values=np.array([loss.values, deaths.values]))
        self._is_moved = np.pad(moved_units(standing, draft), (0, self.pieces.count - self.pieces.units))
        self._risks = self._estimate.lives.risks(self.pieces.spread(self.pieces.home))

    def figures(self, things: Ints, shifts_m: np.ndarray) -> Floats:
        """[figure, shift]: capital, yearly loss, deaths and the fence risk. A shift is east + i north."""
        pieces, estimate, now, piece = self.pieces, self._estimate, self._now, self.pieces.piece[things[0]]
        spread = pieces.spread(pieces.home.repeated(1 + len(shifts_m)))
        spread = replace(spread, is_moved=spread.is_moved | self._is_moved)
        spread.at[1:, things] += shifts_m[:, None]
        spread.is_moved[1:, things] = True
        people = estimate.lives.figures(estimate.lives.risks(spread, piece, self._risks))
        loss, deaths = estimate.pair_sum(self._pairs, spread, piece)
        found = np.array([self._capital.of(spread)[0], loss, people[:, 1] + deaths, people[:, 0]])
        least = np.array([0, analyze(now.study).risk.without_domino_usd, 0, 0])
        return np.asarray(
            np.maximum(_true_figures(now)[:, None] + found[:, 1:] - found[:, :1], least[:, None])
        )


@stage(entries=16, megabytes=8)
def drag_guide(standing: Study, draft: Study) -> dict[str, Any] | None:
    """Plain data for `ui/assets/dragging.js`; None with nothing to drag, or too much to prepare.

    A handle's table is [figure, east, north], over shifts of `reach` x u |u| for u from -1 to 1.
    """
    if len(draft.units) > MOST_UNITS or all(unit.off_site for unit in draft.units):
        return None
    preview = Preview(standing, draft)
    pieces, handles = preview.pieces, _handles(preview.pieces)
    side = 1 + 2 * int(np.clip((_PAIRS / len(handles) / pieces.count) ** 0.5 / 2, 3, 10))
    along, reach_m = np.linspace(-1, 1, side), max(pieces.site.real, pieces.site.imag)
    shifts_m = reach_m * (along * abs(along))
    grid_m = (shifts_m[:, None] + 1j * shifts_m).ravel()
    return {
        "side": side,
        "reach": reach_m,
        "now": _true_figures(scored(draft, standing)).tolist(),
        "handles": {
            name: {"things": things.tolist(), **_packed(preview.figures(things, grid_m))}
            for name, things in handles.items()
        },
        **_ground(pieces),
    }


def _true_figures(now: Scored) -> Floats:
    return np.array(
        [
            now.capital_usd,
            now.expected_annual_loss_usd,
            now.expected_deaths_per_yr or 0,
            now.fence_risk_per_yr,
        ]
    )


def _handles(pieces: Pieces) -> dict[str, Ints]:
    """What moves with each unit, and with each shared bund, which goes by its first unit."""
    found = {f"unit {at}": np.array([at]) for at in np.flatnonzero(pieces.analysis.plant.is_own)}
    for thing, bund in zip(pieces.walled, pieces.bunds, strict=True):
        found[f"{'bund' if len(bund.units) > 1 else 'unit'} {bund.units[0]}"] = np.array([*bund.units, thing])
    return found


def _packed(figures: Floats) -> dict[str, Any]:
    """The roots of the figures in 16 bits each, which is a quarter the size of their digits."""
    roots = np.sqrt(figures)
    steps = np.maximum(roots.max(axis=1), 1e-30) / _LEVELS
    levels = (roots / steps[:, None]).round().astype("<u2")
    return {"steps": steps.tolist(), "table": base64.b64encode(levels.tobytes()).decode()}


def _ground(pieces: Pieces) -> dict[str, Any]:
    """Each thing as corners and a radius, and the gaps that the checker asks for; -1 asks for none."""
    analysis, units, ruled = pieces.analysis, pieces.units, ruled_gaps(pieces, cost_only=False)
    plant, site = analysis.plant, analysis.study.site
    shapes = [
        shapely.Point(centre) if is_round else shapely.box(*(centre - half), *(centre + half))
        for centre, half, is_round in zip(plant.position_m, plant.size_m / 2, plant.is_circle, strict=True)
    ]
    shapes += [bund.wall.simplify(0.2) for bund in pieces.bunds] + [zone.ground for zone in site.keep_out]
    is_bund, margin_m = (
        np.isin(pieces.things, pieces.walled),
        np.pad(plant.margin_m, (0, pieces.count - units)),
    )
    between_m = np.maximum(
        ruled.between_m, np.where(is_bund[:, None] | is_bund, -1, margin_m[:, None] + margin_m)
    )
    for thing, bund in zip(pieces.walled, pieces.bunds, strict=True):
        between_m[thing, list(bund.units)] = between_m[list(bund.units), thing] = -1
    # The cap and the safety distances run from a centre, which is exact for round units.
    least_m, half_m = least_distances_m(analysis), plant.size_m.min(axis=1) / 2
    least_m = least_m - half_m[:, None] - half_m * (analysis.study.methods.distance == "centre")
    between_m[:units, :units] = np.maximum.reduce([between_m[:units, :units], least_m, least_m.T])
    return {
        "names": [
            *plant.ids,
            *(bund.name or "" for bund in pieces.bunds),
            *(zone.name for zone in site.keep_out),
        ],
        "units": units,
        "bunds": [bund.units[0] for bund in pieces.bunds],
        "corners": [shapely.get_coordinates(shape).round(2).tolist() for shape in shapes],
        "radii": np.pad(plant.size_m[:, 0] / 2 * plant.is_circle, (0, pieces.count - units)).tolist(),
        "between": between_m.round(1).tolist(),
        "toFence": np.maximum(ruled.to_fence_m, np.where(is_bund, -1, margin_m)).round(1).tolist(),
        "fence": shapely.get_coordinates(site.outline).tolist(),
    }
