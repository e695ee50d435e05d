"""The HAZOP worksheet."""

from .fields import Part, declare


class HazopRow(Part):
    """One deviation of one unit."""

    unit: str = declare("Unit", refers="units")
