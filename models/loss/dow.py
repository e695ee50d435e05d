"""Dow's probable loss of one accident, for each unit and for the plant."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..study.plant import Plant
from ..study.study import Study
from .dow_form import FilledForm, filled_form
from .outage import interruption_usd, outage_days, production_matrix

REPLACEMENT_SHARE = 0.82
_GRID = np.stack(np.meshgrid(*[(np.arange(40) + 0.5) / 40 - 0.5] * 2), axis=-1).reshape(-1, 2)
_DISC = _GRID[np.linalg.norm(_GRID, axis=1) <= 0.5]


@dataclass(frozen=True, eq=False)
class DowLoss:
    """One entry per unit, or a single entry for the whole plant. Money is per accident."""

    index: Floats
    exposed_usd: Floats
    base_usd: Floats
    credit: Floats
    production_usd_yr: Floats
    damage_usd: Floats
    outage_days: Floats
    interruption_usd: Floats

    @property
    def total_usd(self) -> Floats:
        """Probable damage plus business interruption."""
        return self.damage_usd + self.interruption_usd


@dataclass(frozen=True, eq=False)
class Dow:
    """`share_inside` is [source, unit]: how much of a unit's footprint is within the source's radius."""

    forms: tuple[FilledForm, ...]
    share_inside: Floats
    units: DowLoss
    plant: DowLoss


def dow_loss(
    index: ArrayLike,
    exposed_usd: ArrayLike,
    base_usd: ArrayLike,
    credit: ArrayLike,
    production_usd_yr: ArrayLike,
    deflator: float = 1.0,
) -> DowLoss:
    """Damage = base damage x credit; the outage and the interruption follow from it."""
    fei, exposed, base, factor, production = (
        np.atleast_1d(np.asarray(value, dtype=float))
        for value in (index, exposed_usd, base_usd, credit, production_usd_yr)
    )
    damage = np.minimum(exposed, base * factor)
    days = outage_days(damage, deflator)
    return DowLoss(fei, exposed, base, factor, production, damage, days, interruption_usd(days, production))


def dow_of(study: Study, plant: Plant) -> Dow:
    """For the plant, base damage is summed, each product counts once, and the outage is read once."""
    forms = tuple(filled_form(study, unit) for unit in study.units)
    index, credit = np.array([form.index for form in forms]), np.array([form.credit for form in forms])
    inside = shares_inside(plant, np.array([form.radius_m for form in forms]))
    counted = (inside if study.economics.count_neighbours else np.eye(len(forms))) * (index > 0)[:, None]
    value = REPLACEMENT_SHARE * plant.worth_usd
    base = counted @ value * np.array([form.damage_factor for form in forms])
    handles, production = production_matrix(study)
    deflator = study.economics.outage_deflator
    units = dow_loss(index, counted @ value, base, credit, handles @ production, deflator)
    mean_credit = base @ credit / base.sum() if base.sum() else 1.0
    whole = dow_loss(
        index.max(initial=0),
        counted.max(axis=0, initial=0) @ value,
        base.sum(),
        mean_credit,
        production[handles[index > 0].any(axis=0)].sum(),
        deflator,
    )
    return Dow(forms, inside, units, whole)


def shares_inside(plant: Plant, radius_m: Floats) -> Floats:
    """[source, unit]: the share of each footprint within each radius. A unit counts whole for itself."""
    shares = np.eye(len(radius_m))
    reached = plant.distances_m(to_edge=True) < radius_m[:, None]
    whole = plant.distances_m() + np.linalg.norm(plant.size_m, axis=1) / 2 < radius_m[:, None]
    shares[whole] = 1
    for source, unit in np.argwhere(reached & (shares == 0)):
        points = (
            plant.position_m[unit]
            - plant.position_m[source]
            + (_DISC if plant.is_circle[unit] else _GRID) * plant.size_m[unit]
        )
        shares[source, unit] = np.mean(np.hypot(*points.T) <= radius_m[source])
    return shares
