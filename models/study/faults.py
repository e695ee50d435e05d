"""Fault trees: how a release comes about."""

from collections import Counter
from graphlib import CycleError, TopologicalSorter
from typing import Literal, Self

from pydantic import model_validator

from ..text import Message
from .errors import StudyError
from .fields import Part, declare, identifier

MAX_REPEATED_EVENTS = 14


class BasicEvent(Part):
    """A failure with a fixed or an uncertain probability."""

    id: str = identifier("Event")
    distribution: Literal["fixed", "beta", "lognormal"] = declare("Distribution", default="fixed")
    probability: float = declare("Probability", "Per demand, for a fixed event.", default=0, low=0, high=1)
    first: float = declare(
        "First parameter", "Alpha of a beta, or mu of a lognormal.", default=1, low=-100, high=1e9
    )
    second: float = declare(
        "Second parameter", "Beta of a beta, or sigma of a lognormal.", default=1, above=0, high=1e9
    )
    count: float = declare("Count", "Pieces, or metres of pipe.", default=1, low=0, high=1e5)

    @model_validator(mode="after")
    def _parameters_fit(self) -> Self:
        if self.distribution == "beta" and self.first <= 0:
            raise StudyError(Message("Both parameters of a beta distribution must be above 0."))
        if self.distribution == "lognormal" and (self.first > 0 or self.second > 10):
            raise StudyError(
                Message("A lognormal probability needs mu of at most 0 and sigma of at most 10.")
            )
        return self


class Gate(Part):
    """AND or OR of events and other gates."""

    id: str = identifier("Gate")
    logic: Literal["and", "or"] = declare("Logic")
    inputs: tuple[str, ...] = declare("Inputs", "The events and gates that feed it.", shortest=1, longest=20)


class FaultTree(Part):
    """Gates and basic events that give a release its frequency. The first gate is the top event."""

    id: str = identifier("Fault tree")
    demands_per_yr: float = declare(
        "Demands a year",
        "How often the top event could happen; 1 for yearly probabilities.",
        default=1,
        unit="1/yr",
        low=0,
        high=1e8,
    )
    gates: tuple[Gate, ...] = declare("Gates", shortest=1, longest=50)
    events: tuple[BasicEvent, ...] = declare("Basic events", shortest=1, longest=100)

    @model_validator(mode="after")
    def _is_a_tree(self) -> Self:
        names = Counter([gate.id for gate in self.gates] + [event.id for event in self.events])
        problems = [
            Message("“{id}” is used {times} times; each needs its own id.", id=name, times=times)
            for name, times in names.items()
            if times > 1
        ] + [
            Message("Gate “{gate}” has an input “{name}” that is no event or gate.", gate=gate.id, name=name)
            for gate in self.gates
            for name in gate.inputs
            if name not in names
        ]
        if problems:
            raise StudyError(*problems)
        try:
            repeated = self.repeated_events()
        except CycleError as cycle:
            raise StudyError(
                Message("These gates feed each other in a cycle: {gates}.", gates=" → ".join(cycle.args[1]))
            ) from None
        if len(repeated) > MAX_REPEATED_EVENTS:
            raise StudyError(
                Message("At most {limit} events may appear more than once.", limit=MAX_REPEATED_EVENTS)
            )
        return self

    def gates_bottom_up(self) -> list[Gate]:
        """Every gate, after the gates that feed it."""
        gates = {gate.id: gate for gate in self.gates}
        order = TopologicalSorter({gate.id: gate.inputs for gate in self.gates}).static_order()
        return [gates[name] for name in order if name in gates]

    def repeated_events(self) -> list[str]:
        """The events that reach the top by more than one path."""
        paths = Counter({self.gates[0].id: 1})
        for gate in reversed(self.gates_bottom_up()):
            for name in gate.inputs:
                paths[name] += paths[gate.id]
        return [event.id for event in self.events if paths[event.id] > 1]
