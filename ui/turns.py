"""Have visitors' runs take turns.

Python runs one thread at a time, and threads that compete spend much of their time handing over. In a full
room that slows every run, so more of them overlap, and the wait grows without end. One by one they keep up.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

# A long run, such as a report or a large site, holds up the next for no longer than this.
LONGEST_TURN_S = 0.4


@dataclass(frozen=True)
class _Turn:
    begun: threading.Event = field(default_factory=threading.Event)
    ended: threading.Event = field(default_factory=threading.Event)


class Turns:
    """First come, first served."""

    def __init__(self, longest_s: float = LONGEST_TURN_S) -> None:
        self._longest_s, self._lock = longest_s, threading.Lock()
        self._last: _Turn | None = None

    @contextmanager
    def take(self) -> Iterator[None]:
        """Wait for those who came earlier."""
        mine = _Turn()
        with self._lock:
            before, self._last = self._last, mine
        if before:
            before.begun.wait()
            before.ended.wait(self._longest_s)
        mine.begun.set()
        try:
            yield
        finally:
            mine.ended.set()


RUNS = Turns()
