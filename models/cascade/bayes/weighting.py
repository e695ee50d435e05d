"""Likelihood weighting, for networks whose tables are too large to write down."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...arrays import Flags, Floats, Ints
from ..model import INTACT, CascadeModel, barrier_bits
from ..transition import next_states, starting_states
from .evidence import Observation, with_implied

_OBSERVED_BOOST = 0.3


@dataclass(frozen=True, eq=False)
class Histories:
    """Weighted accidents. `marginals` is [round, unit, state] and `error` their largest standard error."""

    primary: Ints
    states: Ints  # [round, sample, unit]
    weight: Floats
    marginals: Floats
    error: float


def weighted_histories(
    model: CascadeModel, prior: Floats, rounds: int, evidence: Sequence[Observation], samples: int, seed: int
) -> Histories | None:
    """Force each observed state and weigh the accident by its chance; None if no accident fits.

    Before the last observation, half the accidents fail units more readily than the model does, so that
    rare chains are met. Their weights take that back, and can at most double.
    """
    random, units = np.random.default_rng(seed), len(model.ids)
    observed = with_implied(evidence)
    last = max((seen.round for seen in evidence), default=0)
    fitting = prior.copy()
    for (unit, now), wanted in observed.items():
        if now == 0:
            fitting *= starting_states(model, np.arange(len(prior)))[:, unit] == wanted
    possible = np.flatnonzero(fitting)
    if not possible.size:
        return None
    # Half the samples follow the prior and half are spread evenly, so that rare primaries are ranked too.
    counts = 2 * np.ceil(samples / 4 * (fitting[possible] / fitting.sum() + 1 / len(possible))).astype(int)
    primary = possible.repeat(counts)
    weight, bold = (fitting[possible] / counts).repeat(counts), np.arange(len(primary)) % 2 == 1
    boost = np.full(units, 1 / (units + 1))
    boost[[seen.unit for seen in evidence]] = _OBSERVED_BOOST
    worked = np.zeros((len(primary), *model.barrier_works.shape), dtype=bool)
    if model.barrier_works.any():
        worked = random.random(worked.shape) < model.barrier_works

    states, bold_ratio = [starting_states(model, primary)], np.ones(len(primary))
    expected: dict[int, tuple[Ints, Floats]] = {}
    for now in range(1, rounds + 1):
        group, chance = _chances(model, primary, states[-1], worked)
        for unit in (unit for unit, when in observed if when == now):
            weight = weight * chance[observed[unit, now], group, unit]
            chance[:, :, unit] = (np.arange(len(chance)) == observed[unit, now])[:, None]
        if now >= last:
            expected[now] = group, chance
            states.append(_draw(chance, group, random))
            continue
        bolder = _boosted(chance, boost)
        states.append(_draw(np.concatenate([chance, bolder], axis=1), group + bold * chance.shape[1], random))
        ratio = bolder / np.maximum(chance, 1e-200)
        with np.errstate(over="ignore"):
            bold_ratio *= ratio[states[-1], group[:, None], np.arange(units)].prod(axis=1)
    weight = weight * 2 / (1 + bold_ratio)
    if not weight.sum() > 0:
        return None
    weight /= weight.sum()
    expected[0] = (
        primary,
        np.equal.outer(
            np.arange(len(model.state_names)), starting_states(model, np.arange(len(prior)))
        ).astype(float),
    )
    moments = [
        _moments(
            weight,
            *(
                expected.get(now)
                or (
                    np.arange(len(weight)),
                    np.equal.outer(np.arange(len(model.state_names)), state).astype(float),
                )
            ),
        )
        for now, state in enumerate(states)
    ]
    return Histories(
        primary,
        np.array(states),
        weight,
        np.array([mean for mean, _ in moments]),
        max(error for _, error in moments),
    )


def distinct_accidents(primary: Ints, per_unit: Ints) -> tuple[Ints, Ints]:
    """Group accidents with the same primary and row: the first of each group, and each accident's group."""
    # A random 64-bit hash of each row stands in for the row, because sorting whole rows is slow.
    factors = np.random.default_rng(0).integers(1 << 62, size=per_unit.shape[1] + 1)
    _, first, group = np.unique(
        per_unit @ factors[1:] + primary * factors[0], return_index=True, return_inverse=True
    )
    return first, group


def _chances(model: CascadeModel, primary: Ints, state: Ints, worked: Flags) -> tuple[Ints, Floats]:
    """Work each distinct situation out once: each accident's situation, and [next state, situation, unit]."""
    code = state + len(model.state_names) * barrier_bits(worked) if worked.any() else state
    first, group = distinct_accidents(primary, code)
    return group, next_states(model, primary[first], state[first], worked[first])


def _draw(chance: Floats, group: Ints, random: np.random.Generator) -> Ints:
    uniform = random.random((len(group), chance.shape[2]))
    state = np.zeros(uniform.shape, dtype=np.int8)
    for bound in chance[:-1].cumsum(axis=0):
        state += uniform >= bound[group]
    return state


def _boosted(chance: Floats, boost: Floats) -> Floats:
    fails = chance[1:].sum(axis=0)
    bolder = chance * np.where(fails > 1e-200, np.maximum(1, boost / np.maximum(fails, 1e-200)), 1)
    bolder[INTACT] = np.maximum(0, 1 - bolder[1:].sum(axis=0))
    return bolder


def _moments(weight: Floats, group: Ints, value: Floats) -> tuple[Floats, float]:
    """The weighted mean [unit, state], and its largest standard error."""
    total, squares = (np.bincount(group, power, value.shape[1]) for power in (weight, weight**2))
    mean = total @ value
    return np.minimum(mean.T, 1), float(np.sqrt((squares @ (value - mean[:, None]) ** 2).max()))
