"""Sliders whose yearly figures would mislead."""

from collections.abc import Iterator

import numpy as np

from ..pipeline import Analysis, analyze
from ..study.doubts import NEARER_TO_PEOPLE, doubts, yearly_doubts
from ..study.settings import WhatIf
from ..text import NEGLIGIBLE_PER_YR, Message

_TELLING = 0.01


def slider_doubts(analysis: Analysis) -> Iterator[Message]:
    """Those that the study alone shows, and those that only its results do."""
    yield from yearly_doubts(analysis.study)
    what_if = analysis.study.what_if
    if _ignition_seems_to_protect(analysis):
        yield (
            Message(
                "Expected deaths far away fall only because more leaks ignite at once, and form no cloud. To "
                "judge ignition control, change late ignition alone, in the event tree."
            )
            if what_if.ignition > 1
            else Message(
                "Expected deaths far away rise only because fewer leaks ignite at once, and more form a "
                "cloud. To judge ignition control, change late ignition alone, in the event tree."
            )
        )
    if _crowding_seems_to_protect(analysis) and NEARER_TO_PEOPLE not in doubts(
        analysis.study, analysis.plant
    ):
        yield (
            NEARER_TO_PEOPLE
            if what_if.spacing > 1
            else Message("The neighbours stay put, so less spacing draws units away from them.")
        )


def _ignition_seems_to_protect(analysis: Analysis) -> bool:
    """Whether the deaths, of everyone or of the neighbours, move against the slider."""
    factor = analysis.study.what_if.ignition
    if factor == 1 or analysis.deaths is None:
        return False
    old, new = _deaths(analyze(analysis.study.with_what_if(ignition=1))), _deaths(analysis)
    return bool(_is_telling(np.sign(factor - 1) * (old - new), old).any())


def _crowding_seems_to_protect(analysis: Analysis) -> bool:
    """Whether the neighbours' deaths turn the total against the slider."""
    study, factor = analysis.study, analysis.study.what_if.spacing
    if factor == 1 or not analysis.neighbour_deaths_per_yr:
        return False
    # With the other sliders at rest, a whole room shares these two analyses.
    at_rest = study.without_what_if(*WhatIf.model_fields)
    old, new = (_deaths(analyze(at_rest.with_what_if(spacing=one))) for one in (1, factor))
    return bool(_is_telling(np.sign(factor - 1) * (new - old), old).all())


def _deaths(analysis: Analysis) -> np.ndarray:
    """A year's, of everyone and of the neighbours."""
    assert analysis.deaths is not None
    return np.array([analysis.deaths.by_unit.sum(), analysis.neighbour_deaths_per_yr])


def _is_telling(rise: np.ndarray, old: np.ndarray) -> np.ndarray:
    return rise > np.maximum(_TELLING * old, NEGLIGIBLE_PER_YR)
