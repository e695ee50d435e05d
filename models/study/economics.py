"""What things are worth."""

from .fields import Part, declare, identifier


class Product(Part):
    """Something that the plant sells, and stops selling while a unit that handles it is down."""

    id: str = identifier("Product")
    annual_production_usd: float = declare("Annual production", default=0, unit="USD/yr", low=0, high=1e12)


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
