"""Newton's method on a column's block-tridiagonal equations, damped by a hold-up in pseudo-time."""

import math

from ...arrays import Floats
from ...compiled import kernel, routine
from .equations import ABOVE, BELOW, OWN, TEMPERATURE, UNKNOWNS, Aim, Tower, boil, linearise

_MOST_FRACTION, _MOST_K = 0.25, 25.0
_FASTEST_FALL, _LEAST_FLOW_KEPT = -4.0, 0.3


@kernel
def relax(
    tower: Tower,
    aim: Aim,
    state: Floats,
    damping: float,
    tolerance: float,
    most_steps: int,
    rising: Floats,
    blocks: Floats,
    carried: Floats,
    work: Floats,
) -> int:
    """Move `state` towards a solution, and give the steps that it took; -1 if it did not get there.

    Each stage holds some liquid, so a step is like a short time in the life of a real column. The hold-up
    grows after a wild step and fades with the residual, which leaves Newton's method at the end.
    """
    for steps in range(most_steps):
        boil(tower, state, rising, work)
        linearise(tower, aim, state, blocks, carried, work)
        worst = 0.0
        for stage in range(len(state)):
            for equation in range(UNKNOWNS):
                size = abs(blocks[stage, OWN, equation, UNKNOWNS])
                if not size < math.inf:
                    return -1
                worst = max(worst, size)
        if worst < tolerance:
            return steps
        for stage in range(len(state)):
            for at in range(3):
                blocks[stage, OWN, at, at] -= damping * min(worst, 1.0)
        _eliminate(blocks)
        damping *= 0.7 if _took_whole_step(state, blocks) else 2.0
    return -1


@routine
def _eliminate(blocks: Floats) -> None:
    """Thomas's algorithm by blocks. The solution ends up in the last column of each block `BELOW`."""
    for stage in range(len(blocks)):
        own, below = blocks[stage, OWN], blocks[stage, BELOW]
        for down in range(UNKNOWNS):
            for inner in range(UNKNOWNS if stage else 0):
                factor = blocks[stage, ABOVE, down, inner]
                for across in range(UNKNOWNS + 1 if factor else 0):
                    own[down, across] -= factor * blocks[stage - 1, BELOW, inner, across]
            below[down, UNKNOWNS] = own[down, UNKNOWNS]
        _reduce(own, below)
    for stage in range(len(blocks) - 2, -1, -1):
        below, solved = blocks[stage, BELOW], blocks[stage + 1, BELOW]
        for down in range(UNKNOWNS):
            for inner in range(UNKNOWNS):
                below[down, UNKNOWNS] -= below[down, inner] * solved[inner, UNKNOWNS]


@routine
def _reduce(own: Floats, below: Floats) -> None:
    """Gauss-Jordan with row pivots: `own` becomes the identity, and `below` follows."""
    for pivot in range(UNKNOWNS):
        best = pivot
        for other in range(pivot + 1, UNKNOWNS):
            if abs(own[other, pivot]) > abs(own[best, pivot]):
                best = other
        scale = 1 / own[best, pivot]
        for at in range(UNKNOWNS + 1):
            own[best, at], own[pivot, at] = own[pivot, at], scale * own[best, at]
            below[best, at], below[pivot, at] = below[pivot, at], scale * below[best, at]
        for other in range(UNKNOWNS):
            factor = own[other, pivot]
            if other != pivot and factor:
                for at in range(UNKNOWNS + 1):
                    own[other, at] -= factor * own[pivot, at]
                    below[other, at] -= factor * below[pivot, at]


@routine
def _took_whole_step(state: Floats, blocks: Floats) -> bool:
    """Take as much of the step as the limits allow. Fractions and flows stay positive."""
    over = 1.0
    for stage in range(len(state)):
        for at in range(3):
            over = max(over, abs(blocks[stage, BELOW, at, UNKNOWNS]) / _MOST_FRACTION)
    for stage in range(len(state)):
        for at in range(UNKNOWNS):
            now, change = state[stage, at], -blocks[stage, BELOW, at, UNKNOWNS] / over
            if at == TEMPERATURE:
                state[stage, at] = now + min(max(change, -_MOST_K), _MOST_K)
            elif at > TEMPERATURE or change > 0:
                state[stage, at] = max(now + change, _LEAST_FLOW_KEPT * now)
            else:
                state[stage, at] = max(now * math.exp(max(change / now, _FASTEST_FALL)), 1e-100)
        total = state[stage, 0] + state[stage, 1] + state[stage, 2]
        for at in range(3):
            state[stage, at] /= total
    return over == 1
