"""Fault trees: how a release comes about."""

from .fields import Part, identifier


class FaultTree(Part):
    """Gates and basic events that give a release its frequency."""

    id: str = identifier("Fault tree")
