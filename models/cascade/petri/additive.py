"""The published additive Petri net. It is shown beside the cascade and never feeds the headline."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...arrays import Floats
from ..model import OUT, CascadeModel


@dataclass(frozen=True, eq=False)
class AdditiveNet:
    """The value in each unit's failure and accident place, and the size of the net."""

    failure: Floats
    accident: Floats
    places: int
    transitions: int


def additive_net(
    start_value: float, spreaders: Sequence[int], chance: Floats, accident_share: Floats
) -> AdditiveNet:
    """Add up what each spreader passes to every later unit. The first spreader is where it starts.

    `chance` is [source, target]. The sum counts one accident several times, so it can exceed its cause.
    """
    units = len(chance)
    failure, accident = np.zeros((2, units))
    later, arcs = np.ones(units, dtype=bool), 0
    accident[spreaders[0]] = start_value
    for source in spreaders:
        later[source] = False
        failure[later] += accident[source] * chance[source, later]
        accident[later] = accident_share[later] * failure[later]
        arcs += int(later.sum())
    return AdditiveNet(failure, accident, 2 * units - 1, units - 1 + arcs)


def additive_net_of(model: CascadeModel, primary: int, first_chance: Floats) -> AdditiveNet:
    """The same rule on any study, given one primary. Units that can explode pass it on, likeliest first."""
    start = int(model.primaries.source[primary])
    chance = -np.expm1(-model.blast_hazard)
    others = [unit for unit in range(len(model.ids)) if unit != start and chance[unit].any()]
    chance[start] = first_chance
    order = sorted(others, key=lambda unit: (-first_chance[unit], model.ids[unit]))
    return additive_net(1.0, [start, *order], chance, 1 - model.after_blast[:, OUT])
