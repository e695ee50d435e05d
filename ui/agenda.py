"""Put off a callback's work until its run has its turn. Streamlit calls callbacks before that.

By then every other callback has been called, so the work also sees a choice that came with the click.
"""

import threading
from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st


class Agenda:
    """A session's actions that have yet to end. A run that is stopped still finishes the one in hand."""

    def __init__(self) -> None:
        self.actions: list[Callable[[], object]] = []
        self._working = threading.Lock()

    def work_off(self) -> None:
        """Do them in order, each once."""
        while self.actions:
            with self._working:
                if not self.actions:
                    return
                try:
                    self.actions[0]()
                finally:
                    del self.actions[0]


def later(action: Callable[..., object], is_quick: bool = False) -> Callable[..., None]:
    """A callback whose work waits for the run's turn. One that `is_quick` waits only behind earlier ones."""

    def callback(*arguments: Any) -> None:
        if (waiting := current().actions) or not is_quick:
            waiting.append(partial(action, *arguments))
        else:
            action(*arguments)

    return callback


def current() -> Agenda:
    """This session's."""
    agenda: Agenda = st.session_state.setdefault("agenda", Agenda())
    return agenda
