"""Process data by which designs are compared."""

import math

from .fields import Part, declare, identifier

CAPITAL_YEARS = 5
TRAY_SPACING_M = 0.61
_END_SPACE_M = 4.27
FEED_HELD_S = 18 * 60


class Column(Part):
    """A distillation column's size and duty."""

    stages: int = declare("Stages", low=1, high=500)
    diameter_m: float = declare("Diameter", unit="m", low=0.01, high=30)
    duty_kw: float = declare("Reboiler duty", default=0, unit="kW", low=0, high=1e7)
    steam_usd_gj: float = declare("Steam price", default=7.78, unit="USD/GJ", low=0, high=1000)
    feed_kg_s: float = declare("Flammable feed", default=0, unit="kg/s", low=0, high=1e4)
    tray_efficiency: float = declare("Tray efficiency", default=0.7, low=0.05, high=1)
    holdup_share: float = declare(
        "Hold-up", "The share of its volume that is liquid.", default=0.05, low=0, high=1
    )

    @property
    def trays(self) -> float:
        """The real trays that do the work of its stages."""
        return self.stages / self.tray_efficiency

    @property
    def area_m2(self) -> float:
        """Its cross-section."""
        return math.pi / 4 * self.diameter_m**2

    @property
    def height_m(self) -> float:
        """Trays, plus the space above and below them."""
        return TRAY_SPACING_M * self.trays + _END_SPACE_M

    @property
    def volume_m3(self) -> float:
        """The volume of the shell."""
        return self.area_m2 * self.height_m

    def inventory_kg(self, density_kg_m3: float) -> float:
        """Its hold-up plus 18 minutes of feed."""
        return self.volume_m3 * self.holdup_share * density_kg_m3 + FEED_HELD_S * self.feed_kg_s


class DesignUnit(Part):
    """A unit that a design uses."""

    unit: str = declare("Unit", refers="units")
    column: Column | None = declare("Column", default=None)


class Design(Part):
    """One way to make the product, from some of the study's units."""

    id: str = identifier("Design")
    units: tuple[DesignUnit, ...] = declare("Units", default=(), longest=50)
    product_kg_h: float = declare("Production", unit="kg/h", low=1e-3, high=1e8)
    product_heat_j_kg: float = declare(
        "Heat of combustion", "Lower heating value.", unit="J/kg", low=0, high=1.5e8
    )
    hours_per_yr: float = declare("Operating hours", default=8400, unit="h/yr", low=0, high=8784)
    cooling_usd_gj: float = declare("Cooling water price", default=0.72, unit="USD/GJ", low=0, high=1000)
    carbon_share: float = declare(
        "Carbon in the fuel", "Natural gas has about 0.75.", default=0.75, low=0, high=1
    )
    capital_usd: float | None = declare("Capital", default=None, unit="USD", low=0, high=1e12)
    published_total_usd: float | None = declare(
        "Published annual cost", "Shown for comparison only.", default=None, unit="USD/yr", low=0, high=1e12
    )
