"""A layout search in the background. The thread writes to this object and a page reads it."""

import logging
import threading
import time
from typing import Literal

from cachetools import LRUCache

from ..study.errors import StudyError
from ..study.study import Study
from ..text import Message
from .offer import Scored, scored
from .placement import Layout

ABANDONED_AFTER_S = 5.0
Phase = Literal["waiting", "searching", "frontier", "done"]
_SHOW_EVERY_S = 0.6
_FRONTIER_POINT_S = 0.25
# More searches than cores would starve every visitor's pages.
_CORES = threading.Semaphore(2)
# A room that opens one link needs one search, not thirty.
_FINISHED: LRUCache[tuple[Study, float], "LayoutJob"] = LRUCache(8)
_FINISHED_LOCK = threading.Lock()


class LayoutJob:
    """It ends when it is done, when it is stopped, or when nobody has asked after it for a while."""

    def __init__(
        self,
        study: Study,
        seconds: float = 3.0,
        start: Layout | None = None,
        method: Literal["annealing", "evolution"] = "annealing",
        seed: int = 1,
        baseline: Study | None = None,
    ) -> None:
        self.study, self.seconds, self.start, self.method, self.seed = study, seconds, start, method, seed
        self.baseline = baseline or study  # whose deaths no layout may exceed
        self.note: Message | None = None
        self.phase: Phase = "waiting"
        self.progress = 0.0
        self.best: Scored | None = None
        self.alternatives: list[Scored] = []
        self.history: list[tuple[float, float]] = []
        self.error: StudyError | None = None
        self._stopped = False
        self._seen = time.monotonic()
        self._thread = threading.Thread(target=self._work, name="layout search", daemon=True)
        self._thread.start()

    def keep_alive(self) -> None:
        """Say that the visitor is still there."""
        self._seen = time.monotonic()

    def stop(self) -> None:
        """End the search with the best so far."""
        self._stopped = True

    def wait(self, seconds: float) -> bool:
        """Whether the job ends within this time."""
        self._thread.join(seconds)
        return self.phase == "done"

    def _is_wanted(self) -> bool:
        self._stopped |= time.monotonic() - self._seen > ABANDONED_AFTER_S
        return not self._stopped

    def _work(self) -> None:
        try:
            while self._is_wanted() and not self._reuse():
                if _CORES.acquire(timeout=0.1):
                    try:
                        self._search()
                    finally:
                        _CORES.release()
                    break
        except StudyError as error:
            self.error = error if self._is_wanted() else None
        except Exception:
            logging.getLogger(__name__).exception("The layout search failed")
            self.error = StudyError(Message("The search failed. The study is unchanged."))
        self.phase = "done"

    @property
    def _is_standard(self) -> bool:
        return (
            self.start is None
            and self.method == "annealing"
            and self.seed == 1
            and self.baseline == self.study
        )

    def _reuse(self) -> bool:
        with _FINISHED_LOCK:
            earlier = _FINISHED.get((self.study, self.seconds)) if self._is_standard else None
        if earlier:
            self.best, self.alternatives, self.history = earlier.best, earlier.alternatives, earlier.history
            self.note = earlier.note
        return earlier is not None

    def _search(self) -> None:
        # numba and Pyomo take seconds to load, so no page may import them.
        from .optimize import Search, warm_up
        from .sweep import AVERSION_FACTORS, sweep

        warm_up()
        search = Search(self.study, start=self.start, baseline=self.baseline)
        self.history, self.phase, began = search.history, "searching", time.monotonic()
        to_beat, next_show = search.start_objective_usd(), began + 0.15

        def goes_on() -> bool:
            nonlocal to_beat, next_show
            self.progress = min(1.0, (time.monotonic() - began) / self.seconds)
            if (
                time.monotonic() > next_show
                and search.history
                and search.history[-1][1] < 0.999 * to_beat
                and (leader := search.leader())
            ):
                to_beat, self.best = search.history[-1][1], scored(leader)
                next_show = time.monotonic() + _SHOW_EVERY_S
            return self._is_wanted()

        search.run(self.seconds, self.seed, self.method, goes_on=goes_on)
        found = search.result()
        self.best, self.note = found.after, found.note
        self.alternatives, self.phase, self.progress = [self.best], "frontier", 0.0
        for layout in sweep(self.best.study, _FRONTIER_POINT_S, self._is_wanted, self.baseline):
            self.alternatives = [*self.alternatives, layout]
            self.progress = len(self.alternatives) / (1 + len(AVERSION_FACTORS))
        if self._is_standard and self._is_wanted():
            with _FINISHED_LOCK:
                _FINISHED[self.study, self.seconds] = self
