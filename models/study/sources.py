"""How much escapes in a release."""

from .fields import Part, declare


class Source(Part):
    """A release's size: a known rate, a hole, or a mass let go at once."""

    rate_kg_s: float | None = declare("Release rate", default=None, unit="kg/s", above=0, high=1e5)
    hole_diameter_m: float | None = declare("Hole diameter", default=None, unit="m", above=0, high=5)
    mass_kg: float | None = declare(
        "Released mass", "For a release all at once.", default=None, unit="kg", above=0, high=1e9
    )
