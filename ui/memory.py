"""Keep a busy server's memory level.

Every run of a page is a new thread, and native allocators keep a pool of freed memory for each.
"""

import ctypes
import gc
import sys

import pyarrow

_M_ARENA_MAX, _ARENAS = -8, 2
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD, _KEPT_BYTES = -1, -3, 32 << 20
_OBJECTS_BETWEEN_COLLECTIONS = 20_000


def share_pools() -> None:
    """Have all threads allocate from the same few pools."""
    pyarrow.set_memory_pool(pyarrow.system_memory_pool())
    _glibc("mallopt", _M_ARENA_MAX, _ARENAS)
    # An analysis frees and takes the same few megabytes many times, and fresh pages are slow.
    _glibc("mallopt", _M_MMAP_THRESHOLD, _KEPT_BYTES)
    _glibc("mallopt", _M_TRIM_THRESHOLD, 2 * _KEPT_BYTES)
    # `tidy` collects on a timer.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS, 20, 100)


def tidy() -> None:
    """Collect garbage, since Streamlit's collection after every run is switched off, and give memory back."""
    gc.collect()
    _glibc("malloc_trim", 0)


def _glibc(function: str, *arguments: int) -> None:
    if sys.platform == "linux" and (call := getattr(ctypes.CDLL(None), function, None)):
        call(*arguments)
