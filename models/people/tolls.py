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

    def yearly(self, scenarios: Sequence[Scenario]) -> Deaths:
        """At the frequencies of these scenarios. Whoever dies only of an earlier one counts under that."""
        per_yr = np.array([one.frequency_per_yr for one in scenarios], dtype=float)
        by_scenario, by_unit = per_yr * (self.alone + self.added), per_yr @ self.by_unit
        without_domino = float((per_yr * self.alone).sum())
        if more := self.earlier:
            rows = [at for one in scenarios for at, _ in one.preceded_by]
            often = np.array(
                [one.frequency_per_yr * share for one in scenarios for _, share in one.preceded_by]
            )
            np.add.at(by_scenario, rows, often * (more.alone + more.added))
            by_unit += often @ more.by_unit
            without_domino += float(often @ more.alone)
        margin = Z_95 * math.sqrt(per_yr**2 @ self.variance)
        return Deaths(float(by_scenario.sum()), margin, without_domino, by_scenario, by_unit)
