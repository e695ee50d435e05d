"""The search for a design, for a limited time: at once, or in the background."""

import math
import time
from collections.abc import Iterator

from ..background import Job
from ..study.train import Train
from .search import Trial, trials

USUAL_S = 15.0


def leaders(train: Train, seconds: float, seed: int = 1) -> Iterator[tuple[Trial | None, float]]:
    """After each trial, the cheapest design that keeps every limit, and the share of the time that is spent.

    The clock starts after the first, which may have to wait for the compiler.
    """
    best, began = None, None
    for trial in trials(train, seed):
        began = began or time.monotonic()
        if trial.total_usd_yr < (best.total_usd_yr if best else math.inf):
            best = trial
        spent = (time.monotonic() - began) / seconds
        yield best, min(spent, 1.0)
        if spent >= 1:
            return


class DesignJob(Job):
    """`best` is the cheapest design so far, of the `tried`."""

    def __init__(self, train: Train, seconds: float = USUAL_S, seed: int = 1) -> None:
        self.train, self.seconds, self.seed = train, seconds, seed
        self.best: Trial | None = None
        self.tried = 0
        super().__init__()

    def _search(self) -> None:
        for best, spent in leaders(self.train, self.seconds, self.seed):
            self.phase, self.best, self.progress, self.tried = "searching", best, spent, self.tried + 1
            if not self._is_wanted():
                return
