"""One column, solved for a specification of its bottoms."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..study.properties import AIR_PRESSURE_PA
from .kernels.equations import (
    HEAT_SCALE_KJ_KMOL,
    LIQUID,
    TEMPERATURE,
    UNKNOWNS,
    VAPOUR,
    Aim,
    Tower,
)
from .kernels.newton import relax
from .kernels.two_liquids import tie_lines
from .kernels.unifac import WORK_ROWS, groups_with
from .substances import Substances

# Two liquids boil within a few kelvin of this, so one table of them serves every tray.
TWO_LIQUIDS_K = 342.0
_ONE_LIQUID = np.zeros((0, 2, 3))
_ROUGH, _EXACT = 1e-4, 1e-10
_DAMPING = 3.0
_MOST_STEPS = 1500


class NotConvergedError(Exception):
    """The solver found no answer, which does not show that there is none."""


class OutOfReachError(Exception):
    """The column misses its specification even with an absurd boil-up."""


@dataclass(frozen=True, eq=False)
class Stream:
    """A liquid."""

    kmol_h: Floats
    temperature_k: float


@dataclass(frozen=True, eq=False)
class Task:
    """What a column is given. Its top has a reflux ratio, which may be infinite, or else a decanter."""

    substances: Substances
    stages: int  # with the condenser or the decanter
    feeds: Sequence[tuple[int, Stream]]  # each with its stage, from 0
    reflux: float | None
    decanter_k: float = 0.0
    pressure_pa: float = AIR_PRESSURE_PA

    @property
    def fed_kmol_h(self) -> Floats:
        """[substance]"""
        return np.sum([stream.kmol_h for _, stream in self.feeds], axis=0)


@dataclass(frozen=True, eq=False)
class Profile:
    """A solved column, from the top down. The first liquid is all of the condensate, and `drawn` leaves."""

    task: Task
    liquid: Floats  # [stage, substance], by moles; two liquids are taken together
    vapour: Floats
    temperature_k: Floats
    liquid_kmol_h: Floats
    vapour_kmol_h: Floats
    drawn: Stream

    @property
    def bottoms(self) -> Stream:
        """What leaves the reboiler as a liquid."""
        return Stream(self.liquid_kmol_h[-1] * self.liquid[-1], float(self.temperature_k[-1]))

    @property
    def reboiler_kw(self) -> float:
        """The heat that closes the last stage's balance."""
        return self._rising_kw(-1) + self._falling_kw(-1) - self._falling_kw(-2)

    @property
    def condenser_kw(self) -> float:
        """The heat taken from the top vapour."""
        return self._rising_kw(1) - self._falling_kw(0)

    def _falling_kw(self, stage: int) -> float:
        kmol_s = self.liquid_kmol_h[stage] * self.liquid[stage] / 3600
        return self.task.substances.liquid_kj(kmol_s, self.temperature_k[stage])

    def _rising_kw(self, stage: int) -> float:
        kmol_s = self.vapour_kmol_h[stage] * self.vapour[stage] / 3600
        return self.task.substances.vapour_kj(kmol_s, self.temperature_k[stage])


class Solver:
    """A column on its way to a solution. Inside, flows are in units of `scale_kmol_h`."""

    def __init__(self, task: Task) -> None:
        self.scale_kmol_h, self.steps = float(task.fed_kmol_h.sum()), 0
        self.state = np.zeros((task.stages, UNKNOWNS))
        self._rising = np.zeros((task.stages, 3))
        self._space = (
            np.empty((task.stages, 3, UNKNOWNS, UNKNOWNS + 1)),
            np.empty((3, 4, 5)),
            np.empty((WORK_ROWS, 3)),
        )
        self._set_task(task)

    def _set_task(self, task: Task) -> None:
        substances, feeds = task.substances, np.zeros((task.stages, 4))
        for stage, stream in task.feeds:
            heat = substances.liquid_kj(stream.kmol_h, stream.temperature_k) / HEAT_SCALE_KJ_KMOL
            feeds[stage, :3] += stream.kmol_h / self.scale_kmol_h
            feeds[stage, 3] += heat / self.scale_kmol_h
        solvent = substances.names[-1]
        self.task = task
        self.tower = Tower(
            groups_with(solvent),
            substances.vapour_pressure,
            substances.liquid_heat,
            substances.vapour_heat,
            tie_lines(solvent, TWO_LIQUIDS_K) if solvent == "isooctane" else _ONE_LIQUID,
            tie_lines(solvent, task.decanter_k) if task.decanter_k else _ONE_LIQUID,
            feeds,
            float(task.pressure_pa),
            1 - 1 / (1 + (task.reflux or 0)),
            float(task.decanter_k),
        )

    def fill(self, top: Sequence[float], top_k: float, vapour_kmol_h: float, drawn_kmol_h: float) -> None:
        """Start full of the top product, diluted by the feeds on their way down."""
        state, vapour, drawn = self.state, vapour_kmol_h / self.scale_kmol_h, drawn_kmol_h / self.scale_kmol_h
        falling = self.tower.feeds[:, :3].cumsum(axis=0) + (vapour - drawn) * np.array(top)
        state[:, LIQUID] = falling.sum(axis=1)
        state[:, :3] = np.maximum(falling / state[:, LIQUID, None], 1e-12)
        state[:, TEMPERATURE], state[:, VAPOUR] = top_k, vapour
        state[0, LIQUID], state[0, VAPOUR] = vapour, 0
        state[-1, LIQUID] -= vapour

    def flow_aim(self, substance: int, kmol_h: float) -> Aim:
        """That the bottoms carry this much of one substance."""
        first, second, third = np.eye(3)[substance].tolist()
        return Aim((first, second, third), 1.0, float(kmol_h) / self.scale_kmol_h)

    def reach(self, aim: Aim) -> None:
        """Meet a specification that the state is already near."""
        self.settle(aim)
        self.walk_to(aim)

    def settle(self, aim: Aim) -> None:
        """Let the column run until it is nearly steady, with more hold-up if it is wild."""
        if not any(self._relax(aim, damping, _ROUGH, 150) for damping in (_DAMPING, 30.0, 300.0)):
            raise NotConvergedError

    def walk_to(self, aim: Aim, most_boilup_kmol_h: float = math.inf) -> None:
        """Bring the bottoms to their specification, in logarithmic steps as long as will converge."""
        stride = math.inf
        while self.steps < _MOST_STEPS and stride > 1e-3:
            bottom = self.state[-1]
            left = math.log(aim.value / (bottom[:3] @ aim.weights * bottom[LIQUID] ** aim.power))
            step = math.copysign(min(abs(left), stride), left)
            next_aim = aim._replace(value=aim.value * math.exp(step - left))
            if not self._relax(next_aim, _DAMPING, _EXACT if step == left else _ROUGH / 100, 40):
                stride = min(stride, max(abs(left), 0.01)) / 3
            elif step == left:
                return
            elif self.state[-1, VAPOUR] * self.scale_kmol_h > most_boilup_kmol_h and left < 0:
                raise OutOfReachError
            else:
                stride *= 1.5
        raise NotConvergedError

    def follows(self, task: Task, aim: Aim) -> bool:
        """Take slightly different feeds, and say whether the specification was met again."""
        self._set_task(task)
        return self._relax(aim, _DAMPING, _EXACT, 25)

    def profile(self) -> Profile:
        """The state as it stands."""
        state, scale = self.state, self.scale_kmol_h
        liquid, vapour = state[:, :3].copy(), self._rising.copy()
        drawn, vapour[0] = state[0, LIQUID] * scale * (liquid[0] - vapour[0]), 0
        return Profile(
            self.task,
            liquid,
            vapour,
            state[:, TEMPERATURE].copy(),
            scale * state[:, LIQUID],
            scale * state[:, VAPOUR],
            Stream(np.maximum(drawn, 0), float(state[0, TEMPERATURE])),
        )

    def _relax(self, aim: Aim, damping: float, tolerance: float, most_steps: int) -> bool:
        trial, rising = self.state.copy(), np.empty_like(self._rising)
        steps = relax(self.tower, aim, trial, damping, tolerance, most_steps, rising, *self._space)
        self.steps += most_steps if steps < 0 else steps
        if steps >= 0:
            self.state, self._rising = trial, rising
        return steps >= 0
