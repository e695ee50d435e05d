"""The trade between capital and risk."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .offer import Scored


@dataclass(frozen=True, eq=False)
class Frontier:
    """Layouts from the cheapest to the safest. None is beaten by another on both capital and risk."""

    points: tuple[Scored, ...]
    balanced: int


def frontier_of(layouts: Sequence[Scored]) -> Frontier:
    """The balanced layout is the knee: the nearest to the cheapest's cost with the safest's risk."""
    points: list[Scored] = []
    for one in sorted(layouts, key=lambda one: (one.costs.capital_usd, one.expected_annual_loss_usd)):
        if not points or one.expected_annual_loss_usd < points[-1].expected_annual_loss_usd:
            points.append(one)
    figures = np.array([(one.costs.capital_usd, one.expected_annual_loss_usd) for one in points])
    scaled = (figures - figures.min(axis=0)) / np.maximum(np.ptp(figures, axis=0), 1e-300)
    return Frontier(tuple(points), int(np.linalg.norm(scaled, axis=1).argmin()))
