"""Large plants for the benchmarks."""

import math

from models.study import Study, load_case


def tank_farm(count: int) -> Study:
    """The tanks of t320, repeated on a square grid of 60 m, each piped to the manifold."""
    terminal, side = load_case("t320"), math.ceil(math.sqrt(count))
    size_m = 180 * side
    units = [
        terminal.units[at % len(terminal.units)].replace(
            id=f"T{at + 1}", x_m=size_m / 3 + 60 * (at % side), y_m=size_m / 3 + 60 * (at // side)
        )
        for at in range(count)
    ]
    return terminal.replace(
        units=units,
        pipes=[{"source": unit.id} for unit in units],
        site={"width_m": size_m, "height_m": size_m},
    )
