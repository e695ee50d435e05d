"""What both trains are held to, after Aviles Martinez (2018). Every duty follows from these."""

from dataclasses import dataclass

import numpy as np

from ..study.train import Stages, Train, TrainKind
from ..text import Message
from .column import Solver, Stream, Task
from .kernels.equations import Aim
from .substances import ETHANOL, WATER, Substances, substances_with

SOLVENTS: dict[TrainKind, str] = {"extractive": "glycerol", "azeotropic": "isooctane"}
FEED_K = 303.15
LOST_SHARE = 5e-4  # of the ethanol that a column is fed, in its bottoms
_FIRST_DRAW = 0.9


@dataclass(frozen=True)
class Fault:
    """Why a design has no cost. `size` is how far it is from working, so that a search can approach."""

    reason: Message
    size: float
    is_shown_infeasible: bool = True


class InfeasibleError(Exception):
    """A design is shown not to work before all of it is solved."""

    def __init__(self, reason: Message, size: float) -> None:
        self.fault = Fault(reason, size)


def feed_of(train: Train) -> Stream:
    """Ethanol and water."""
    kg_h = train.ethanol_kg_h * np.array([1, 100 / train.feed_pct - 1, 0])
    return Stream(kg_h / substances_with(SOLVENTS[train.kind]).kg_kmol, FEED_K)


def task_of(substances: Substances, column: Stages, feed: Stream, side: Stream | None, **more: float) -> Task:
    """A column of a design, with its feeds."""
    top = 1 - column.first_tray  # a condenser is stage 1, and a decanter has no number
    feeds = [(top + column.feed_stage, feed)]
    if side:
        feeds.append((top + (column.side_stage or column.feed_stage), side))
    return Task(substances, top + column.stages + 1, feeds, column.reflux, **more)


def little_lost(task: Task, solver: Solver) -> Aim:
    """The specification of a column that takes its ethanol overhead."""
    return solver.flow_aim(ETHANOL, LOST_SHARE * task.fed_kmol_h[ETHANOL])


def ethanol_column(task: Task, top: tuple[float, float, float]) -> Solver:
    """Solve such a column, from a guess at its distillate.

    It starts with too small a draw, since at the exact split the solver stalls.
    """
    solver, fed = Solver(task), task.fed_kmol_h
    drawn = _FIRST_DRAW * min(fed[ETHANOL] / top[ETHANOL], fed[ETHANOL] + fed[WATER])
    solver.fill(top, 352, (1 + (task.reflux or 0)) * drawn, drawn)
    solver.settle(Aim((1.0, 1.0, 1.0), 1.0, 1 - drawn / solver.scale_kmol_h))
    solver.walk_to(little_lost(task, solver))
    return solver
