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
    collapse_lethality: float = declare(
        "Deaths in a collapse",
        "The share of the occupants who die when a blast brings their building down.",
        default=0.6,
        low=0,
        high=1,
    )
