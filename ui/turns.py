"""Have visitors' runs take turns.

Python runs one thread at a time, and threads that compete spend much of their time handing over. In a full
room that slows every run, so more of them overlap, and the wait grows without end. One by one they keep up.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

# The next run waits this long for each one under way, and then starts regardless. So one long run holds
# nobody up, and many cannot pile up.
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
        self._under_way: dict[int, _Turn] = {}  # by thread

    @contextmanager
    def take(self) -> Iterator[None]:
        """Wait for those who came earlier."""
        mine = _Turn()
        with self._lock:
            before, self._last = self._last, mine
        if before:
            before.begun.wait()
            before.ended.wait(self._longest_s * len(self._under_way))
        self._under_way[threading.get_ident()] = mine
        mine.begun.set()
        try:
            yield
        finally:
            self.give_up()

    def give_up(self) -> None:
        """End this thread's turn, if it has one. Work that is known to be long goes on beside the queue."""
        if mine := self._under_way.pop(threading.get_ident(), None):
            mine.ended.set()


RUNS = Turns()
