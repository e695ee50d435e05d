"""Unroll a study's cascade model into a Bayesian network."""

import math
from collections.abc import Sequence

import numpy as np

from ...arrays import Floats
from ..model import ALL_STATES, BARRIERS, INTACT, CascadeModel
from ..transition import next_states, starting_states
from .network import Network, Node

PRIMARY = "Primary accident"
MAX_ROUNDS = 10


def unit_node(unit_id: str, round_number: int) -> str:
    """The name of a unit's node, such as TK-22@2."""
    return f"{unit_id}@{round_number}"


def level_node(round_number: int) -> str:
    """The auxiliary node that counts the rounds so far in which a further unit has failed."""
    return f"Domino level by round {round_number}"


def table_rows(model: CascadeModel) -> int:
    """How many combinations of parents a unit's table has: it grows exponentially with the units."""
    return (
        len(model.primaries.source) * _slice_states(model) * 2 ** int(np.count_nonzero(model.barrier_works))
    )


def elimination_cells(model: CascadeModel, rounds: int) -> int:
    """An upper estimate of the largest table that exact inference builds: two slices at once."""
    return table_rows(model) * max(_slice_states(model), len(model.ids) * (rounds + 1))


def unrolled_network(
    model: CascadeModel, prior: Floats, rounds: int, labels: Sequence[str] | None = None
) -> Network:
    """Roots for the primary and the barriers, then one slice per round with its auxiliary nodes."""
    units = range(len(model.ids))
    states = [model.states_of(unit) for unit in units]
    names = [tuple(ALL_STATES[state] for state in possible) for possible in states]
    fitted = np.argwhere(model.barrier_works)
    primary = Node(PRIMARY, tuple(labels or map(str, range(len(prior)))), (), prior)
    barriers = tuple(
        Node(f"{model.ids[unit]} {BARRIERS[kind]}", ("fails", "works"), (), np.array([1 - works, works]))
        for (unit, kind), works in zip(fitted, model.barrier_works[tuple(fitted.T)].tolist(), strict=True)
    )

    shape = (len(prior), *(2 for _ in fitted), *map(len, states))
    case = np.indices(shape, dtype=np.int16).reshape(len(shape), -1)
    state = np.stack([np.array(states[unit])[case[1 + len(fitted) + unit]] for unit in units], axis=1)
    worked = np.zeros((*state.shape, len(BARRIERS)), dtype=bool)
    worked[:, fitted[:, 0], fitted[:, 1]] = case[1 : 1 + len(fitted)].T
    chance = next_states(model, case[0], state, worked)

    start = starting_states(model, np.arange(len(prior)))
    first = [
        Node(
            unit_node(model.ids[unit], 0),
            names[unit],
            (PRIMARY,),
            np.equal.outer(states[unit], start[:, unit]).astype(float),
        )
        for unit in units
    ]
    slices: list[tuple[Node, ...]] = [(primary, *barriers), tuple(first)]
    for now in range(1, rounds + 1):
        parents = (
            PRIMARY,
            *(node.name for node in barriers),
            *(unit_node(name, now - 1) for name in model.ids),
        )
        nodes = [
            _pruned(
                unit_node(model.ids[unit], now),
                names[unit],
                parents,
                chance[states[unit], :, unit].reshape(-1, *shape),
            )
            for unit in units
        ]
        slices += [tuple(nodes), _auxiliary_nodes(nodes, now)]
    return Network(tuple(slices))


def _slice_states(model: CascadeModel) -> int:
    return math.prod(len(model.states_of(unit)) for unit in range(len(model.ids)))


def _pruned(name: str, states: tuple[str, ...], parents: tuple[str, ...], table: Floats) -> Node:
    """The node without the parents that make no difference to it."""
    for axis in range(len(parents), 0, -1):
        if (table == table.take([0], axis=axis)).all():
            table, parents = np.asarray(table.take(0, axis=axis)), parents[: axis - 1] + parents[axis:]
    return Node(name, states, parents, table)


def _auxiliary_nodes(nodes: Sequence[Node], now: int) -> tuple[Node, Node]:
    """The number of failed units, and the domino level, which rises whenever that number does."""
    counts = np.arange(len(nodes) + 1)
    failed = (np.indices([len(node.states) for node in nodes]) != INTACT).sum(axis=0)
    count = Node(
        f"Units failed by round {now}",
        tuple(map(str, counts)),
        tuple(node.name for node in nodes),
        np.equal.outer(counts, failed).astype(float),
    )
    if now == 1:
        parents: tuple[str, ...] = (count.name,)
        level = (counts > 1).astype(int)
    else:
        parents = (level_node(now - 1), f"Units failed by round {now - 1}", count.name)
        level = np.arange(now)[:, None, None] + (counts > counts[:, None])
    levels = np.arange(now + 1)
    return count, Node(
        level_node(now), tuple(map(str, levels)), parents, np.equal.outer(levels, level).astype(float)
    )
