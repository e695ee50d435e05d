"""How harm to people is counted."""

from typing import Literal

from ..text import mark
from .fields import Part, declare

CRITERIA_LABELS = {"uk": mark("United Kingdom"), "netherlands": mark("Netherlands")}


class People(Part):
    """Settings of the lethality models."""

    exposure_s: float = declare(
        "Exposure time",
        "How long a person is in a fire's heat before reaching shelter. Site methods: at most 20 s.",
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
    indoors_share: float = declare(
        "Share indoors",
        "Of a building's people, under the site methods: 0.93 by day, which is 0.44 of the time, else 0.99.",
        default=0.9636,
        low=0,
        high=1,
    )
    criteria: Literal["uk", "netherlands"] = declare("Criteria", default="uk")
