"""Keep a busy server's memory level.

Every run of a page is a new thread, and native allocators keep a pool of freed memory for each.
"""

import ctypes
import gc
import sys

import pyarrow

_M_ARENA_MAX, _ARENAS = -8, 2


def share_pools() -> None:
    """Have all threads allocate from the same few pools."""
    pyarrow.set_memory_pool(pyarrow.system_memory_pool())
    _glibc("mallopt", _M_ARENA_MAX, _ARENAS)


def tidy() -> None:
    """Collect garbage, since Streamlit's collection after every run is switched off, and give memory back."""
    gc.collect()
    _glibc("malloc_trim", 0)


def _glibc(function: str, *arguments: int) -> None:
    if sys.platform == "linux" and (call := getattr(ctypes.CDLL(None), function, None)):
        call(*arguments)
