"""Load the slow libraries and compile the layout search in the background, once the first page is out."""

import gc
import threading
from functools import cache
from importlib import import_module

from threadpoolctl import threadpool_limits

_AFTER_S = 1.0


@cache
def start() -> None:
    """Begin, once for the whole server."""
    # The matrices are small, and idle BLAS threads spin on the cores that other visitors need.
    threadpool_limits(1, "blas")
    timer = threading.Timer(_AFTER_S, _load)
    timer.daemon = True
    timer.start()


def _load() -> None:
    import_module("altair")
    import_module("models.layout.optimize").warm_up()
    import_module("models.cascade.bayes.network").pgmpy()
    # These libraries stay for good, so the collector need not walk their objects again.
    gc.collect()
    gc.freeze()
