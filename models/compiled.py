"""Compile the inner loops of the layout search and of the columns with numba."""

import zlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import njit

Function = TypeVar("Function", bound=Callable[..., Any])
# Kernels release the GIL, so that pages stay responsive, and never allocate, so that they need no
# reference counting. Inlining spares them a copy of the whole problem at every call.
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "_nrt": False, "forceinline": True}
_INTERNAL: dict[str, Any] = {"forceinline": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """Compile on first use, and keep the machine code on disk where there is a writable folder."""
    # The same file is imported as `models` and as `knockon.models`, and each needs its own cache.
    edition = _edition(Path(function.__code__.co_filename).parent)
    function.__qualname__ = f"{function.__module__.split('.')[0]}_{edition}_{function.__qualname__}"
    try:
        return cast(Function, njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:
        return cast(Function, njit(**_OPTIONS)(function))


def routine(function: Function) -> Function:
    """For compiled callers only: Python must never call it. That halves the time to compile."""
    return cast(Function, njit(**_OPTIONS | _INTERNAL)(function))


@cache
def _edition(folder: Path) -> str:
    """numba renews a cache when the function's own file changes, but not when one that it calls does."""
    return f"{zlib.crc32(b''.join(path.read_bytes() for path in sorted(folder.glob('*.py')))):08x}"
