"""Observations of units, and plain reasons why some cannot be true."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from ...study.errors import StudyError
from ...text import Message
from ..model import ALL_STATES, BURNING, EXPLODING, INTACT, OUT, SPILLING, CascadeModel
from .unrolled import MAX_ROUNDS

_ORDER = (INTACT, EXPLODING, BURNING, SPILLING, OUT)


@dataclass(frozen=True, order=True)
class Observation:
    """A unit, by its index, seen in a state in one round."""

    unit: int
    round: int
    state: int


def parse_observation(model: CascadeModel, node: str, state: str) -> Observation:
    """Read a node such as TK-22@2 and a state such as burning."""
    unit, _, when = node.rpartition("@")
    if unit not in model.ids or when not in map(str, range(MAX_ROUNDS + 1)):
        raise StudyError(
            Message(
                "“{node}” is no node. Write a unit and a round from 0 to {limit}, such as {example}.",
                node=node,
                limit=MAX_ROUNDS,
                example=f"{model.ids[0] if model.ids else 'T1'}@2",
            )
        )
    if state not in model.state_names:
        raise StudyError(
            Message("“{value}” is not one of {choices}.", value=state, choices=", ".join(model.state_names))
        )
    return Observation(model.ids.index(unit), int(when), ALL_STATES.index(state))


def check_evidence(model: CascadeModel, evidence: Sequence[Observation]) -> None:
    """Refuse evidence that breaks a rule of the model, and say which."""
    if problems := list(_contradictions(model, sorted(set(evidence)))):
        raise StudyError(*problems)


def with_implied(evidence: Sequence[Observation]) -> dict[tuple[int, int], int]:
    """(unit, round) to state. A unit that is intact or just exploding was intact in every earlier round."""
    implied = {
        (seen.unit, before): INTACT
        for seen in evidence
        if seen.state in (INTACT, EXPLODING)
        for before in range(seen.round)
    }
    return implied | {(seen.unit, seen.round): seen.state for seen in evidence}


def _contradictions(model: CascadeModel, evidence: Sequence[Observation]) -> Iterable[Message]:
    for seen in evidence:
        unit, state = model.ids[seen.unit], Message(ALL_STATES[seen.state])
        starts = model.primaries.state[model.primaries.source == seen.unit]
        if seen.state not in model.states_of(seen.unit):
            yield Message(
                "{unit} can never be {state}: it has no accident of that kind.", unit=unit, state=state
            )
        elif seen.round == 0 and seen.state not in (INTACT, *starts):
            yield Message("No primary accident leaves {unit} {state} in round 0.", unit=unit, state=state)
    if len({seen.unit for seen in evidence if seen.round == 0 and seen.state != INTACT}) > 1:
        yield Message("Only one unit has an accident in round 0: the one where it starts.")
    for early, late in pairwise(evidence):
        backwards = (
            _ORDER.index(late.state) < _ORDER.index(early.state) or early.state == late.state == EXPLODING
        )
        if early.unit == late.unit and (backwards or early.round == late.round):
            yield Message(
                "{unit} cannot be {first} in round {early} and {second} in round {late}.",
                unit=model.ids[early.unit],
                first=Message(ALL_STATES[early.state]),
                early=early.round,
                second=Message(ALL_STATES[late.state]),
                late=late.round,
            )
