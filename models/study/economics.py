"""What things are worth."""

from functools import cache

from ..resources import read_json
from .fields import Part, declare, identifier


class Product(Part):
    """Something that the plant sells, and stops selling while a unit that handles it is down."""

    id: str = identifier("Product")
    annual_production_usd: float = declare("Annual production", default=0, unit="USD/yr", low=0, high=1e12)


class Indicator(Part):
    """One way in which an accident costs reputation."""

    id: str = identifier("Code")
    group: str = declare("Group", default="")
    label: str = declare("Indicator", default="")
    weight: float = declare("Weight", low=0, high=1)
    score_pct: float = declare("Score", "How hard an accident would hit it.", unit="%", low=0, high=100)


@cache
def _published_indicators() -> tuple[Indicator, ...]:
    return tuple(Indicator(**row) for row in read_json("reputation.json")["indicators"])


class Economics(Part):
    """Factors that turn damage into money."""

    loss_factor: float = declare(
        "Loss factor",
        "What replacing a unit costs, as a share of its equipment and inventory.",
        default=0.82,
        low=0,
        high=10,
    )
    cost_index_ratio: float = declare(
        "Cost index ratio",
        "Today's cost index over that of the equipment prices.",
        default=1,
        above=0,
        high=100,
    )
    outage_deflator: float = declare(
        "Outage deflator",
        "Dow's outage chart is in dollars of 1986. Damage is divided by this before the chart is read.",
        default=1,
        low=0.1,
        high=100,
    )
    count_neighbours: bool = declare(
        "Count neighbours", "Dow's exposed value includes the neighbours inside the radius.", default=True
    )
    reputation: tuple[Indicator, ...] = declare(
        "Reputation indicators", factory=_published_indicators, longest=50
    )
