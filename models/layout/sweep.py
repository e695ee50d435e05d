"""The same plant laid out for owners of different nerve, which gives the frontier its points."""

from collections.abc import Callable, Iterator

from ..study.study import Study
from .offer import Scored, scored
from .optimize import Search
from .placement import layout_of, with_layout

AVERSION_FACTORS = (0.3, 0.1, 0.02, 0.0, 3.0, 15.0, 200.0)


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
