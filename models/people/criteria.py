"""National criteria of tolerable risk, and where a study stands against them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..study.units import Unit
from ..text import mark
from .harm import Societal

ACCEPTABLE, REDUCE, INTOLERABLE = range(3)


@dataclass(frozen=True)
class Criteria:
    """Limits a year. The societal one is `at_one_death` / N ** `slope`, from `fewest` deaths on."""

    bands: tuple[str, str, str]
    public_per_yr: float
    worker_per_yr: float | None
    acceptable_per_yr: float
    at_one_death: float
    slope: float
    fewest: int
    acceptable_share: float  # of the societal limit
    neighbours_only: bool

    def limit_per_yr(self, deaths: Floats) -> Floats:
        """The line on the F-N chart."""
        return self.at_one_death / deaths**self.slope

    def individual_limit(self, unit: Unit) -> float | None:
        """The most that is tolerated at a unit; None where these criteria set no limit."""
        return self.public_per_yr if unit.off_site else self.worker_per_yr

    def individual_band(self, unit: Unit, risk_per_yr: float) -> int | None:
        """Where a unit's individual risk falls; None where these criteria do not judge it."""
        limit = self.individual_limit(unit)
        if limit is None:
            return None
        return (
            INTOLERABLE
            if risk_per_yr > limit
            else REDUCE
            if risk_per_yr > self.acceptable_per_yr
            else ACCEPTABLE
        )

    def over_the_limit(self, units: Sequence[Unit], risks_per_yr: Mapping[int, float]) -> dict[str, float]:
        """The occupied units whose individual risk is intolerable, by id. The risks are by unit's index."""
        return {
            units[at].id: risk
            for at, risk in risks_per_yr.items()
            if units[at].occupants and self.individual_band(units[at], risk) == INTOLERABLE
        }

    def nearest_point(self, curve: Societal | None) -> tuple[float, float, float] | None:
        """Deaths and frequency where the F-N curve is highest against the line, and the ratio to it."""
        if curve is None or not (curve.deaths >= self.fewest).any():
            return None
        ratio = curve.frequency_per_yr / self.limit_per_yr(curve.deaths) * (curve.deaths >= self.fewest)
        worst = int(np.argmax(ratio))
        return float(curve.deaths[worst]), float(curve.frequency_per_yr[worst]), float(ratio[worst])

    def societal_band(self, curve: Societal | None) -> int:
        """Where the F-N curve falls."""
        ratio = (self.nearest_point(curve) or (0, 0, 0))[2]
        return INTOLERABLE if ratio > 1 else REDUCE if ratio > self.acceptable_share else ACCEPTABLE


CRITERIA = {
    # The HSE's point of 50 deaths at 2e-4 a year. The slope and the lower line are unconfirmed.
    "uk": Criteria(
        (mark("Broadly acceptable"), mark("Reduce if practicable"), mark("Intolerable")),
        1e-4, 1e-3, 1e-6, 1e-2, 1, 1, 0.01, False,
    ),
    # The Bevi decree, in force until 2024. It protects people beyond the fence, and has no middle band.
    "netherlands": Criteria(
        (mark("Within the limit"), mark("Within the limit"), mark("Above the limit")),
        1e-6, None, 1e-6, 1e-3, 2, 10, 1.0, True,
    ),
}  # fmt: skip
