"""The same plant laid out for owners of different nerve, which gives the frontier its points."""

from collections.abc import Callable, Iterator

from ..study.study import Study
from .offer import Scored, scored
from .optimize import Search
from .placement import layout_of, with_layout

AVERSION_FACTORS = (0.3, 0.1, 0.02, 0.0, 3.0, 15.0, 200.0)


def sweep(
    study: Study,
    seconds_each: float,
    goes_on: Callable[[], bool] = lambda: True,
    baseline: Study | None = None,
) -> Iterator[Scored]:
    """A layout for each risk aversion, scored at the study's own, unless it raises the baseline's deaths."""
    own = baseline or study
    ceiling = scored(own).expected_deaths_per_yr
    for factor in AVERSION_FACTORS:
        rules = study.layout.model_copy(update={"risk_aversion": (study.layout.risk_aversion or 1) * factor})
        if not goes_on():
            return
        reference = None if ceiling is None else own.model_copy(update={"layout": rules})
        search = Search(study.model_copy(update={"layout": rules}), baseline=reference)
        search.run(seconds_each, goes_on=goes_on)
        if goes_on() and (found := search.leader()):
            point = scored(with_layout(study, layout_of(found)))
            if (point.expected_deaths_per_yr or 0) <= (ceiling or 0):
                yield point
