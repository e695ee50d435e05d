"""Time a call, and print a figure beside its target."""

import time
from collections.abc import Callable
from statistics import median

from models.caching import clear_stages


def seconds(work: Callable[[], object], repeats: int = 7) -> float:
    """The median time of a warm call, with no stage's result cached."""
    times = []
    for _ in range(repeats + 1):
        clear_stages()
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return median(times[1:])


def report(
    name: str, value: float, unit: str = "", most: float | None = None, least: float | None = None
) -> None:
    """One line of results."""
    target = (
        f"at most {most:,.7g}" if most is not None else f"at least {least:,.7g}" if least is not None else ""
    )
    missed = (most is not None and value > most) or (least is not None and value < least)
    shown = f"{value:,.0f}" if abs(value) >= 100 else f"{value:.4g}"
    print(f"{name:<62}{shown:>12} {unit:<4}{target:<22}{'MISSED' if missed else ''}", flush=True)
