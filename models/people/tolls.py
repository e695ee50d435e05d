"""Deaths in one accident, and in a year."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..cascade.accidents import Z_95
from ..frequency.scenario import Scenario


@dataclass(frozen=True, eq=False)
class Deaths:
    """Expected deaths a year, and half the 95 % interval of their sampling error."""

    per_yr: float
    margin_per_yr: float
    without_domino_per_yr: float
    by_scenario: Floats
    by_unit: Floats  # where they die


@dataclass(frozen=True, eq=False)
class Tolls:
    """The mean deaths in one accident of each scenario. They hold no frequency.

    `earlier` has a row for each entry of each scenario's `preceded_by`: what that adds if it came first.
    """

    alone: Floats
    added: Floats  # by domino effects
    by_unit: Floats  # [scenario, unit], of both
    variance: Floats  # of the sampling
    earlier: "Tolls | None" = None

    def with_earlier(self, scenarios: Sequence[Scenario]) -> "Tolls":
        """With the deaths in what comes first, as often as it does in these scenarios."""
        if self.earlier is None:
            return self
        rows = [at for at, one in enumerate(scenarios) for _ in one.preceded_by]
        shares = np.array([share for one in scenarios for _, share in one.preceded_by])
        alone, added, by_unit = self.alone.copy(), self.added.copy(), self.by_unit.copy()
        np.add.at(alone, rows, shares * self.earlier.alone)
        np.add.at(added, rows, shares * self.earlier.added)
        np.add.at(by_unit, rows, shares[:, None] * self.earlier.by_unit)
        return Tolls(alone, added, by_unit, self.variance)

    def yearly(self, scenarios: Sequence[Scenario]) -> Deaths:
        """At the frequencies of these scenarios."""
        if self.earlier is not None:
            return self.with_earlier(scenarios).yearly(scenarios)
        per_yr = np.array([one.frequency_per_yr for one in scenarios], dtype=float)
        by_scenario = per_yr * (self.alone + self.added)
        without_domino = float((per_yr * self.alone).sum())
        margin = Z_95 * math.sqrt(per_yr**2 @ self.variance)
        return Deaths(float(by_scenario.sum()), margin, without_domino, by_scenario, per_yr @ self.by_unit)
