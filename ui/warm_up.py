"""Once the first page is out: load the slow libraries and keep memory level."""

import gc
import sys
import threading
import time
from contextlib import suppress
from functools import cache
from importlib import import_module

from threadpoolctl import threadpool_limits

from models.background import THREAD_NAME

from . import memory

_AFTER_S, _TURN_S = 1.0, 1e-4
_TIDY_EVERY_S = 45.0
# Altair, and the parts of what pgmpy imports: in steps, so that a visitor's search can come between.
_SLOW = ("altair", "networkx", "scipy.optimize", "scipy.stats", "sklearn.preprocessing", "statsmodels.api")


@cache
def start() -> None:
    """Begin, once for the whole server."""
    # The matrices are small, and idle BLAS threads spin on the cores that other visitors need.
    threadpool_limits(1, "blas")
    memory.share_pools()
    threading.Thread(target=_work, name="warm up", daemon=True).start()


def _work() -> None:
    time.sleep(_AFTER_S)
    # Each of a search's many short numpy calls waits this long for its turn while an import runs.
    usual_s = sys.getswitchinterval()
    sys.setswitchinterval(_TURN_S)
    for name in _SLOW:
        _wait_for_searches()
        with suppress(ImportError):
            import_module(name)
    _wait_for_searches()
    import_module("models.cascade.bayes.network").pgmpy()
    sys.setswitchinterval(usual_s)
    memory.tidy()
    # These libraries stay for good, so the collector need not walk their objects again.
    gc.freeze()
    while True:
        time.sleep(_TIDY_EVERY_S)
        memory.tidy()


def _wait_for_searches() -> None:
    while any(thread.name == THREAD_NAME for thread in threading.enumerate()):
        time.sleep(_AFTER_S)
