"""The Dow Fire and Explosion Index form of one unit."""

from .fields import Part


class DowForm(Part):
    """Penalties and credits. An empty field is worked out from the unit's substance and inventory."""
