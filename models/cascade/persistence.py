"""The chance that a fire burns on into the next round, from the fuzzy system."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..escalation.exposure import Exposure
from ..escalation.probits import Targets
from ..experts.mamdani import fuzzy_system
from ..study.study import Study
from ..study.units import MAX_PERSISTENCE


@dataclass(frozen=True, eq=False)
class Persistence:
    """Per unit: time score, escalation chance and fire fighting in %, and the chance that follows."""

    inputs_pct: Floats
    chance: Floats


def fire_fighting_pct(study: Study, judged: Mapping[str | None, float]) -> float:
    """The panel's answer if it is linked, else the slider."""
    question = study.panel.fire_fighting
    return 100 * judged[question] if question in judged else study.what_if.fire_fighting


def persistence_of(
    study: Study, exposure: Exposure, targets: Targets, judged: Mapping[str | None, float]
) -> Persistence:
    """Time score = 70 x (duration / time to failure of the most exposed neighbour) - 27, within 0 to 100."""
    inputs = np.zeros((len(study.units), 3))
    inputs[:, 2] = fire_fighting_pct(study, judged)
    for unit, row in enumerate(exposure.secondary_fire):
        if row >= 0:
            ratio = exposure.curves[row].duration_s / targets.time_to_failure_s(exposure.intensity[row]).min()
            inputs[unit, :2] = np.clip(70 * ratio - 27, 0, 100), 100 * exposure.probability[row].max()
    fuzzy = np.minimum(fuzzy_system(study, "persistence").evaluate(inputs) / 100, MAX_PERSISTENCE)
    chance = [
        value if unit.persistence is None else unit.persistence
        for unit, value in zip(study.units, fuzzy, strict=True)
    ]
    return Persistence(inputs, np.array(chance, dtype=float))
