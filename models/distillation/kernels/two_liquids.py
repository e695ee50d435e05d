"""Where ethanol, water and isooctane part into an organic and an aqueous liquid."""

import math
from functools import cache

import numpy as np
from scipy.optimize import fsolve

from ...arrays import Floats
from ...compiled import routine
from ..substances import SOLVENT, WATER
from .unifac import Triple, activity_coefficients, row

ORGANIC, AQUEOUS = range(2)
# UNIFAC splits even dry ethanol and isooctane, which in fact mix. On a tray that errs towards more heat. A
# decanter is trusted only if its aqueous liquid has this much water, by moles (assumed).
LEAST_WATER = 0.1
_LINES, _TRACE = 160, 1e-9


@cache
def tie_lines(solvent: str, temperature_k: float) -> Floats:
    """[line, liquid, substance]: pairs of liquids with equal activities, from no water to no ethanol."""

    def liquids(logs: Floats, ethanol_share: float) -> Floats:
        ethanol, water, dissolved = np.exp(logs)
        mixed = (1 - dissolved) * np.array([ethanol_share, 1 - ethanol_share])
        return np.array([[ethanol, water, 1 - ethanol - water], [*mixed, dissolved]])

    def gap(logs: Floats, ethanol_share: float) -> Floats:
        pair = liquids(logs, ethanol_share)
        organic, aqueous = (one * activity_coefficients(solvent, one, temperature_k) for one in pair)
        return np.asarray(np.log(organic / aqueous))

    # Each line starts from the last, and they crowd together at both ends.
    shares = np.clip(np.sin(np.linspace(0, math.pi / 2, _LINES)) ** 2, _TRACE, 1 - _TRACE)
    logs, lines = np.log([_TRACE, 2e-3, 1e-5]), []
    for before, share in zip(np.r_[shares[0], shares], shares, strict=False):
        guess = logs + np.log([share / before, (1 - share) / (1 - before), 1])
        logs = fsolve(gap, guess, (share,), xtol=1e-10)
        lines.append(liquids(logs, share))
    found = np.array(lines[::-1])
    found[0, :, WATER] = found[-1, :, 0] = 0
    return found / found.sum(axis=-1, keepdims=True)


@routine
def split(lines: Floats, overall: Triple) -> tuple[float, Triple, Triple]:
    """The aqueous share of a liquid by moles, and its organic and aqueous parts.

    A liquid that does not split is both parts, with a share of 0 or 1.
    """
    low, high = 0, len(lines) - 1
    if high < 0:
        return 0.0, overall, overall
    while high - low > 1:
        middle = (low + high) // 2
        if _side(row(lines[middle], ORGANIC), row(lines[middle], AQUEOUS), overall) > 0:
            low = middle
        else:
            high = middle
    ends = (
        row(lines[low], ORGANIC),
        row(lines[high], ORGANIC),
        row(lines[low], AQUEOUS),
        row(lines[high], AQUEOUS),
    )
    # Between two lines the side is a quadratic, which three values fix.
    first, last = _side(ends[0], ends[2], overall), _side(ends[1], ends[3], overall)
    half = _side(blend(ends[0], ends[1], 0.5), blend(ends[2], ends[3], 0.5), overall)
    bend = 2 * (first + last - 2 * half)
    slope = last - first - bend
    along = 2 * first / (math.sqrt(max(slope * slope - 4 * bend * first, 0.0)) - slope)
    along = min(along, 1.0) if along > 0 else 0.0
    organic, aqueous = blend(ends[0], ends[1], along), blend(ends[2], ends[3], along)
    share = (organic[SOLVENT] - overall[SOLVENT]) / (organic[SOLVENT] - aqueous[SOLVENT])
    if 0 < share < 1:
        return share, organic, aqueous
    return (1.0 if share >= 1 else 0.0), overall, overall


@routine
def blend(one: Triple, other: Triple, share: float) -> Triple:
    """With this share of the other."""
    rest = 1 - share
    return (
        rest * one[0] + share * other[0],
        rest * one[1] + share * other[1],
        rest * one[2] + share * other[2],
    )


@routine
def _side(organic: Triple, aqueous: Triple, overall: Triple) -> float:
    """Positive if the liquid lies on the wetter side of a tie line."""
    return (overall[WATER] - organic[WATER]) * (organic[SOLVENT] - aqueous[SOLVENT]) - (
        organic[SOLVENT] - overall[SOLVENT]
    ) * (aqueous[WATER] - organic[WATER])
