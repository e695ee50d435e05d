"""What an engineer would query in a design that works."""

from collections.abc import Iterator

from ..study.train import SOURCE_ETHANOL_KG_H, Train
from ..text import Message
from .costs import Costs
from .flowsheet import Flowsheet
from .substances import ETHANOL, SOLVENT

# Rules of thumb, unconfirmed.
_TALLEST_M, _MOST_SLENDER = 60.0, 30.0
_GLYCEROL_DEGRADES_K = 473.15


def most_glycerol_lost_kg_h(train: Train) -> float:
    """The limit of Aviles Martinez (2018), 20 kg/h, in proportion to the ethanol."""
    return 20 / SOURCE_ETHANOL_KG_H * train.ethanol_kg_h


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
    if not flowsheet.is_extractive:
        kg_h = flowsheet.product.kmol_h * flowsheet.substances.kg_kmol
        yield Message(
            "It makes a fuel blend with {share} % of ethanol, not dry ethanol. Neither the price nor the "
            "storage of its {flow} t/h of isooctane is counted.",
            share=float(round(100 * kg_h[ETHANOL] / kg_h.sum())),
            flow=float(kg_h[SOLVENT] / 1e3),
        )
    sizes = {f"C{place}": column.size for place, column in enumerate(costs.columns, 1)}
    slender = [name for name, size in sizes.items() if size.height_m > _MOST_SLENDER * size.diameter_m]
    if slender:
        yield Message(
            "Over {times} times as high as wide: {names}. Such a column cannot stand alone, and a narrow one "
            "is packed instead. Neither support nor packing is priced.",
            times=_MOST_SLENDER,
            names=", ".join(slender),
        )
    for name, size in sizes.items():
        if size.height_m > _TALLEST_M and name not in slender:
            yield Message(
                "{name} is {high} m high. It may need two shells, which are not priced.",
                name=name,
                high=float(round(size.height_m)),
            )
