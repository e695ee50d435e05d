"""Does paying more for a train buy less risk?"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

from ..study.fields import declaration
from ..study.study import Study
from ..study.train import FEWEST_STAGES, MOST_STAGES, Stages, TrainDesign
from ..text import percent, t
from .assessment import assess

_HEIGHTS, _REFLUXES, _GLYCEROLS = (0.5, 0.7, 1, 1.3), (0.75, 1, 1.4), (0.6, 1, 1.5)
# A smaller gain is lost in what is assumed of the leaks, and so is one that takes far more money.
_LEAST_GAIN, _MOST_EXTRA_FOR_GAIN = 0.15, 4.0


@dataclass(frozen=True)
class Point:
    """A design that works."""

    design: TrainDesign
    total_usd_yr: float
    risk_index_m_yr: float


def point_of(study: Study, design: TrainDesign) -> Point | None:
    """None for a design with a fault."""
    found = assess(study, design)
    return Point(design, found.costs.total_usd_yr, sum(found.risks_m_yr)) if found.costs else None


def points_around(study: Study, design: TrainDesign) -> list[Point]:
    """The design with shorter and taller columns, and less and more reflux and glycerol, where that works."""
    return [point for one in dict.fromkeys(_variations(design)) if (point := point_of(study, one))]


def verdict(points: list[Point]) -> str:
    """What paying more than for the cheapest of them can buy."""
    if len(points) < 3:
        return t("Too few designs near this one work to show a trade-off. Search for one that does.")
    cheapest = min(points, key=lambda one: one.total_usd_yr)
    usual_m_yr = cheapest.risk_index_m_yr or math.inf
    offers = [
        (
            (cheapest.risk_index_m_yr - one.risk_index_m_yr) / usual_m_yr,
            one.total_usd_yr / cheapest.total_usd_yr - 1,
        )
        for one in points
    ]
    worthwhile = [
        (gain, extra) for gain, extra in offers if gain >= max(_LEAST_GAIN, extra / _MOST_EXTRA_FOR_GAIN)
    ]
    gain, extra = max(worthwhile or offers)
    if gain < 0.005:
        return t(
            "There is no trade-off: of {count} designs near this one, the cheapest is the safest too.",
            count=len(points),
        )
    figures = {"count": len(points), "gain": percent(gain), "extra": percent(extra)}
    if not worthwhile:
        return t(
            "The trade-off is flat: of {count} designs near this one, the safest has only {gain} less risk "
            "than the cheapest, and costs {extra} more.",
            **figures,
        )
    return t(
        "Of {count} designs near this one, one has {gain} less risk than the cheapest, and costs {extra} "
        "more.",
        **figures,
    )


def _variations(design: TrainDesign) -> Iterator[TrainDesign]:
    for height, reflux, solvent in product(
        _HEIGHTS, _REFLUXES, _GLYCEROLS if design.kind == "extractive" else (1,)
    ):
        columns = [
            column.resized(min(max(round(height * column.stages), FEWEST_STAGES), MOST_STAGES)).replace(
                reflux=column.reflux and _scaled(Stages, "reflux", column.reflux, reflux)
            )
            for column in design.columns
        ]
        yield design.replace(
            columns=columns,
            solvent_ratio=_scaled(TrainDesign, "solvent_ratio", design.solvent_ratio, solvent),
        )


def _scaled(part: type[Stages | TrainDesign], name: str, value: float, factor: float) -> float:
    field = declaration(part, name)
    return value if factor == 1 else min(max(round(value * factor, 2), field.low or 0), field.high or value)
