"""Published networks that add their parents' weights. They are shown for comparison and feed nothing."""

from collections.abc import Mapping
from functools import cache

import numpy as np

from ...arrays import Floats
from ...caching import stage
from ...resources import read_json, read_table
from ...study.errors import StudyError
from ...text import Message, mark
from .network import Network, Node, exact_marginals

STATES = (mark("accident"), mark("safe"))


def published_names() -> list[str]:
    """The name of each published network."""
    return list(read_json("published", "networks.json"))


@cache
def published_network(name: str) -> Network:
    """P(accident) = min(1, the sum of the weights of the parents in accident), plus AND and OR nodes."""
    spec = read_json("published", "networks.json")[name]
    weights: dict[str, dict[str, float]] = {}
    for row in read_table("published", spec["weights"]):
        weights.setdefault(row["node"], {})[row["parent"]] = float(row["weight"])
    nodes = {}
    for node, parents in weights.items():
        if "" in parents:
            nodes[node] = _binary(node, (), np.array(parents[""]))
        else:
            nodes[node] = _binary(
                node, tuple(parents), np.minimum(1, _in_accident(len(parents)) @ list(parents.values()))
            )
    for node, (logic, *inputs) in spec["gates"].items():
        cases = _in_accident(len(inputs))
        nodes[node] = _binary(
            node, tuple(inputs), cases.min(axis=-1) if logic == "and" else cases.max(axis=-1)
        )
    return Network(tuple(tuple(nodes[node] for node in names) for names in spec["slices"]))


def infer_published(name: str, evidence: Mapping[str, str]) -> dict[str, float]:
    """Each node's chance of an accident, given the states of some."""
    known = [node.name for node in published_network(name).nodes]
    for node, state in evidence.items():
        for value, choices in ((node, known), (state, STATES)):
            if value not in choices:
                raise StudyError(
                    Message("“{value}” is not one of {choices}.", value=value, choices=", ".join(choices))
                )
    return dict(_infer(name, tuple(sorted(evidence.items()))))


@stage()
def _infer(name: str, evidence: tuple[tuple[str, str], ...]) -> dict[str, float]:
    return {
        node: float(chance[0])
        for node, chance in exact_marginals(published_network(name), dict(evidence)).items()
    }


def _in_accident(parents: int) -> Floats:
    return 1.0 - np.moveaxis(np.indices((2,) * parents), 0, -1)


def _binary(name: str, parents: tuple[str, ...], accident: Floats) -> Node:
    return Node(name, STATES, parents, np.array([accident, 1 - accident]))
