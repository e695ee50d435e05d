"""What an engineer would query in a design that works."""

from collections.abc import Iterator

from ..study.train import Train
from ..text import Message
from .costs import Costs
from .flowsheet import Flowsheet

# Rules of thumb, unconfirmed.
_TALLEST_M, _MOST_SLENDER = 60.0, 30.0
_GLYCEROL_DEGRADES_K = 473.15


def most_glycerol_lost_kg_h(train: Train) -> float:
    """The limit of Aviles Martinez (2018), 20 kg/h, in proportion to the ethanol."""
    return 20 / 18_796 * train.ethanol_kg_h


def remarks(flowsheet: Flowsheet, costs: Costs) -> Iterator[Message]:
    """None of them keeps the design from being priced."""
    if (lost_kg_h := flowsheet.glycerol_lost_kg_h) > (most_kg_h := most_glycerol_lost_kg_h(flowsheet.train)):
        yield Message(
            "It loses {lost} kg/h of glycerol, where the search allows {most}. The loss is priced. More "
            "reflux in C2 and C3 lowers it.",
            lost=lost_kg_h,
            most=most_kg_h,
        )
    if (hottest_k := max(float(one.temperature_k[-1]) for one in flowsheet.profiles)) > _GLYCEROL_DEGRADES_K:
        yield Message("Its glycerol reaches {celsius} °C, and may decompose.", celsius=hottest_k - 273.15)
    for place, column in enumerate(costs.columns, 1):
        if (size := column.size).height_m > min(_TALLEST_M, _MOST_SLENDER * size.diameter_m):
            yield Message(
                "C{place} is {high} m high and {wide} m wide. It may need two shells, which are not priced.",
                place=place,
                high=float(round(size.height_m)),
                wide=round(size.diameter_m, 1),
            )
