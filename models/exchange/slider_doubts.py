"""Sliders whose yearly figures would mislead."""

from collections.abc import Iterator

import numpy as np

from ..pipeline import Analysis, analyze
from ..study.doubts import yearly_doubts
from ..text import NEGLIGIBLE_PER_YR, Message

_TELLING = 0.01


def slider_doubts(analysis: Analysis) -> Iterator[Message]:
    """Those that the study alone shows, and those that only its results do."""
    yield from yearly_doubts(analysis.study)
    if not _ignition_seems_to_protect(analysis):
        return
    if analysis.study.what_if.ignition > 1:
        yield Message(
            "Fewer people die far away only because more leaks ignite at once, and form no cloud. To judge "
            "ignition control, change late ignition alone, in the event tree."
        )
    else:
        yield Message(
            "More people die far away only because fewer leaks ignite at once, and more form a cloud. To "
            "judge ignition control, change late ignition alone, in the event tree."
        )


def _ignition_seems_to_protect(analysis: Analysis) -> bool:
    """Whether the deaths, of everyone or of the neighbours, move against the slider."""
    factor = analysis.study.what_if.ignition
    if factor == 1 or analysis.deaths is None:
        return False
    usual = analyze(analysis.study.with_what_if(ignition=1)).deaths
    assert usual is not None
    groups = np.array([np.ones_like(analysis.plant.is_own), ~analysis.plant.is_own])
    old, new = groups @ usual.by_unit, groups @ analysis.deaths.by_unit
    against = np.sign(factor - 1) * (old - new)
    return bool((against > np.maximum(_TELLING * old, NEGLIGIBLE_PER_YR)).any())
