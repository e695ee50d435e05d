"""The air around the plant."""

from typing import Literal, Self

from pydantic import model_validator

from ..text import Message
from .errors import StudyError
from .fields import Part, declare

Stability = Literal["A", "B", "C", "D", "E", "F"]
_STABILITY = ("Stability class", "From A, a sunny day that mixes fast, to F, a calm night.")
_SHARE = ("Share of the time", "The shares are scaled to add up to 1.")


class WindClass(Part):
    """One speed and stability of a wind rose."""

    wind_m_s: float = declare("Wind speed", unit="m/s", low=0, high=30)
    stability: Stability = declare(*_STABILITY, default="D")
    share: float = declare(*_SHARE, low=0, high=100)


class WindDirection(Part):
    """A sector of a wind rose. It reaches half way to the next, and at most 45 degrees either side."""

    from_deg: float = declare("Wind from", "Clockwise from north.", unit="°", low=0, high=360)
    share: float = declare(*_SHARE, low=0, high=100)


class Weather(Part):
    """The methods as published take one wind. The site methods take the classes and directions."""

    temperature_k: float = declare("Air temperature", default=288.15, unit="K", low=220, high=330)
    humidity_pct: float = declare("Relative humidity", default=70, unit="%", low=1, high=100)
    wind_m_s: float = declare("Wind speed", "Zero means still air.", default=0, unit="m/s", low=0, high=30)
    stability: Stability = declare(*_STABILITY, default="D")
    classes: tuple[WindClass, ...] = declare(
        "Weather classes",
        factory=lambda: (WindClass(wind_m_s=5, share=0.8), WindClass(wind_m_s=1.5, stability="F", share=0.2)),
        shortest=1,
        longest=6,
    )
    directions: tuple[WindDirection, ...] = declare(
        "Wind directions", "With none, every direction is as likely.", default=(), longest=16
    )

    @property
    def occurring_classes(self) -> list[tuple[WindClass, float]]:
        """The classes that have a share of the time, with those shares scaled to add up to 1."""
        total = sum(one.share for one in self.classes)
        return [(one, one.share / total) for one in self.classes if one.share]

    @model_validator(mode="after")
    def _is_a_rose(self) -> Self:
        if any(rows and not any(row.share for row in rows) for rows in (self.classes, self.directions)):
            raise StudyError(Message("At least one share of the wind rose must be above 0."))
        if len({row.from_deg % 360 for row in self.directions}) < len(self.directions):
            raise StudyError(Message("Each wind direction may be listed once."))
        return self
