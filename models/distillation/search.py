"""Search for the cheapest design of a train that meets its purity."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..evolution import Evolution
from ..study.train import FEWEST_STAGES, MOST_STAGES, Stages, Train, TrainDesign
from .costs import costs_of
from .flowsheet import solve
from .published import design_of
from .remarks import most_glycerol_lost_kg_h

REFLUXES, GLYCEROL_RATIOS = (0.1, 15.0), (0.1, 6.0)
# The source has 120 members for 375 generations, which would take a quarter of an hour.
_POPULATION, _ELITE = 20, 4
_SPREAD, _NEARLY_SETTLED, _SETTLED = 0.15, 1.05, 1.003


@dataclass(frozen=True)
class Trial:
    """A design that was tried. Its cost is infinite unless it keeps every limit."""

    design: TrainDesign
    breach: float
    total_usd_yr: float


def trial_of(train: Train, design: TrainDesign) -> Trial:
    """Beyond working, a design must lose little glycerol."""
    flowsheet = solve(train, design)
    if (costs := costs_of(flowsheet)) is None:
        assert flowsheet.fault is not None
        return Trial(design, flowsheet.fault.size, math.inf)
    excess = flowsheet.glycerol_lost_kg_h / most_glycerol_lost_kg_h(train)
    return (
        Trial(design, math.log(excess) / 10, math.inf) if excess > 1 else Trial(design, 0, costs.total_usd_yr)
    )


def trials(train: Train, seed: int = 1) -> Iterator[Trial]:
    """An endless stream, which begins with the train's own design. For one seed it is always the same."""
    start, random = design_of(train), np.random.default_rng(seed)
    yield trial_of(train, start)
    centre = _point_of(start)
    while True:
        points: Floats = centre + _SPREAD * random.standard_normal((_POPULATION, len(centre)))
        points[0] = centre
        points, are_new = _within_bounds(points, start), np.ones(_POPULATION, dtype=bool)
        breaches, costs = np.full((2, _POPULATION), np.inf)
        evolution = Evolution(points.copy(), breaches.copy(), costs.copy(), random)
        while are_new.any() and not _costs_agree(evolution, _SETTLED):
            for at in np.flatnonzero(are_new):
                yield (trial := trial_of(train, _design_at(points[at], start)))
                breaches[at], costs[at] = trial.breach, trial.total_usd_yr
            evolution.select(points, are_new, breaches, costs)
            points = _within_bounds(_with_a_shorter_column(evolution, start, random), start)
            are_new = evolution.are_new(points)
        # The population has met in one place, so a new one spreads out from there.
        centre = evolution.members[evolution.ranked()[0]]


def _costs_agree(evolution: Evolution, factor: float) -> bool:
    """Never while a member breaks a limit, since its cost is infinite."""
    return bool(evolution.costs.max() < factor * evolution.costs.min())


def _with_a_shorter_column(evolution: Evolution, like: TrainDesign, random: np.random.Generator) -> Floats:
    """The trials, of which the best member's is that member with one column shorter.

    Spare stages cost so little that evolution alone is slow to drop them. Doing this early would trap the
    search, so it waits until the members cost much the same.
    """
    points, leader = evolution.trials(elite=_ELITE), evolution.ranked()[0]
    if not _costs_agree(evolution, _NEARLY_SETTLED):
        return points
    best, place = _design_at(evolution.members[leader], like), int(random.integers(len(like.columns)))
    stages = max(FEWEST_STAGES, int(best.columns[place].stages * random.uniform(0.4, 1)))
    points[leader] = _point_of(best.with_column(place, best.columns[place].resized(stages)))
    return points


def _within_bounds(points: Floats, like: TrainDesign) -> Floats:
    """Folded into the unit cube, and rounded to designs, so that the tabu list knows one that comes again."""
    return np.array([_point_of(_design_at(point, like)) for point in 1 - np.abs(1 - np.abs(points) % 2)])


def _point_of(design: TrainDesign) -> Floats:
    point = []
    for place, column in enumerate(design.columns):
        trays = column.first_tray, column.stages - 1
        point += [_log_share(column.stages, (FEWEST_STAGES, MOST_STAGES)), _share(column.feed_stage, trays)]
        point += [_share(column.side_stage or column.feed_stage, trays)] * design.has_side_feed(place)
        point += [_log_share(column.reflux, REFLUXES)] if column.reflux else []
    if design.kind == "extractive":
        point.append(_log_share(design.solvent_ratio, GLYCEROL_RATIOS))
    return np.clip(point, 0, 1)


def _design_at(point: Floats, like: TrainDesign) -> TrainDesign:
    """The isooctane stays as it is, since it sets what blend is made."""
    shares, columns = iter(point.tolist()), []
    for place, column in enumerate(like.columns):
        stages = round(_at_log_share(next(shares), (FEWEST_STAGES, MOST_STAGES)))
        first, span = column.first_tray, stages - 1 - column.first_tray
        columns.append(
            Stages(
                stages=stages,
                feed_stage=first + round(span * next(shares)),
                side_stage=first + round(span * next(shares)) if like.has_side_feed(place) else None,
                reflux=round(_at_log_share(next(shares), REFLUXES), 2) if column.reflux else None,
            )
        )
    is_free = like.kind == "extractive"
    solvent = round(_at_log_share(next(shares), GLYCEROL_RATIOS), 2) if is_free else like.solvent_ratio
    return TrainDesign(kind=like.kind, columns=tuple(columns), solvent_ratio=solvent)


def _share(value: float, bounds: tuple[float, float]) -> float:
    return (value - bounds[0]) / (bounds[1] - bounds[0])


def _log_share(value: float, bounds: tuple[float, float]) -> float:
    return math.log(value / bounds[0]) / math.log(bounds[1] / bounds[0])


def _at_log_share(share: float, bounds: tuple[float, float]) -> float:
    return float(bounds[0] * (bounds[1] / bounds[0]) ** share)
