"""How much escapes in a release."""

from .fields import Part, declare


class Source(Part):
    """A known rate, a hole, or a mass let go at once. With none, it is the whole inventory."""

    rate_kg_s: float | None = declare("Release rate", default=None, unit="kg/s", low=1e-9, high=1e5)
    hole_diameter_m: float | None = declare(
        "Hole diameter",
        "At full bore; a smaller leak takes its share of this area.",
        default=None,
        unit="m",
        low=1e-5,
        high=5,
    )
    mass_kg: float | None = declare(
        "Released mass", "For a release all at once.", default=None, unit="kg", low=1e-6, high=1e9
    )
    discharge_coefficient: float | None = declare(
        "Discharge coefficient",
        "Empty means 0.61 for a liquid and 1 for a gas.",
        default=None,
        low=0.01,
        high=1,
    )
    pressure_pa: float | None = declare(
        "Pressure at the leak",
        "Absolute. Empty means the unit's.",
        default=None,
        unit="Pa",
        low=100,
        high=2e8,
    )
    two_phase: bool = declare(
        "Liquid and vapour", "The rate is the mean of the liquid flow and the vapour flow.", default=False
    )
    airborne_share: float | None = declare(
        "Airborne share",
        "How much of it forms a cloud. Empty means 0.1 of a liquid and all of a gas.",
        default=None,
        low=1e-6,
        high=1,
    )
    isolated_after_s: float | None = declare(
        "Isolated after",
        "Under the site methods a leak ends then, or when its unit is empty.",
        default=None,
        unit="s",
        low=1,
        high=1e6,
    )
    empties_in_s: float | None = declare(
        "Empties the unit in", "Gives the rate from the inventory.", default=None, unit="s", low=1, high=1e6
    )
