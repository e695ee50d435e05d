"""A series of measurements, its score and its target."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ...text import number, percent, t
from ..check import Evidence
from .predictions import Pair
from .rows import Row

# A prediction of nothing at all must still give a finite score.
_WORST_RATIO = 1e6


@dataclass(frozen=True)
class Target:
    """At least this FAC2 with the bias within a factor, or else every point within a share of its value."""

    fac2: float = 0.0
    bias_within: float = np.inf
    each_within: float = np.inf

    def __str__(self) -> str:
        if np.isfinite(self.each_within):
            return t("each within {share}", share=percent(self.each_within))
        return t("FAC2 {fac2}, bias within {bias}", fac2=number(self.fac2), bias=number(self.bias_within))


@dataclass(frozen=True)
class Series:
    """`title` and `note` are marked English. `only` is a column, and how it begins in this series' rows."""

    name: str
    title: str
    file: str
    compare: Callable[[Row], Pair | None]
    credit: str
    note: str
    only: tuple[str, str] | None = None
    target: Target | None = None
    evidence: Evidence = "measurement"

    def holds(self, row: Row) -> bool:
        """Whether a row of its file belongs to it."""
        return not self.only or row.text(self.only[0]).casefold().startswith(self.only[1].casefold())


@dataclass(frozen=True)
class Score:
    """With r predicted over measured: the share of r from 0.5 to 2, exp(mean ln r), exp(mean (ln r)^2),
    and the largest |r - 1|.
    """

    series: Series
    points: int
    fac2: float
    bias: float
    scatter: float
    worst_deviation: float

    @property
    def missed(self) -> bool:
        """Whether it has a target and falls short of it."""
        target = self.series.target
        return target is not None and not (
            self.fac2 >= target.fac2
            and max(self.bias, 1 / self.bias) <= target.bias_within
            and self.worst_deviation <= target.each_within
        )


def score_of(series: Series, pairs: Sequence[Pair]) -> Score:
    """The score of (measured, predicted) pairs."""
    measured, predicted = np.array(pairs).T
    ratio = np.clip(predicted / measured, 1 / _WORST_RATIO, _WORST_RATIO)
    return Score(
        series,
        len(ratio),
        float(np.mean((ratio >= 0.5) & (ratio <= 2))),
        float(np.exp(np.mean(np.log(ratio)))),
        float(np.exp(np.mean(np.log(ratio) ** 2))),
        float(np.abs(ratio - 1).max()),
    )
