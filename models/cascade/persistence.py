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
from .model import rows_or_zeros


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
    flux = rows_or_zeros(exposure.intensity, exposure.secondary_fire)
    if exposure.sequel_blows:
        flux = exposure.sequel_blows[0].flux_w_m2
    fires = [sequel.fire.fire if sequel.fire else None for sequel in exposure.sequels]
    for unit, fire in enumerate(fires):
        if fire:
            ratio = fire.curve.duration_s / targets.time_to_failure_s(flux[unit]).min()
            inputs[unit, :2] = np.clip(70 * ratio - 27, 0, 100), 100 * targets.fire_chance(flux[unit]).max()
    fuzzy = np.minimum(fuzzy_system(study, "persistence").evaluate(inputs) / 100, MAX_PERSISTENCE)
    if study.methods.is_site:
        # A unit that bursts has nothing left to burn, and the fire of its leak is counted once.
        fuzzy *= [fire is not None for fire in fires]
    chance = [
        value if unit.persistence is None else unit.persistence
        for unit, value in zip(study.units, fuzzy, strict=True)
    ]
    return Persistence(inputs, np.array(chance, dtype=float))
