"""Simulated annealing on sequence pairs, which suits a dense plant.

Two orders of the units fix, for every pair, which is west of or south of the other. The units are packed
to the south-west, and then each slides within its slack towards the units that it is piped to.
"""

import math

from ...arrays import Floats, Ints
from ...compiled import kernel
from ..problem import Problem
from .objective import below, copy_rows, evaluate, half_side, uniform
from .positions import BEST, COOLING, PENALTY, TEMPERATURE


@kernel
def _precedes(rank: Ints, one: int, other: int, axis: int) -> bool:
    """Given that `one` is earlier in the first order: whether they are kept apart along this axis."""
    return (rank[one] < rank[other]) == (axis == 0)


@kernel
def _median(problem: Problem, state: Floats, unit: int, axis: int, middle: float, neighbours: Ints) -> float:
    """The place along an axis that makes a unit's pipes shortest; the manifold counts as the middle."""
    best, place = math.inf, state[unit, axis]
    for candidate in range(-1 if problem.manifold_price[unit] > 0 else 0, neighbours[unit, -1]):
        trial = middle if candidate < 0 else state[neighbours[unit, candidate], axis]
        cost = problem.manifold_price[unit] * abs(trial - middle) + 1e-9 * abs(trial - state[unit, axis])
        for slot in range(neighbours[unit, -1]):
            other = neighbours[unit, slot]
            cost += problem.pipe_price[unit, other] * abs(trial - state[other, axis])
        if cost < best:
            best, place = cost, trial
    return place


@kernel
def pack(
    problem: Problem, orders: Ints, state: Floats, neighbours: Ints, least: Floats, apart: Floats
) -> None:
    """Place the units. `orders[0]` is the first order; `orders[1]` is each one's rank in the second."""
    units, first, rank = state.shape[0], orders[0], orders[1]
    for axis in range(2):
        extent = 0.0
        for at in range(units):
            unit = first[at]
            half = place = half_side(problem, state, unit, axis)
            for before in range(at):
                other = first[before]
                gap = max(half + half_side(problem, state, other, axis), least[unit, other])
                apart[at, before] = gap if _precedes(rank, other, unit, axis) else -math.inf
                place = max(place, state[other, axis] + apart[at, before])
            state[unit, axis] = place
            extent = max(extent, place + half)
        for sweep in range(2):
            for step in range(units):
                at = step if sweep else units - 1 - step
                unit = first[at]
                low = half_side(problem, state, unit, axis)
                high = extent - low
                for before in range(at):
                    low = max(low, state[first[before], axis] + apart[at, before])
                for after in range(at + 1, units):
                    high = min(high, state[first[after], axis] - apart[after, at])
                if high > low:
                    state[unit, axis] = min(
                        max(_median(problem, state, unit, axis, extent / 2, neighbours), low), high
                    )
        corner = max(0.0, min(problem.manifold[axis] - extent / 2, problem.site[axis] - extent))
        for unit in range(units):
            state[unit, axis] += corner


@kernel
def _shuffle(orders: Ints, state: Floats, kind: int, one: int, other: int) -> None:
    """Swap two units in one order or in both, or turn one. Doing it again undoes it."""
    if kind & 1:
        orders[0, one], orders[0, other] = orders[0, other], orders[0, one]
    first, second = orders[0, one], orders[0, other]
    if kind & 2:
        orders[1, first], orders[1, second] = orders[1, second], orders[1, first]
    if kind & 4 or kind == 0:
        state[min(first, second) if kind & 1 else first, 2] = (
            1 - state[min(first, second) if kind & 1 else first, 2]
        )


@kernel
def anneal_packing(
    problem: Problem,
    orders: Ints,
    state: Floats,
    best: Floats,
    run: Floats,
    moves: int,
    random: Ints,
    neighbours: Ints,
    least: Floats,
    apart: Floats,
) -> None:
    """Go on for some moves. `best` and `run[BEST]` follow the state with the least penalised cost."""
    units, energy = state.shape[0], math.inf
    for move in range(moves + 1):
        run[TEMPERATURE] *= run[COOLING]
        one, other, kind = below(random, units), below(random, units), below(random, 4)
        kind += 4 * (kind > 0 and uniform(random) < 0.25)
        if move:
            _shuffle(orders, state, kind, one, other)
        pack(problem, orders, state, neighbours, least, apart)
        cost, breach = evaluate(problem, state)
        trial = cost + run[PENALTY] * breach
        if trial < energy - run[TEMPERATURE] * math.log(1 - uniform(random)):
            energy = trial
            if energy < run[BEST]:
                run[BEST] = energy
                copy_rows(best, state)
        else:
            _shuffle(orders, state, kind, one, other)
