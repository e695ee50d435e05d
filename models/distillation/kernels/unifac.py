"""Original UNIFAC (Fredenslund, Jones and Prausnitz 1975) for three substances and three main groups.

ln g = ln gC + ln gR. With V = r / sum(x r) and F = q / sum(x q), the sizes of the molecules give
ln gC = 1 - V + ln V - 5 q (1 - V / F + ln(V / F)). Their groups give ln gR = sum(Q (G - G pure)), where
G_k = 1 - ln(sum_m t_m p_mk) - sum_m(t_m p_km / sum_n t_n p_nm), t is a group's share of all area, and
p = exp(-a / T). The constants were fitted from about 275 to 425 K, so hot glycerol is an extrapolation.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Floats
from ...compiled import kernel, routine
from ..substances import substances_with, table

Triple = tuple[float, float, float]
# The rows of a work array: p of each main group, and then these.
_PURE, WORK_ROWS = 3, 4


class Groups(NamedTuple):
    """What UNIFAC knows of a mixture."""

    volume: Floats  # [substance]: r
    area: Floats  # [substance, main group]: its part of q
    interaction_k: Floats  # [main group, main group]: a


@cache
def groups_with(solvent: str) -> Groups:
    """Those of ethanol, water and a solvent."""
    mains, volume, area = list(table()["interaction_k"]), np.zeros(3), np.zeros((3, 3))
    for at, name in enumerate(substances_with(solvent).names):
        for key, count in table()["substances"][name]["groups"].items():
            group = table()["groups"][key]
            volume[at] += count * group["r"]
            area[at, mains.index(group["main"])] += count * group["q"]
    rows = [[table()["interaction_k"][one][other] for other in mains] for one in mains]
    return Groups(volume, area, np.array(rows, dtype=float))


def activity_coefficients(solvent: str, fractions: ArrayLike, temperature_k: float) -> Floats:
    """Those of ethanol, water and the solvent in one liquid, whether or not it would split."""
    first, second, third = np.asarray(fractions, dtype=float).tolist()
    work = np.empty((WORK_ROWS, 3))
    return np.array(
        _coefficients_at(groups_with(solvent), (first, second, third), float(temperature_k), work)
    )


@kernel
def _coefficients_at(groups: Groups, fractions: Triple, temperature_k: float, work: Floats) -> Triple:
    set_temperature(groups, temperature_k, work)
    return coefficients(groups, fractions, work)


@routine
def set_temperature(groups: Groups, temperature_k: float, work: Floats) -> None:
    """Fill `work` with all that depends on the temperature alone."""
    for one in range(3):
        for other in range(3):
            energy = groups.interaction_k[one, other]
            work[one, other] = math.exp(-energy / temperature_k) if energy else 1.0
    for substance in range(3):
        own = row(groups.area, substance)
        work[_PURE, substance] = dot(own, _group_terms(own, work))


@routine
def coefficients(groups: Groups, fractions: Triple, work: Floats) -> Triple:
    """The activity coefficients, at the temperature that `work` was set to."""
    area, volume = groups.area, groups.volume
    areas = (
        dot(fractions, (area[0, 0], area[1, 0], area[2, 0])),
        dot(fractions, (area[0, 1], area[1, 1], area[2, 1])),
        dot(fractions, (area[0, 2], area[1, 2], area[2, 2])),
    )
    terms = _group_terms(areas, work)
    mean = dot(fractions, (volume[0], volume[1], volume[2])), areas[0] + areas[1] + areas[2]
    return (
        _coefficient(volume[0], row(area, 0), mean, terms, work[_PURE, 0]),
        _coefficient(volume[1], row(area, 1), mean, terms, work[_PURE, 1]),
        _coefficient(volume[2], row(area, 2), mean, terms, work[_PURE, 2]),
    )


@routine
def _coefficient(
    volume: float, areas: Triple, mean: tuple[float, float], terms: Triple, pure: float
) -> float:
    area = areas[0] + areas[1] + areas[2]
    by_volume = volume / mean[0]
    shape = by_volume * mean[1] / area
    sizes = 1 - by_volume - 5 * area * (1 - shape + math.log(shape))
    return by_volume * math.exp(sizes + dot(areas, terms) - pure)


@routine
def _group_terms(areas: Triple, work: Floats) -> Triple:
    total = areas[0] + areas[1] + areas[2]
    first = dot(areas, (work[0, 0], work[1, 0], work[2, 0]))
    second = dot(areas, (work[0, 1], work[1, 1], work[2, 1]))
    third = dot(areas, (work[0, 2], work[1, 2], work[2, 2]))
    weights = areas[0] / first, areas[1] / second, areas[2] / third
    return (
        1 - math.log(first / total) - dot(weights, row(work, 0)),
        1 - math.log(second / total) - dot(weights, row(work, 1)),
        1 - math.log(third / total) - dot(weights, row(work, 2)),
    )


@routine
def dot(one: Triple, other: Triple) -> float:
    """The sum of three products."""
    return one[0] * other[0] + one[1] * other[1] + one[2] * other[2]


@routine
def row(array: Floats, at: int) -> Triple:
    """The first three numbers of a row."""
    return array[at, 0], array[at, 1], array[at, 2]
