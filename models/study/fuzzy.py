"""The rules of the two fuzzy systems."""

from .fields import Part


class FuzzyRules(Part):
    """Rules for fire persistence and for the accident probability factor."""
