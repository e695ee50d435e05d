"""Khakzad's teaching plant: tanks in a row, each able to heat only its neighbours."""

from ..study.errors import validated
from ..study.study import Study

_SPACING_M = 30


def row_of_tanks(count: int, first_fire: int, flux_kw_m2: float = 40.0) -> Study:
    """A tank fails with 1 - 15 / flux, and each fire lasts one exposure. Only one tank ever starts."""
    points = [
        {"distance_m": _SPACING_M, "intensity": flux_kw_m2},
        {"distance_m": _SPACING_M + 1, "intensity": 1e-9},
    ]
    fire = {"tree": "Fire", "effects": [{"model": "table", "kind": "pool_fire", "points": points}]}
    tanks = [
        {
            "id": f"T{at + 1}",
            "x_m": _SPACING_M * (at + 1),
            "y_m": _SPACING_M,
            "diameter_m": 10,
            "persistence": 0,
            "releases": [{**fire, "frequency_per_yr": float(at == first_fire)}],
        }
        for at in range(count)
    ]
    tree = {"id": "Fire", "branches": [{"label": "Ignites", "kind": "pool_fire"}]}
    return validated(
        Study,
        {
            "units": tanks,
            "trees": [tree],
            "methods": {"fire_probit": "threshold_ratio", "distance": "centre", "samples": 200_000},
        },
    )
