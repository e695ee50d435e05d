"""The trade between capital and risk: the same plant laid out by owners of different nerve."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from ..study.study import Study
from .offer import Scored, scored
from .optimize import Search
from .placement import layout_of, with_layout

AVERSION_FACTORS = (0.3, 0.1, 0.02, 0.0, 3.0, 15.0, 200.0)


@dataclass(frozen=True, eq=False)
class Frontier:
    """Layouts from the cheapest to the safest. None is beaten by another on both capital and risk."""

    points: tuple[Scored, ...]
    balanced: int


def sweep(study: Study, seconds_each: float, goes_on: Callable[[], bool] = lambda: True) -> Iterator[Scored]:
    """A layout for each risk aversion, scored at the study's own."""
    for factor in AVERSION_FACTORS:
        rules = study.layout.model_copy(update={"risk_aversion": (study.layout.risk_aversion or 1) * factor})
        if not goes_on():
            return
        search = Search(study.model_copy(update={"layout": rules}))
        search.run(seconds_each, goes_on=goes_on)
        if goes_on() and (found := search.leader()):
            yield scored(with_layout(study, layout_of(found)))


def frontier_of(layouts: Sequence[Scored]) -> Frontier:
    """The balanced layout has the least total cost at the study's risk weight."""
    points: list[Scored] = []
    for one in sorted(layouts, key=lambda one: (one.costs.capital_usd, one.expected_annual_loss_usd)):
        if not points or one.expected_annual_loss_usd < points[-1].expected_annual_loss_usd:
            points.append(one)
    return Frontier(tuple(points), min(range(len(points)), key=lambda at: points[at].total_usd))
