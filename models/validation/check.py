"""A comparison of Knockon's own functions with figures from outside."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..resources import read_table

# A reproduction fits nothing. A calibration was fitted to the figures that it is compared with. A
# disagreement is a published figure that we hold to be wrong, or cannot derive; its tolerance bounds
# the known gap.
Category = Literal["reproduction", "calibration", "disagreement"]
# What agreeing would prove. A reproduction is an example if it is independent, and else a source's own case.
Evidence = Literal["measurement", "example", "calibration", "source_case", "disagreement"]


@dataclass(frozen=True, eq=False)
class Points:
    """Published beside computed. `rounding` is half the last printed digit, where that matters.

    A calibration may give what Knockon computes `unfitted`, with its own inputs.
    """

    labels: Sequence[str]
    published: ArrayLike
    computed: ArrayLike
    rounding: ArrayLike = 0.0
    unfitted: ArrayLike | None = None


@dataclass(frozen=True)
class Check:
    """`title`, `topic` and `note` are marked English; `share` is how many points must be in tolerance.

    `independent` figures are a textbook's or another program's, and belong to no bundled case.
    """

    name: str
    title: str
    topic: str
    source: str
    category: Category
    compare: Callable[[], Points]
    tolerance: float
    relative: bool = True
    share: float = 1.0
    unit: str = ""
    note: str = ""
    independent: bool = False

    @property
    def evidence(self) -> Evidence:
        """The heading that it is counted under."""
        if self.category == "reproduction":
            return "example" if self.independent else "source_case"
        return self.category

    def run(self) -> "Outcome":
        """Recompute the published table now."""
        points = self.compare()
        published = np.asarray(points.published, dtype=float)
        computed = np.asarray(points.computed, dtype=float)
        gap = np.abs(computed - published)
        deviation = gap / np.maximum(np.abs(published), 1e-300) if self.relative else gap
        within = (deviation <= self.tolerance) | (gap <= np.asarray(points.rounding))
        passed = bool(within.size and np.isfinite(computed).all() and within.mean() >= self.share)
        return Outcome(
            self,
            tuple(points.labels),
            published,
            computed,
            deviation,
            float(within.mean()),
            passed,
            bool((within & (deviation > self.tolerance)).any()),
            points.unfitted,
        )


@dataclass(frozen=True, eq=False)
class Outcome:
    """What a check found."""

    check: Check
    labels: tuple[str, ...]
    published: Floats
    computed: Floats
    deviation: Floats
    share_within: float
    passed: bool
    needs_rounding: bool
    unfitted: ArrayLike | None = None

    @property
    def worst_deviation(self) -> float:
        """The largest deviation of any point."""
        return float(self.deviation.max())


@dataclass(frozen=True)
class Misprint:
    """An error in a source, and what Knockon does about it. Both texts are marked English."""

    source: str
    problem: str
    remedy: str


def published_rows(name: str) -> list[dict[str, str]]:
    """A table from `data/published`."""
    return read_table("published", name)


def column(rows: Sequence[dict[str, str]], name: str) -> Floats:
    """One column of such a table, as numbers."""
    return np.array([float(row[name]) for row in rows])
