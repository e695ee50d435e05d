"""The azeotropic train: a concentrator, an isooctane column, and a decanter that feeds them both."""

from collections.abc import Iterator

import numpy as np

from ..arrays import Floats
from ..study.train import SOURCE_ETHANOL_KG_H, Train, TrainDesign
from ..text import Message
from .column import NotConvergedError, OutOfReachError, Profile, Solver, Stream, Task
from .kernels.equations import Aim
from .specifications import LOST_SHARE, InfeasibleError, ethanol_column, feed_of, little_lost, task_of
from .substances import ETHANOL, SOLVENT, WATER, substances_with

ISOOCTANE_K, DECANTER_K = 298.15, 339.15
WATER_IN_BLEND = 13 / SOURCE_ETHANOL_KG_H  # by weight of the ethanol
# Beyond these multiples of the ethanol, a boil-up or a recycle is absurd.
_MOST_BOILUP, _MOST_RECYCLE = 25.0, 5.0
_USUAL_RECYCLE = (0.35, 0.2, 0.025)
_MOST_PASSES, _NUDGE, _LONGEST_STEP = 30, 1e-4, 0.5
# Of the recycle's growth in a pass: where Newton's method begins, where its slopes hold, and where it ends.
_NEAR, _VERY_NEAR, _CLOSED = 0.25, 3e-3, 1e-7


def azeotropic_columns(train: Train, design: TrainDesign) -> Iterator[Profile]:
    """The decanter's aqueous liquid returns to the first column, so the two are solved until it repeats.

    Plain passes follow the plant as it starts up, and show a recycle that runs away. Newton's method ends it.
    """
    loop, logs, slopes = _Loop(train, design), np.log(_USUAL_RECYCLE), None
    growth = loop.growth(logs)
    for _ in range(_MOST_PASSES):
        if (worst := np.abs(growth).max()) < _CLOSED:
            yield from loop.profiles
            return
        if np.exp(logs).sum() > _MOST_RECYCLE and growth[ETHANOL] > 0:
            reason = Message(
                "The recycle grows to over {times} times the ethanol fed. Give C1 more reflux, or C2 more "
                "stages.",
                times=_MOST_RECYCLE,
            )
            raise InfeasibleError(reason, 10)
        steps = [growth]
        if worst < _NEAR:
            if slopes is None or worst > _VERY_NEAR:
                slopes = np.array([loop.growth(logs + one) - growth for one in _NUDGE * np.eye(3)]).T / _NUDGE
            newton = np.linalg.lstsq(slopes, -growth)[0]
            newton /= max(1, np.abs(newton).max() / _LONGEST_STEP)
            # A step against the growth leads to a steady state that the plant would run away from.
            steps = [newton, newton / 3, growth / 2] if newton @ growth > 0 or worst < _VERY_NEAR else steps
        for step in steps:
            tried, growth = logs + step, loop.growth(logs + step)
            if np.abs(growth).max() < worst:
                break
            slopes = None
        logs = tried
    raise NotConvergedError


class _Loop:
    """The two columns. Each pass starts from the last."""

    def __init__(self, train: Train, design: TrainDesign) -> None:
        self.substances, self.feed, self.columns = (
            substances_with("isooctane"),
            feed_of(train),
            design.columns,
        )
        self.ethanol_kmol_h = self.feed.kmol_h[ETHANOL]
        self.isooctane = Stream(np.array([0, 0, design.solvent_ratio * self.ethanol_kmol_h]), ISOOCTANE_K)
        least_kept = 1 - (1 + _MOST_RECYCLE) * LOST_SHARE
        wet_share = min(WATER_IN_BLEND, (100 / train.purity_pct - 1) * least_kept)
        self.water_kmol_h = wet_share * train.ethanol_kg_h / self.substances.kg_kmol[WATER]
        self.solvers: tuple[Solver | None, Solver | None] = None, None
        self.profiles: tuple[Profile, ...] = ()

    def growth(self, logs: Floats) -> Floats:
        """ln(what the decanter returns / what was assumed), for a recycle of exp(logs) times the ethanol."""
        recycle, (first, second) = self.ethanol_kmol_h * np.exp(logs), self.solvers
        task = task_of(self.substances, self.columns[0], self.feed, Stream(recycle, DECANTER_K))
        if first is None or not first.follows(task, little_lost(task, first)):
            first = ethanol_column(task, (0.84, 0.14, 0.02))
        upstream = first.profile()
        task = task_of(
            self.substances, self.columns[1], upstream.drawn, self.isooctane, decanter_k=DECANTER_K
        )
        if second is None or not second.follows(task, second.flow_aim(WATER, self.water_kmol_h)):
            second = self._isooctane_column(task)
        self.solvers, self.profiles = (first, second), (upstream, second.profile())
        return np.log(np.maximum(self.profiles[1].drawn.kmol_h, 1e-12) / recycle)

    def _isooctane_column(self, task: Task) -> Solver:
        """It starts with the boil-up to lift its water as the ternary azeotrope, and warm the isooctane."""
        solver, fed = Solver(task), task.fed_kmol_h
        vapour = 7 * fed[WATER]
        solver.fill((0.47, 0.2, 0.33), DECANTER_K, vapour, min(vapour, fed.sum()) / 2)
        solver.settle(Aim((0.0, 0.0, 0.0), 1.0, (vapour + fed[SOLVENT] / 3) / solver.scale_kmol_h))
        try:
            solver.walk_to(solver.flow_aim(WATER, self.water_kmol_h), _MOST_BOILUP * self.ethanol_kmol_h)
        except OutOfReachError:
            reason = Message(
                "No reasonable heat dries the blend in C2. Give it more stages below its feed, or more "
                "isooctane."
            )
            raise InfeasibleError(reason, 20) from None
        return solver
