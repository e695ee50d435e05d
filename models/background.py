"""A search in the background. Its thread writes to an object, and a page reads that."""

import logging
import threading
import time
from abc import ABC, abstractmethod

from .study.errors import StudyError
from .text import Message

THREAD_NAME = "search"
ABANDONED_AFTER_S = 5.0
# More searches than cores would starve every visitor's pages.
_CORES = threading.Semaphore(2)


class Job(ABC):
    """It ends when it is done, when it is stopped, or when nobody has asked after it for a while.

    It starts at once, so a subclass sets its own fields first.
    """

    def __init__(self, patience_s: float = ABANDONED_AFTER_S) -> None:
        self.phase: str = "waiting"
        self.progress = 0.0
        self.error: StudyError | None = None
        self._stopped, self._patience_s = False, patience_s
        self._seen = time.monotonic()
        self._thread = threading.Thread(target=self._work, name=THREAD_NAME, daemon=True)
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

    @abstractmethod
    def _search(self) -> None:
        """Do the work, for as long as `_is_wanted`."""

    def _reuse(self) -> bool:
        """Take over the results of an earlier job, if there is one like this."""
        return False

    def _is_wanted(self) -> bool:
        self._stopped |= time.monotonic() - self._seen > self._patience_s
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
            logging.getLogger(__name__).exception("The search failed")
            self.error = StudyError(Message("The search failed. The study is unchanged."))
        self.phase = "done"
