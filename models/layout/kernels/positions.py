"""Simulated annealing on positions, which suits a plant that is spread out."""

import math

from ...arrays import Floats, Ints
from ...compiled import kernel
from ..problem import Problem
from .objective import (
    below,
    copy_rows,
    evaluate,
    half_side,
    keep_on_site,
    land_cost,
    own_terms,
    pair_terms,
    uniform,
)

# The entries of `run`.
TEMPERATURE, COOLING, PENALTY, HARDENING, STEP, BEST = range(6)


@kernel
def _fill_row(problem: Problem, state: Floats, unit: int, row: Floats) -> None:
    """Cost and breach of a unit with each other unit, and with the site in its own place."""
    for other in range(state.shape[0]):
        if other == unit:
            row[other, 0], row[other, 1] = own_terms(problem, state, unit)
        else:
            row[other, 0], row[other, 1] = pair_terms(problem, state, unit, other)


@kernel
def _propose(
    problem: Problem, state: Floats, unit: int, partner: int, kind: float, step: float, random: Ints
) -> bool:
    """Change the state, and say whether the partner has moved too."""
    swaps = False
    if kind < 0.66:
        size = step * math.exp(3 * uniform(random) - 1.5)
        axes = below(random, 4)
        state[unit, 0] += size * (2 * uniform(random) - 1) * (axes != 0)
        state[unit, 1] += size * (2 * uniform(random) - 1) * (axes != 1)
    elif kind < 0.80:
        swaps = partner != unit and not problem.locked[partner]
        if swaps:
            for axis in range(2):
                state[unit, axis], state[partner, axis] = state[partner, axis], state[unit, axis]
            keep_on_site(problem, state, partner)
    elif kind < 0.85:
        axis = below(random, 2)
        state[unit, axis] = problem.manifold[axis] if partner == unit else state[partner, axis]
    elif kind < 0.93:
        axis, side = below(random, 2), 2 * below(random, 2) - 1
        apart = half_side(problem, state, unit, axis) + half_side(problem, state, partner, axis)
        state[unit, axis] = state[partner, axis] + side * max(apart, problem.least[unit, partner])
        state[unit, 1 - axis] = state[partner, 1 - axis]
    elif kind < 0.96 and problem.core[unit, 0] != problem.core[unit, 1]:
        state[unit, 2] = 1 - state[unit, 2]
    else:
        for axis in range(2):
            state[unit, axis] = uniform(random) * problem.site[axis]
    keep_on_site(problem, state, unit)
    return swaps


@kernel
def _move_together(problem: Problem, state: Floats, step: float, random: Ints) -> None:
    """Shift or stretch all units, or shift those beyond one of them: single moves do this very slowly."""
    axis, kind = below(random, 2), below(random, 3)
    size = step * math.exp(3 * uniform(random) - 2) * (2 * uniform(random) - 1)
    pivot, side = state[below(random, state.shape[0]), axis], 2 * below(random, 2) - 1
    span = 1e-9
    for unit in problem.movable:
        span = max(span, abs(state[unit, axis] - pivot))
    for unit in problem.movable:
        beyond = state[unit, axis] - pivot
        state[unit, axis] += size * (1.0 if kind == 0 else beyond / span if kind == 1 else side * beyond >= 0)
        keep_on_site(problem, state, unit)


@kernel
def anneal_positions(
    problem: Problem,
    state: Floats,
    best: Floats,
    run: Floats,
    moves: int,
    random: Ints,
    terms: Floats,
    rows: Floats,
    saved: Floats,
) -> None:
    """Go on for some moves. `best` and `run[BEST]` follow the cheapest state that breaks no limit.

    `terms` [unit, unit, 2], `rows` [2, unit, 2] and `saved` [unit, 3] are working space.
    """
    units = state.shape[0]
    cost, breach = evaluate(problem, state)
    land = land_cost(problem, state)
    for unit in range(units):
        _fill_row(problem, state, unit, terms[unit])
    for move in range(moves):
        run[TEMPERATURE] *= run[COOLING]
        run[PENALTY] *= run[HARDENING]
        allowed = -run[TEMPERATURE] * math.log(1 - uniform(random))
        if move % (4 * units) == 0:
            copy_rows(saved, state)
            _move_together(problem, state, run[STEP], random)
            new_cost, new_breach = evaluate(problem, state)
            if new_cost - cost + run[PENALTY] * (new_breach - breach) < allowed:
                cost, breach, land = new_cost, new_breach, land_cost(problem, state)
                for unit in range(units):
                    _fill_row(problem, state, unit, terms[unit])
            else:
                copy_rows(state, saved)
        else:
            unit, partner, kind = (
                problem.movable[below(random, len(problem.movable))],
                below(random, units),
                uniform(random),
            )
            for column in range(3):
                saved[unit, column], saved[partner, column] = state[unit, column], state[partner, column]
            moved = 2 if _propose(problem, state, unit, partner, kind, run[STEP], random) else 1
            new_land = land_cost(problem, state)
            more_cost, more_breach = new_land - land, 0.0
            for slot in range(moved):
                one = partner if slot else unit
                _fill_row(problem, state, one, rows[slot])
                for other in range(units):
                    if not (slot and other == unit):
                        more_cost += rows[slot, other, 0] - terms[one, other, 0]
                        more_breach += rows[slot, other, 1] - terms[one, other, 1]
            accepted = more_cost + run[PENALTY] * more_breach < allowed
            if kind < 0.66:
                run[STEP] = min(
                    max(run[STEP] * (1.02 if accepted else 0.99), 1e-4), problem.site[0] + problem.site[1]
                )
            if not accepted:
                for column in range(3):
                    state[unit, column], state[partner, column] = saved[unit, column], saved[partner, column]
                continue
            cost, breach, land = cost + more_cost, breach + more_breach, new_land
            for slot in range(moved):
                one = partner if slot else unit
                for other in range(units):
                    for column in range(2):
                        terms[one, other, column] = terms[other, one, column] = rows[slot, other, column]
        if breach < 1e-7 and cost < run[BEST]:
            run[BEST] = cost
            copy_rows(best, state)
