"""The probability and the minimal cut sets of a fault tree."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product

import numpy as np

from ..arrays import Floats
from ..study.faults import BasicEvent, FaultTree

MAX_CUT_SETS = 200


@dataclass(frozen=True)
class CutSets:
    """The smallest groups of events that cause the top event, likeliest first, each with its chance."""

    sets: tuple[tuple[frozenset[str], float], ...]
    complete: bool


def lognormal_value(mu: float, sigma: float, statistic: str) -> float:
    """The median or the mean of a lognormal distribution."""
    return math.exp(mu + (sigma**2 / 2 if statistic == "mean" else 0))


def event_probabilities(tree: FaultTree, statistic: str = "median") -> dict[str, float]:
    """Point values: a beta's mean, and a lognormal's median or mean."""
    return {event.id: min(1.0, event.count * _point_value(event, statistic)) for event in tree.events}


def draw_event(event: BasicEvent, random: np.random.Generator) -> float:
    """One value from an event's distribution, before its count."""
    if event.distribution == "beta":
        return float(random.beta(event.first, event.second))
    if event.distribution == "lognormal":
        return min(1.0, float(random.lognormal(event.first, event.second)))
    return event.probability


def gate_probabilities(tree: FaultTree, events: Mapping[str, float]) -> dict[str, float]:
    """The exact probability of every gate.

    Given the state of each repeated event, a gate's inputs are independent. So the tree is worked out
    for all those states at once, and the results are weighted.
    """
    repeated = tree.repeated_events()
    states = np.array(list(product((0.0, 1.0), repeat=len(repeated))))
    chances = np.array([events[name] for name in repeated])
    weight = np.where(states, chances, 1 - chances).prod(axis=1)
    value: dict[str, Floats] = {name: np.full(len(states), chance) for name, chance in events.items()}
    value.update(zip(repeated, states.T, strict=True))
    for gate in tree.gates_bottom_up():
        inputs = np.array([value[name] for name in gate.inputs])
        with np.errstate(divide="ignore"):
            value[gate.id] = (
                inputs.prod(axis=0) if gate.logic == "and" else -np.expm1(np.log1p(-inputs).sum(axis=0))
            )
    return {gate.id: float(weight @ value[gate.id]) for gate in tree.gates}


def top_frequency_per_yr(tree: FaultTree, statistic: str = "median") -> float:
    """Demands a year times the probability of the top event."""
    return (
        tree.demands_per_yr * gate_probabilities(tree, event_probabilities(tree, statistic))[tree.gates[0].id]
    )


def minimal_cut_sets(tree: FaultTree, events: Mapping[str, float]) -> CutSets:
    """Cut sets from the bottom up. Past `MAX_CUT_SETS` at a gate, the least likely are dropped."""

    def chance(cut: frozenset[str]) -> float:
        return math.prod(events[name] for name in sorted(cut))

    cuts = {name: [frozenset([name])] for name in events}
    complete = True
    for gate in tree.gates_bottom_up():
        found = cuts[gate.inputs[0]]
        for name in gate.inputs[1:]:
            merged = (
                {a | b for a, b in product(found, cuts[name])}
                if gate.logic == "and"
                else {*found, *cuts[name]}
            )
            found = []
            for cut in sorted(merged, key=lambda cut: (-chance(cut), len(cut), sorted(cut))):
                if not any(smaller <= cut for smaller in found):
                    if len(found) == MAX_CUT_SETS:
                        complete = False
                        break
                    found.append(cut)
        cuts[gate.id] = found
    return CutSets(tuple((cut, chance(cut)) for cut in cuts[tree.gates[0].id]), complete)


def _point_value(event: BasicEvent, statistic: str) -> float:
    if event.distribution == "beta":
        return event.first / (event.first + event.second)
    if event.distribution == "lognormal":
        return lognormal_value(event.first, event.second, statistic)
    return event.probability
