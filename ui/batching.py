"""Send a slider's whole result to the browser at once.

The browser lays the page out again for every handful of elements that arrives, which costs more than the
analysis does. Streamlit has no public way to hold elements back, so this borrows its outgoing queue. If a
later version renames that, pages still work and only repaint more slowly.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

_WANTED = "send at once"


def request() -> None:
    """Ask for this from a callback. Other runs stream as usual, so that progress bars move."""
    st.session_state[_WANTED] = True


@contextmanager
def if_requested() -> Iterator[None]:
    """Hold back what is drawn inside, and send it at the end."""
    context: Any = get_script_run_ctx()
    send = getattr(context, "_enqueue", None)
    if not st.session_state.pop(_WANTED, False) or send is None:
        yield
        return
    held: list[Any] = []
    context._enqueue = held.append
    try:
        yield
    finally:
        context._enqueue = send
        for message in held:
            send(message)
