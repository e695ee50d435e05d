"""Which language the current reader uses."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

LANGUAGES = {"en": "English", "es": "Español"}

_chosen: ContextVar[str | None] = ContextVar("language", default=None)
_ask_interface: Callable[[], str] | None = None


def current_language() -> str:
    """The language set by `speaking`, else the interface's, else English."""
    return _chosen.get() or (_ask_interface() if _ask_interface else "en")


@contextmanager
def speaking(language: str) -> Iterator[None]:
    """Use one language inside a block, such as a download built outside a visitor's thread."""
    token = _chosen.set(language)
    try:
        yield
    finally:
        _chosen.reset(token)


def use_language_of(interface: Callable[[], str]) -> None:
    """Let an interface with many visitors say whose language applies."""
    global _ask_interface
    _ask_interface = interface
