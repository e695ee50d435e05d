"""Process data by which designs are compared."""

from .fields import Part


class Column(Part):
    """A distillation column's size and duty."""


class Design(Part):
    """What a process design makes and consumes."""
