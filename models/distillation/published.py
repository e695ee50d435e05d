"""The six designs of Aviles Martinez (2018): places to start from, and figures to compare with."""

from dataclasses import dataclass
from functools import cache

from ..resources import read_json
from ..study.train import Train, TrainDesign, TrainKind


@dataclass(frozen=True)
class Published:
    """A design with the train that it was made for. Its results are for comparison only."""

    train: Train
    design: TrainDesign
    diameters_m: tuple[float, ...]
    reboilers_kw: tuple[float, ...]
    total_usd_yr: float | None


@cache
def published_designs() -> tuple[Published, ...]:
    """The azeotropic ones and then the extractive, each by rising feed."""
    data = read_json("published", "trains.json")
    return tuple(
        Published(
            Train(kind=row["kind"], feed_pct=row["feed_pct"], ethanol_kg_h=data["ethanol_kg_h"]),
            TrainDesign(
                kind=row["kind"],
                columns=row["columns"],
                solvent_ratio=round(row["solvent_kmol_h"] / data["ethanol_kmol_h"], 3),
                passed_water_pct=round(100 * row.get("passed_water_kg_h", 0) / data["ethanol_kg_h"], 3),
            ),
            tuple(row["diameters_m"]),
            tuple(row["reboilers_kw"]),
            row.get("total_usd_yr"),
        )
        for row in data["designs"]
    )


def nearest_published(kind: TrainKind, feed_pct: float) -> Published:
    """The one whose feed is nearest."""
    alike = (one for one in published_designs() if one.design.kind == kind)
    return min(alike, key=lambda one: abs(one.train.feed_pct - feed_pct))


def design_of(train: Train) -> TrainDesign:
    """A train's own design of its kind, or else the published one."""
    own = (one for one in train.designs if one.kind == train.kind)
    return next(own, None) or nearest_published(train.kind, train.feed_pct).design


def published_as(train: Train) -> Published | None:
    """The published results of exactly this design, feed and size, if there are any."""
    found = nearest_published(train.kind, train.feed_pct)
    same_task = (found.train.feed_pct, found.train.ethanol_kg_h) == (train.feed_pct, train.ethanol_kg_h)
    return found if same_task and found.design == design_of(train) else None
