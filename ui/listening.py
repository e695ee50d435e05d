"""Make sure that what was typed is acted on, and nothing else.

Streamlit calls a widget's callback once. If the visitor's next action stops that run in the middle of the
callback, the change is never reported again. So each text field and table is listened to here, and a run
begins by catching up with any whose content has not been dealt with.

The browser also sends every field's text with every action. While answers are on their way, that text may be
one that the server has since replaced, and it would pass for an edit. So a text that a field held a moment
ago is ignored. `fields.js` stamps what is really typed, which makes it new even if it reads the same.
"""

import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, NamedTuple

import streamlit as st

from .assets import asset

_STAMPS = dict.fromkeys(range(0x2060, 0x2064))
_ON_ITS_WAY_S = 60


class _Listener(NamedTuple):
    """`held` has a field's earlier texts, each with the moment at which it was last shown."""

    known: Any
    commit: Callable[[Any], object]
    held: Mapping[str, float]

    def is_news(self, content: Any) -> bool:
        return bool(content != self.known and not (self.held and content in _recent(self.held)))


def listen(key: str, known: Any, commit: Callable[[Any], object]) -> None:
    """Hand the content of the widget with this key to `commit`, once it is no longer `known`."""
    _listeners()[key] = _Listener(known, commit, {})


def show_text(name: str, text: str, commit: Callable[[str], object]) -> str:
    """Have a text field show `text`, and hand what is typed in it to `commit`. Gives the field's key."""
    key = f"typed {name}"
    reported, earlier = st.session_state.get(key), _listeners().get(key)
    held = _recent(earlier.held if earlier else {})
    held |= dict.fromkeys({text, reported or text, earlier.known if earlier else text}, time.monotonic())
    _listeners()[key] = _Listener(text, lambda typed: commit(typed.translate(_STAMPS)), held)
    if reported != text:
        st.session_state[key] = text
    return key


def catch_up() -> None:
    """Deal with every change that is waiting."""
    listeners, waiting = _listeners(), st.session_state.setdefault("waiting changes", {})
    for key, listener in list(listeners.items()):
        if listener.is_news(content := st.session_state.get(key, listener.known)):
            # Noted first, since the widget is gone if it is a change of page that stops this run.
            waiting[key], listeners[key] = (content, listener.commit), listener._replace(known=content)
    for key, (content, commit) in list(waiting.items()):
        commit(content)
        waiting.pop(key, None)


@contextmanager
def throughout() -> Iterator[None]:
    """Around a whole run: catch up first, and at the end stop listening to what was not drawn."""
    catch_up()
    listeners = _listeners()
    before = dict(listeners)
    yield
    for key, listener in before.items():
        if listeners.get(key) is listener:
            del listeners[key]


def guard_keys() -> None:
    """Have the browser hold back the keys that a table is not ready for, and stamp what is typed."""
    st.components.v2.component("knockon_keys", js=asset("fields.js") + asset("keys.js"))(key="keys")


def _recent(held: Mapping[str, float]) -> dict[str, float]:
    return {text: shown for text, shown in held.items() if time.monotonic() - shown < _ON_ITS_WAY_S}


def _listeners() -> dict[str, _Listener]:
    listeners: dict[str, _Listener] = st.session_state.setdefault("listeners", {})
    return listeners
