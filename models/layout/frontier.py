"""The trade between capital and risk."""

from collections.abc import Sequence
from dataclasses import dataclass

from .offer import Scored


@dataclass(frozen=True, eq=False)
class Frontier:
    """Layouts from the cheapest to the safest. None is beaten by another on both capital and risk."""

    points: tuple[Scored, ...]
    balanced: int


def frontier_of(layouts: Sequence[Scored]) -> Frontier:
    """The balanced layout has the least total cost at the study's risk weight."""
    points: list[Scored] = []
    for one in sorted(layouts, key=lambda one: (one.costs.capital_usd, one.expected_annual_loss_usd)):
        if not points or one.expected_annual_loss_usd < points[-1].expected_annual_loss_usd:
            points.append(one)
    return Frontier(tuple(points), min(range(len(points)), key=lambda at: points[at].total_usd))
