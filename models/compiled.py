"""Compile the layout search's inner loops with numba."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit

Function = TypeVar("Function", bound=Callable[..., Any])
# Kernels release the GIL, so that pages stay responsive, and never allocate, so that they need no
# reference counting. Inlining spares them a copy of the whole problem at every call.
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "_nrt": False, "forceinline": True}


def kernel(function: Function) -> Function:
    """Compile on first use, and keep the machine code on disk where there is a writable folder."""
    # The same file is imported as `models` and as `knockon.models`, and each needs its own cache.
    function.__qualname__ = f"{function.__module__.split('.')[0]}_{function.__qualname__}"
    try:
        return cast(Function, njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:
        return cast(Function, njit(**_OPTIONS)(function))
