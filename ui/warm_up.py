"""Once the first page is out: load the slow libraries, compile the layout search, and keep memory level."""

import ctypes
import gc
import sys
import threading
import time
from functools import cache
from importlib import import_module

from threadpoolctl import threadpool_limits

_AFTER_S = 1.0
_TIDY_EVERY_S = 15.0


@cache
def start() -> None:
    """Begin, once for the whole server."""
    # The matrices are small, and idle BLAS threads spin on the cores that other visitors need.
    threadpool_limits(1, "blas")
    threading.Thread(target=_work, name="warm up", daemon=True).start()


def _work() -> None:
    time.sleep(_AFTER_S)
    import_module("altair")
    import_module("models.layout.optimize").warm_up()
    _tidy()
    import_module("models.cascade.bayes.network").pgmpy()
    _tidy()
    # These libraries stay for good, so the collector need not walk their objects again.
    gc.freeze()
    while True:
        time.sleep(_TIDY_EVERY_S)
        _tidy()


def _tidy() -> None:
    """Streamlit's collection after every run is switched off, and glibc keeps what threads have freed."""
    gc.collect()
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
