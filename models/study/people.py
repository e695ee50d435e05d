"""How harm to people is counted."""

from .fields import Part, declare


class People(Part):
    """Settings of the lethality models."""

    exposure_s: float = declare(
        "Exposure time",
        "How long a person stays in a fire's heat before reaching shelter.",
        default=30,
        unit="s",
        above=0,
        high=3600,
    )
