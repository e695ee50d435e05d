"""Rerun a visitor's page when their room has news for them.

A hundred phones that asked every second would keep the server busy with asking. Streamlit has no public way
to start a run from outside, so this borrows the one that it uses when a source file changes. If a later
version renames that, pages ask on a timer instead.
"""

import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

News = Callable[[], object]
_LOOK_EVERY_S, _QUIET_S = 0.02, 0.2
# The room is rung a few at a time, so that the presenter's next click does not wait behind all of it.
_RUNS_AT_ONCE = 3
_BORROWED = ("_event_loop", "_client_state", "_scriptrunner")
_TIMER_S, _TIMER_WITHOUT_BELL_S = 60, 3


@dataclass(eq=False)
class _Listener:
    session: Any
    news: News
    seen: object
    is_first: bool
    since: float = field(default_factory=time.monotonic)


_LISTENERS: dict[str, _Listener] = {}


def listen(news: News, seen: object, is_first: bool = False) -> None:
    """End a run: it is repeated once `news()` is no longer `seen`. One that `is_first` never queues."""
    session = _session()
    if session is not None:
        _LISTENERS[session.id] = _Listener(session, news, seen, is_first)
        _start()

    # A browser that has a timer also asks for a run when it reconnects, as a phone does on waking.
    @st.fragment(run_every=_TIMER_WITHOUT_BELL_S if session is None else _TIMER_S)
    def look() -> None:
        context = get_script_run_ctx()
        if context and context.fragment_ids_this_run and news() != seen:
            st.rerun()

    look()


def stop_listening() -> None:
    """For a visitor who is in no room."""
    if context := get_script_run_ctx():
        _LISTENERS.pop(context.session_id, None)


def _session() -> Any:
    """None without a server, or if Streamlit has changed."""
    context = get_script_run_ctx()
    find = getattr(runtime.get_instance(), "get_app_session", None) if runtime.exists() else None
    session = find(context.session_id) if find and context else None
    return session if all(name in getattr(session, "__dict__", ()) for name in _BORROWED) else None


@cache
def _start() -> None:
    threading.Thread(target=_ring_for_ever, name="bell", daemon=True).start()


def _ring_for_ever() -> None:
    running: list[_Listener] = []
    while True:
        time.sleep(_LOOK_EVERY_S if running else 5 * _LOOK_EVERY_S)
        running = [one for one in running if one.session._scriptrunner]
        # Whoever has waited longest comes first.
        for one in sorted(_due(), key=lambda one: one.since):
            if one.is_first or len(running) < _RUNS_AT_ONCE:
                running.append(one)
                one.session._event_loop.call_soon_threadsafe(_rerun, one.session)


def _due() -> Iterator[_Listener]:
    for name, one in _LISTENERS.copy().items():
        if not runtime.get_instance().is_active_session(name):
            _LISTENERS.pop(name, None)
        elif (
            not one.session._scriptrunner
            and time.monotonic() - one.since > _QUIET_S
            and one.news() != one.seen
        ):
            yield one


def _rerun(session: Any) -> None:
    # A run that is under way may hold a click, which stopping it would lose.
    # The new run listens again at its end, so one that fails is not repeated for ever.
    if session._scriptrunner is None and _LISTENERS.pop(session.id, None) is not None:
        session.request_rerun(session._client_state)
