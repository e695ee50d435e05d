"""The extractive train: a concentrator, a glycerol column, and a vacuum column that dries the glycerol."""

import math
from collections.abc import Iterator

import numpy as np

from ..study.properties import AIR_PRESSURE_PA
from ..study.train import Train, TrainDesign
from ..text import Message
from .column import Profile, Solver, Stream, Task
from .kernels.equations import LIQUID, TEMPERATURE, VAPOUR, Aim
from .specifications import InfeasibleError, ethanol_column, feed_of, task_of
from .substances import ETHANOL, WATER, substances_with

GLYCEROL_K = 303.15
VACUUM_PA = 0.0205 * AIR_PRESSURE_PA
WATER_IN_GLYCEROL = 1e-4  # by moles
# Where the two ends of the vacuum column boil, and what boils a kilomole at the bottom.
_TOP_K, _BOTTOM_K, _BOILS_KJ_KMOL = 290.5, 448.24, 75e3


def extractive_columns(train: Train, design: TrainDesign) -> Iterator[Profile]:
    """The glycerol returns at its specification, with what was lost made up, so no loop needs closing."""
    substances, feed, (first, second, third) = substances_with("glycerol"), feed_of(train), design.columns
    solver = ethanol_column(task_of(substances, first, feed, None), (0.84, 0.16, 0))
    passed = design.passed_water_pct / 100 * train.ethanol_kg_h / substances.kg_kmol[WATER]
    if solver.profile().drawn.kmol_h[WATER] < passed:
        solver.reach(solver.flow_aim(WATER, feed.kmol_h[WATER] - passed))
    yield (concentrator := solver.profile())

    returned = np.array([0, WATER_IN_GLYCEROL, 1 - WATER_IN_GLYCEROL])
    glycerol = Stream(design.solvent_ratio * feed.kmol_h[ETHANOL] * returned, GLYCEROL_K)
    yield (
        drier := ethanol_column(
            task_of(substances, second, concentrator.drawn, glycerol), (1, 0, 0)
        ).profile()
    )
    yield _recovery_column(task_of(substances, third, drier.bottoms, None, pressure_pa=VACUUM_PA))


def _recovery_column(task: Task) -> Profile:
    """Its two ends are known, so the heat balance shows at once whether the feed is too hot for it."""
    (stage, feed), fed, substances = task.feeds[0], task.fed_kmol_h, task.substances
    light, condensings = fed * (1, 1, 0), 1 + (task.reflux or 0)
    condensed = condensings * (substances.vapour_kj(light, _TOP_K) - substances.liquid_kj(light, _TOP_K))
    leaving = substances.liquid_kj(light, _TOP_K) + substances.liquid_kj(fed - light, _BOTTOM_K)
    surplus = substances.liquid_kj(fed, feed.temperature_k) - leaving
    if surplus > condensed:
        reason = Message(
            "The feed of C3 brings more heat than its condenser takes, so its reboiler would have to cool. "
            "Give C3 more reflux, or use less solvent."
        )
        raise InfeasibleError(reason, 1 + math.log(surplus / condensed))
    solver = Solver(task)
    solver.fill((0, 1, 0), _TOP_K, condensings * light.sum(), light.sum())
    # Below the feed there is hot, nearly dry glycerol, and little vapour but the reboiler's own.
    state = solver.state
    state[stage:, : TEMPERATURE + 1], state[stage + 1 :, VAPOUR] = (1e-8, 1e-3, 1 - 1e-3, 440), 2e-3
    state[-1, :3] = 1e-9, WATER_IN_GLYCEROL, 1 - WATER_IN_GLYCEROL
    state[-1, VAPOUR] = (condensed - surplus) / _BOILS_KJ_KMOL / solver.scale_kmol_h
    state[stage:-1, LIQUID] = state[-1, LIQUID] + state[stage + 1 :, VAPOUR]
    solver.reach(Aim((0.0, 1.0, 0.0), 0.0, WATER_IN_GLYCEROL))
    return solver.profile()
