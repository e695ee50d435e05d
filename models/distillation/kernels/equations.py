"""The equations of a column of equilibrium stages, and their derivatives.

A stage has six unknowns: three mole fractions x, T, L and V. Its six equations are the balances of the three
substances and of enthalpy, sum(x) = 1, and ln(sum(y)) = 0 with y = x g Psat / P. At the top, L is all of the
condensate, and V is 0. At the bottom a specification takes the place of the enthalpy, which gives the duty.
"""

import math
from typing import NamedTuple

from ...arrays import Floats
from ...compiled import routine
from .two_liquids import blend, split
from .unifac import Groups, Triple, coefficients, dot, row, set_temperature

TEMPERATURE, LIQUID, VAPOUR, UNKNOWNS = 3, 4, 5, 6
HEAT, SUM, BUBBLE = 3, 4, 5
# The blocks of a stage's rows in the Jacobian. One more column than the unknowns holds the residual.
ABOVE, OWN, BELOW = range(3)
# What a mole of a stage's streams carries, as three fractions and the enthalpy.
_LEAVES, _FALLS, _RISES = range(3)
# About a heat of vaporisation, so that the balance of enthalpy weighs like the others.
HEAT_SCALE_KJ_KMOL = 4e4
_STEP, _STEP_K = 1e-8, 1e-6
# Near -d ln P / d(1 / T) of all four substances, which is enough for a bubble point to converge.
_BOILING_SLOPE_K, _NEARLY_BOILING = 6000.0, 3e-3


class Tower(NamedTuple):
    """A column as the compiled code reads it. It has a decanter on top if `decanter_k` is not 0."""

    groups: Groups
    vapour_pressure: Floats
    liquid_heat: Floats
    vapour_heat: Floats
    tie_lines: Floats
    decanter_lines: Floats
    feeds: Floats  # [stage, (three flows, enthalpy)]
    pressure_pa: float
    reflux_share: float
    decanter_k: float


class Aim(NamedTuple):
    """sum(weights x) L ** power of the bottoms is to have this value; with no weights, the boil-up is."""

    weights: Triple
    power: float
    value: float


@routine
def linearise(tower: Tower, aim: Aim, state: Floats, blocks: Floats, carried: Floats, work: Floats) -> None:
    """Fill `blocks` [stage, block, equation, unknown] with the Jacobian, and beside `OWN` the residuals."""
    last = len(state) - 1
    for stage in range(last + 1):
        for block in range(3):
            for equation in range(UNKNOWNS):
                for unknown in range(UNKNOWNS + 1):
                    blocks[stage, block, equation, unknown] = 0.0
    for stage in range(last + 1):
        _carry_with_slopes(tower, state, stage, carried, work)
        own = blocks[stage, OWN]
        _add_stream(own, own, carried[_LEAVES], state, stage, LIQUID, -1.0)
        if stage < last:
            lower = blocks[stage + 1]
            _add_stream(lower[ABOVE], lower[OWN], carried[_FALLS], state, stage, LIQUID, 1.0)
        if stage > 0:
            upper = blocks[stage - 1]
            _add_stream(own, own, carried[_RISES], state, stage, VAPOUR, -1.0)
            _add_stream(upper[BELOW], upper[OWN], carried[_RISES], state, stage, VAPOUR, 1.0)
        boils = carried[_RISES, 0, 4] + carried[_RISES, 1, 4] + carried[_RISES, 2, 4]
        for at in range(4):
            own[at, UNKNOWNS] += tower.feeds[stage, at]
            own[BUBBLE, at] = (
                carried[_RISES, 0, at] + carried[_RISES, 1, at] + carried[_RISES, 2, at]
            ) / boils
        own[SUM, 0] = own[SUM, 1] = own[SUM, 2] = 1.0
        own[SUM, UNKNOWNS] = state[stage, 0] + state[stage, 1] + state[stage, 2] - 1
        own[BUBBLE, UNKNOWNS] = math.log(boils)
    _specify(tower, aim, state, blocks)


@routine
def _specify(tower: Tower, aim: Aim, state: Floats, blocks: Floats) -> None:
    last = len(state) - 1
    top, bottom = blocks[0, OWN], blocks[last, OWN]
    for unknown in range(UNKNOWNS + 1):
        top[HEAT, unknown] = blocks[0, BELOW, HEAT, unknown] = 0.0
        bottom[HEAT, unknown] = blocks[last, ABOVE, HEAT, unknown] = 0.0
        if tower.decanter_k:
            top[BUBBLE, unknown] = 0.0
    top[HEAT, VAPOUR], top[HEAT, UNKNOWNS] = 1.0, state[0, VAPOUR]
    if tower.decanter_k:
        top[BUBBLE, TEMPERATURE], top[BUBBLE, UNKNOWNS] = 1.0, state[0, TEMPERATURE] - tower.decanter_k
    share, flow = dot(aim.weights, row(state, last)), state[last, LIQUID]
    if not share:
        bottom[HEAT, VAPOUR], bottom[HEAT, UNKNOWNS] = 1.0, state[last, VAPOUR] - aim.value
        return
    for at in range(3):
        bottom[HEAT, at] = aim.weights[at] / share
    bottom[HEAT, LIQUID] = aim.power / flow
    bottom[HEAT, UNKNOWNS] = math.log(share / aim.value) + aim.power * math.log(flow)


@routine
def _add_stream(
    block: Floats, residuals: Floats, carried: Floats, state: Floats, stage: int, flow: int, sign: float
) -> None:
    for equation in range(4):
        for unknown in range(4):
            block[equation, unknown] += sign * state[stage, flow] * carried[equation, unknown]
        block[equation, flow] += sign * carried[equation, 4]
        residuals[equation, UNKNOWNS] += sign * state[stage, flow] * carried[equation, 4]


@routine
def _carry_with_slopes(tower: Tower, state: Floats, stage: int, carried: Floats, work: Floats) -> None:
    """Fill `carried` [stream, quantity, (slopes by x and T, value)], by finite differences."""
    temperature_k, pressures = state[stage, TEMPERATURE], (0.0, 0.0, 0.0)
    for turn in range(5):
        varied = (turn + 4) % 5
        temperature_k += _STEP_K * (varied == TEMPERATURE)
        if varied >= TEMPERATURE:
            pressures = _warm_to(tower, temperature_k, work)
        liquid = (
            state[stage, 0] + _STEP * (varied == 0),
            state[stage, 1] + _STEP * (varied == 1),
            state[stage, 2] + _STEP * (varied == 2),
        )
        falling = _reflux_of(tower, liquid) if stage == 0 else liquid
        streams = liquid, falling, _vapour_of(tower, liquid, pressures, work)
        for stream in range(3):
            heat = tower.vapour_heat if stream == _RISES else tower.liquid_heat
            enthalpy = 0.0
            for at in range(3):
                carried[stream, at, varied] = streams[stream][at]
                enthalpy += streams[stream][at] * dot(row(heat, at), (1.0, temperature_k, temperature_k**2))
            carried[stream, HEAT, varied] = enthalpy / HEAT_SCALE_KJ_KMOL
            if varied < 4:
                step = _STEP_K if varied == TEMPERATURE else _STEP
                for at in range(4):
                    carried[stream, at, varied] = (
                        carried[stream, at, varied] - carried[stream, at, 4]
                    ) / step


@routine
def boil(tower: Tower, state: Floats, rising: Floats, work: Floats) -> None:
    """Bring each liquid near its bubble point, and fill `rising` [stage, substance] with y.

    The top has no vapour, so its row is what it returns of each mole of condensate.
    """
    for stage in range(len(state)):
        vapour = (0.0, 0.0, 0.0)
        for _ in range(0 if stage == 0 and tower.decanter_k else 50):
            temperature_k = state[stage, TEMPERATURE]
            vapour = _vapour_of(tower, row(state, stage), _warm_to(tower, temperature_k, work), work)
            excess = math.log(vapour[0] + vapour[1] + vapour[2])
            if abs(excess) < _NEARLY_BOILING:
                break
            state[stage, TEMPERATURE] = 1 / (1 / temperature_k + excess / _BOILING_SLOPE_K)
        found = vapour if stage else _reflux_of(tower, row(state, stage))
        for at in range(3):
            rising[stage, at] = found[at]


@routine
def _warm_to(tower: Tower, temperature_k: float, work: Floats) -> Triple:
    """Set `work` to a temperature, and give each vapour pressure there over the column's pressure."""
    set_temperature(tower.groups, temperature_k, work)
    terms, table = (1.0, 1 / temperature_k, math.log(temperature_k)), tower.vapour_pressure
    return (
        math.exp(dot(row(table, 0), terms) + table[0, 3] * temperature_k**2) / tower.pressure_pa,
        math.exp(dot(row(table, 1), terms) + table[1, 3] * temperature_k**2) / tower.pressure_pa,
        math.exp(dot(row(table, 2), terms) + table[2, 3] * temperature_k**2) / tower.pressure_pa,
    )


@routine
def _vapour_of(tower: Tower, liquid: Triple, pressures: Triple, work: Floats) -> Triple:
    """y over one liquid or two. Two are in equilibrium only at the tie lines' temperature, so both count."""
    overall = _normalised(liquid)
    share, organic, aqueous = split(tower.tie_lines, overall)
    activities = _products(organic, coefficients(tower.groups, organic, work))
    if 0 < share < 1:
        activities = blend(activities, _products(aqueous, coefficients(tower.groups, aqueous, work)), share)
    return _products(activities, pressures)


@routine
def _reflux_of(tower: Tower, condensate: Triple) -> Triple:
    """What returns to the column of each mole of condensate: a share of it, or its organic part."""
    if not tower.decanter_k:
        return blend((0.0, 0.0, 0.0), condensate, tower.reflux_share)
    share, organic, _ = split(tower.decanter_lines, _normalised(condensate))
    return blend(organic, (0.0, 0.0, 0.0), share)


@routine
def _normalised(fractions: Triple) -> Triple:
    total = fractions[0] + fractions[1] + fractions[2]
    return fractions[0] / total, fractions[1] / total, fractions[2] / total


@routine
def _products(one: Triple, other: Triple) -> Triple:
    return one[0] * other[0], one[1] * other[1], one[2] * other[2]
