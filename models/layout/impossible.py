"""Say which limit makes a layout problem impossible."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..pipeline import analyze
from ..study.errors import StudyError
from ..study.study import Study
from ..text import Message
from .checker import Breach, breaches
from .problem import Problem

_SHOWN = 3


def check_possible(study: Study, problem: Problem, cost_only: bool) -> None:
    """Refuse, before any search, what plainly cannot be done."""
    if reasons := list(_reasons(study, problem, cost_only)):
        raise StudyError(*reasons[:_SHOWN])


def no_layout_found(nearest: Sequence[Breach]) -> StudyError:
    """The refusal after a search, with what its nearest miss still breaks."""
    advice = Message(
        "No layout was found that meets every limit. Enlarge the site, unlock units or ease these limits:"
    )
    return StudyError(advice, *(breach.message for breach in nearest[:_SHOWN]))


def _reasons(study: Study, problem: Problem, cost_only: bool) -> Iterator[Message]:
    sides = 2 * (problem.core + problem.radius[:, None])
    for unit, size in zip(study.units, sides, strict=True):
        if (np.sort(size) > np.sort(problem.site)).any():
            yield Message("{unit}, with its margin, is larger than the site.", unit=unit.id)
    ground_m2 = float((sides.prod(axis=1) * np.where(problem.radius > 0, np.pi / 4, 1)).sum())
    if ground_m2 > problem.site.prod():
        yield Message(
            "The units and their margins need {needed} m², and the site has {area} m².",
            needed=ground_m2,
            area=float(problem.site.prod()),
        )
    if problem.least.max(initial=0) > np.hypot(*problem.site):
        source, target = np.unravel_index(problem.least.argmax(), problem.least.shape)
        yield Message(
            "The cap on pair damage or the safety distance needs {needed} m between {source} and {target}, "
            "which is more than the site's diagonal.",
            needed=float(problem.least.max()),
            source=study.units[source].id,
            target=study.units[target].id,
        )
    locked = {unit.id for unit in study.units if unit.locked}
    for breach in breaches(analyze(study), cost_only) if locked else ():
        if locked.issuperset(breach.units):
            yield Message("Locked units break a limit: {breach}", breach=breach.message)
