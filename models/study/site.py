"""The ground, the pipes, and what a layout costs."""

from .fields import Part, declare


class Point(Part):
    """A fixed place on the site."""

    x_m: float = declare("East", unit="m", low=-1e8, high=1e8)
    y_m: float = declare("North", unit="m", low=-1e8, high=1e8)


class Site(Part):
    """The rectangle of land that units may stand on."""

    x_m: float = declare("West edge", default=0, unit="m", low=-1e8, high=1e8)
    y_m: float = declare("South edge", default=0, unit="m", low=-1e8, high=1e8)
    width_m: float = declare("Site width", default=500, unit="m", above=0, high=1e5)
    height_m: float = declare("Site depth", default=500, unit="m", above=0, high=1e5)
    manifold: Point | None = declare(
        "Manifold", "Where pipes meet. Empty means the middle of the site.", default=None
    )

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


class LayoutRules(Part):
    """Prices and limits of the layout search."""

    land_usd_m2: float = declare("Land price", default=5, unit="USD/m²", low=0, high=1e5)
    pipe_usd_m: float = declare("Pipe price", default=150, unit="USD/m", low=0, high=1e6)
    life_yr: float = declare("Plant life", default=20, unit="yr", low=1, high=100)
    discount_rate_pct: float = declare("Discount rate", default=8, unit="%", low=0, high=50)
