"""What a train means for the site round it."""

import math
from collections.abc import Iterator, Sequence

import shapely

from ..people.criteria import CRITERIA, INTOLERABLE
from ..pipeline import analyze
from ..study.plant import first_few, plant_of
from ..study.study import Study
from ..text import NEGLIGIBLE_PER_YR, Message
from .ground import grounds_of
from .placing import without_train

_CRAMPED_BELOW_M, _CLEAR_OF_PEOPLE_M, _NOTABLY = 5.0, 30.0, 2.0  # assumed


def warnings(site: Study) -> Iterator[Message]:
    """Of a site with a design on it: a want of room, and any intolerable risk, whatever its cause."""
    ids, grounds = _vessels(site), list(grounds_of(site))
    own = [ground for unit, ground in grounds if unit.id in ids]
    bunds = {unit.bund for unit in site.units if unit.id in ids} - {None}
    others = [(unit.id, ground) for unit, ground in grounds if unit.id not in ids and unit.bund not in bunds]
    gaps_m = {name: float(shapely.distance(ground, own).min()) for name, ground in others}
    if near := [name for name, gap_m in gaps_m.items() if gap_m < _CRAMPED_BELOW_M]:
        yield Message(
            "The train has no room here: it stands within {gap} m of {names}, or of their bunds.",
            gap=_CRAMPED_BELOW_M,
            names=first_few(near),
        )
    occupied = [(gaps_m[unit.id], unit.id) for unit in site.units if unit.occupants and unit.id in gaps_m]
    if occupied and (nearest := min(occupied))[0] < _CLEAR_OF_PEOPLE_M:
        yield Message(
            "The train stands only {gap} m from the people at {name}.",
            gap=float(round(nearest[0])),
            name=nearest[1],
        )
    if not shapely.contains(site.site.outline, own).all():
        yield Message("The train does not fit inside the fence.")
    if not site.has_people:
        return
    analysis, criteria = analyze(site), CRITERIA[site.people.criteria]
    if over := criteria.over_the_limit(site.units, analysis.places.by_unit):
        yield Message(
            "With this train the risk at {names} is above the limit of the criteria, at up to {risk} a year.",
            names=first_few(list(over)),
            risk=float(f"{max(over.values()):.2g}"),
        )
    if criteria.societal_band(analysis.judged_societal) == INTOLERABLE:
        yield Message(
            "With this train, accidents with many deaths are more frequent than the criteria allow."
        )


def remarks(site: Study, reaches_m: Sequence[float]) -> Iterator[Message]:
    """Who is within reach of each vessel's worst accident, and what the train does to the fence."""
    plant, ids = plant_of(site), _vessels(site)
    places = dict(zip(plant.ids, plant.position_m.tolist(), strict=True))
    reached = [
        unit.id
        for unit in site.units
        if unit.occupants
        and any(
            math.dist(places[vessel], places[unit.id]) - max(unit.size_m) / 2 < reach_m
            for vessel, reach_m in zip(ids, reaches_m, strict=True)
        )
    ]
    if reached:
        reach_m, vessel = max(zip(reaches_m, ids, strict=True))
        yield Message(
            "The worst accident, at {vessel}, kills {reach} m away. Within the train's reach: {names}.",
            vessel=vessel,
            reach=float(f"{reach_m:.2g}"),
            names=first_few(reached),
        )
    before, after = (analyze(one).places.fence_per_yr for one in (without_train(site), site))
    if after > max(_NOTABLY * before, NEGLIGIBLE_PER_YR):
        yield Message(
            "The train is most of the risk at the fence, which is {risk} a year with it.",
            risk=float(f"{after:.2g}"),
        )


def _vessels(site: Study) -> list[str]:
    return [one.unit for one in site.train.units] if site.train else []
