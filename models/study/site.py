"""The ground, the pipes, and what a layout costs."""

from collections.abc import Iterable

from ..text import Message
from .fields import Part, declare, identifier
from .units import Unit


class Point(Part):
    """A fixed place on the site."""

    x_m: float = declare("East", unit="m", low=-1e8, high=1e8)
    y_m: float = declare("North", unit="m", low=-1e8, high=1e8)


class Zone(Part):
    """A rectangle that no unit may stand on."""

    name: str = declare("Name", default="")
    x_m: float = declare("West edge", unit="m", low=-1e8, high=1e8)
    y_m: float = declare("South edge", unit="m", low=-1e8, high=1e8)
    width_m: float = declare("Width", unit="m", above=0, high=1e5)
    height_m: float = declare("Depth", unit="m", above=0, high=1e5)


class Bund(Part):
    """A walled area that holds the spills of the units in it. It lies round them, wherever they stand."""

    id: str = identifier("Bund")
    area_m2: float | None = declare(
        "Bund area",
        "Inside the wall, with its tanks. Empty means enough to hold the largest of them.",
        default=None,
        unit="m²",
        above=0,
        high=1e6,
    )


def bund_too_small(name: str, area_m2: float, units: Iterable[Unit]) -> Message | None:
    """Why a bund cannot have this area, if those of the units that name it would not fit."""
    covered_m2 = float(sum(unit.footprint_m2 for unit in units if unit.bund == name))
    if area_m2 >= covered_m2:
        return None
    return Message(
        "A bund of {area} m² is smaller than its own units, which cover {covered} m².",
        area=area_m2,
        covered=covered_m2,
    )


class Site(Part):
    """The fenced rectangle of land that the plant's own units may stand on."""

    x_m: float = declare("West edge", default=0, unit="m", low=-1e8, high=1e8)
    y_m: float = declare("South edge", default=0, unit="m", low=-1e8, high=1e8)
    width_m: float = declare("Site width", default=500, unit="m", above=0, high=1e5)
    height_m: float = declare("Site depth", default=500, unit="m", above=0, high=1e5)
    manifold: Point | None = declare(
        "Manifold", "Where pipes meet. Empty means the middle of the site.", default=None
    )
    keep_out: tuple[Zone, ...] = declare("Keep-out zones", default=(), longest=50)

    @property
    def manifold_m(self) -> tuple[float, float]:
        """Where the pipes that lead to no unit end."""
        if self.manifold:
            return self.manifold.x_m, self.manifold.y_m
        return self.x_m + self.width_m / 2, self.y_m + self.height_m / 2


class Pipe(Part):
    """A pipe from a unit to another or to the manifold, laid along the site's axes."""

    source: str = declare("From", refers="units")
    target: str | None = declare("To", "Empty means the manifold.", default=None, refers="units")
    flow_kg_s: float = declare("Pumped flow", default=0, unit="kg/s", low=0, high=1e4)
    density_kg_m3: float = declare("Fluid density", default=1000, unit="kg/m³", low=0.01, high=5000)
    pressure_rise_pa: float = declare("Pressure rise", default=0, unit="Pa", low=0, high=2e8)
    diameter_m: float = declare("Pipe diameter", default=0.0508, unit="m", low=0.001, high=5)


class CostItem(Part):
    """A cost that does not depend on the layout."""

    name: str = declare("Item", shortest=1)
    capital_usd: float = declare("Capital", default=0, unit="USD", low=0, high=1e12)
    yearly_usd: float = declare("Yearly cost", default=0, unit="USD/yr", low=0, high=1e12)
    power_kw: float = declare("Electric power", default=0, unit="kW", low=0, high=1e7)


class LayoutRules(Part):
    """Prices and limits of the layout search."""

    land_usd_m2: float = declare("Land price", default=5, unit="USD/m²", low=0, high=1e5)
    pipe_usd_m: float = declare("Pipe price", default=150, unit="USD/m", low=0, high=1e6)
    life_yr: float = declare("Plant life", default=20, unit="yr", low=1, high=100)
    discount_rate_pct: float = declare("Discount rate", default=8, unit="%", low=0, high=50)
    risk_aversion: float = declare(
        "Risk aversion",
        "How many dollars the owner would spend to avoid one dollar of expected loss.",
        default=1,
        unit="×",
        low=0,
        high=1000,
    )
    risk_tolerance: float | None = declare(
        "Risk tolerance factor",
        "If given, yearly loss is divided by it instead of being discounted over the plant's life.",
        default=None,
        low=1e-6,
        high=1000,
    )
    probability_cap: float | None = declare(
        "Cap on pair damage",
        "No unit's accident may fail another with a greater chance than this.",
        default=None,
        above=0,
        high=1,
    )
    safety_distances: bool = declare(
        "Keep safety distances",
        "Keep each unit beyond the reach of its damage thresholds, times 1.5 for fire.",
        default=False,
    )
    penalty_usd: float = declare(
        "Threshold penalty",
        "Paid, times the chance, by each pair above the threshold; doubled for tanks and pressure vessels.",
        default=0,
        unit="USD",
        low=0,
        high=1e10,
    )
    penalty_threshold: float = declare("Penalty threshold", default=0.01, low=0, high=1)
    electricity_usd_kwh: float = declare("Electricity price", default=0.1, unit="USD/kWh", low=0, high=10)
    hours_per_yr: float = declare("Operating hours", default=8000, unit="h/yr", low=0, high=8784)
    other_costs: tuple[CostItem, ...] = declare("Other costs", default=(), longest=50)

    @property
    def present_value_factor(self) -> float:
        """What one dollar a year over the plant's life is worth today."""
        rate = self.discount_rate_pct / 100
        return (1 - (1 + rate) ** -self.life_yr) / rate if rate > 1e-9 else self.life_yr

    @property
    def risk_weight(self) -> float:
        """Dollars of the objective for each dollar a year of expected loss."""
        horizon = 1 / self.risk_tolerance if self.risk_tolerance else self.present_value_factor
        return horizon * self.risk_aversion
