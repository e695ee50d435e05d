"""The air around the plant."""

from typing import Literal

from .fields import Part, declare


class Weather(Part):
    """One weather for the whole study."""

    temperature_k: float = declare("Air temperature", default=288.15, unit="K", low=220, high=330)
    humidity_pct: float = declare("Relative humidity", default=70, unit="%", low=1, high=100)
    wind_m_s: float = declare("Wind speed", "Zero means still air.", default=0, unit="m/s", low=0, high=30)
    stability: Literal["A", "B", "C", "D", "E", "F"] = declare(
        "Stability class", "From A, a sunny day that mixes fast, to F, a calm night.", default="D"
    )
