"""A layout that has passed the checker, scored by the full cascade, beside the one that it would replace."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import compress
from typing import Any

from ..people.criteria import CRITERIA, INTOLERABLE
from ..pipeline import Analysis, analyze
from ..study.study import Study
from ..text import NEGLIGIBLE_PER_YR
from .costs import Costs, costs_of
from .placement import is_moved, moved_units
from .spending import added_barriers, measures_usd, moves_usd

_NOTICEABLE, MARKED_RISE = 1e-4, 0.1
_BY_HALF, _TELLING = 1.5, 0.01
# Neighbours die mostly of a few rare BLEVEs, so sampling alone moves their figure by this much.
_NEIGHBOUR_NOISE = 0.02
# Any move resamples the cascades, which moves the fence risk by this much.
FENCE_NOISE = 0.002
# A barrier shifts the times in every sampled cascade, so a rare BLEVE can come or go by chance.
_PROTECTION_NOISE = 0.01


@dataclass(frozen=True, eq=False)
class Scored:
    """A study with its layout's costs and its risk. `outlay_usd` is the price of its moves and measures."""

    study: Study
    costs: Costs
    expected_annual_loss_usd: float
    domino_frequency_per_yr: float
    outlay_usd: float = 0.0

    @property
    def capital_usd(self) -> float:
        """The outlay, and on a new site the land and the piping."""
        return self.outlay_usd + (0 if self.study.layout.existing else self.costs.capital_usd)

    @property
    def risk_usd(self) -> float:
        """The present value of the cascade's loss and of the deaths."""
        rules = self.study.layout
        deaths_usd = rules.death_weight_usd * (self.expected_deaths_per_yr or 0)
        return rules.risk_weight * self.expected_annual_loss_usd + deaths_usd

    @property
    def total_usd(self) -> float:
        """Capital, pumping, penalties and risk."""
        return self.capital_usd + (self.costs.total_usd(0) - self.costs.capital_usd) + self.risk_usd

    @cached_property
    def expected_deaths_per_yr(self) -> float | None:
        """None if the study has no people."""
        return analyze(self.study).expected_deaths_per_yr

    @cached_property
    def fence_risk_per_yr(self) -> float:
        """The highest individual risk on the fence."""
        return analyze(self.study).places.fence_per_yr

    @cached_property
    def neighbour_deaths_per_yr(self) -> float:
        """The part of the expected deaths that falls beyond the fence."""
        return analyze(self.study).neighbour_deaths_per_yr

    @cached_property
    def individual_per_yr(self) -> dict[int, float]:
        """The individual risk at each building and occupied unit, by its index."""
        return analyze(self.study).places.by_unit

    @cached_property
    def is_intolerable(self) -> bool:
        """Whether someone's risk is, by the study's criteria, or the F-N curve."""
        if not self.study.has_people:
            return False
        criteria = CRITERIA[self.study.people.criteria]
        return (
            bool(over_the_limit(self))
            or criteria.societal_band(analyze(self.study).judged_societal) == INTOLERABLE
        )

    def summary(self, cost_only: bool = False) -> dict[str, Any]:
        """The figures that scripts read."""
        return {
            "objective_usd": self.costs.objective_usd(cost_only),
            "expected_annual_loss_usd": self.expected_annual_loss_usd,
            "domino_frequency_per_yr": self.domino_frequency_per_yr,
            "land_usd": self.costs.land_usd,
            "piping_usd": self.costs.piping_usd,
            "land_m2": self.costs.land_m2,
            "pipe_m": self.costs.pipe_m,
            "total_usd": self.total_usd,
            "expected_deaths_per_yr": self.expected_deaths_per_yr,
            "fence_risk_per_yr": self.fence_risk_per_yr,
        }


def scored(study: Study, standing: Study | None = None) -> Scored:
    """Run the cascade on a study's layout, and price what makes it differ from the `standing` one."""
    analysis = analyze(study)
    return Scored(
        study,
        costs_of(analysis),
        analysis.risk.expected_annual_loss_usd,
        analysis.risk.domino_frequency_per_yr,
        moves_usd(standing, study) + measures_usd(standing, study) if standing else 0.0,
    )


def spent_usd(before: Scored, after: Scored) -> float:
    """What a budget pays for: the outlay, and on a new site any more land and pipe."""
    return max(after.capital_usd - before.capital_usd, after.outlay_usd - before.outlay_usd)


def is_over_budget(before: Scored, after: Scored) -> bool:
    """Whether there is a budget, and the change costs more."""
    budget_usd = before.study.layout.budget_usd
    return budget_usd is not None and spent_usd(before, after) > budget_usd


def is_changed(before: Scored, after: Scored) -> bool:
    """Whether anything is moved or bought."""
    old, new = before.study, after.study
    sliders = [(one.what_if.cooling_lines, one.what_if.response_time) for one in (old, new)]
    return is_moved(old, new) or bool(added_barriers(old, new)) or sliders[0] != sliders[1]


def rises(old: float, new: float) -> bool:
    """Whether a cost or a yearly risk goes up by enough to show, to a figure that is not negligible."""
    return new > old * (1 + _NOTICEABLE) and new >= NEGLIGIBLE_PER_YR


def fence_to_compare(before: Scored, after: Scored) -> float:
    """The new fence risk, or the old if they differ as little as resampled cascades make them."""
    old, new = before.fence_risk_per_yr, after.fence_risk_per_yr
    is_chance = _rises_slightly(old, new) and (
        _only_protects(before, after) or _moves_only_buildings(before.study, after.study)
    )
    return old if is_chance or abs(new - old) <= FENCE_NOISE * old else new


def _moves_only_buildings(old: Study, new: Study) -> bool:
    """One that holds nothing sends nothing to the fence, wherever it stands."""
    moved = list(compress(old.units, moved_units(old, new)))
    return bool(moved) and all(
        one.equipment == "building" and not (one.substance or one.releases) for one in moved
    )


def deaths_to_compare(before: Scored, after: Scored) -> float:
    """The new expected deaths, or the old if protection alone seems to raise them by sampling noise."""
    old, new = before.expected_deaths_per_yr or 0, after.expected_deaths_per_yr or 0
    return old if _rises_slightly(old, new) and _only_protects(before, after) else new


def _rises_slightly(old: float, new: float) -> bool:
    return old < new <= (1 + _PROTECTION_NOISE) * old


def _only_protects(before: Scored, after: Scored) -> bool:
    return after.outlay_usd > before.outlay_usd and not is_moved(before.study, after.study)


def shifts_deaths_outside(before: Scored, after: Scored) -> bool:
    """Whether more neighbours die, which fewer deaths among the workers would hide in the total."""
    return rises((1 + _NEIGHBOUR_NOISE) * before.neighbour_deaths_per_yr, after.neighbour_deaths_per_yr)


def individual_ceiling_per_yr(before: Scored, unit: int) -> float:
    """The most risk that may be asked of an occupied unit.

    Nobody may be taken over a limit of the study's criteria, and no neighbour's risk may rise by a tenth.
    """
    criteria, one = CRITERIA[before.study.people.criteria], before.study.units[unit]
    old, limit = before.individual_per_yr[unit], criteria.individual_limit(one) or math.inf
    marked = max((1 + MARKED_RISE) * old, criteria.acceptable_per_yr if one.off_site else limit)
    return min(marked, limit) if old <= limit else marked


def worse_off(before: Scored, after: Scored) -> tuple[str, float, float] | None:
    """The place whose deaths rise most, if by half and by a telling share of all: id, old and new."""
    return hardest_hit(analyze(before.study), analyze(after.study), _BY_HALF)


def hardest_hit(before: Analysis, after: Analysis, factor: float) -> tuple[str, float, float] | None:
    """The same for any `factor`, among the units that both studies have."""
    if not (before.deaths and after.deaths):
        return None
    old = dict(zip(before.plant.ids, before.deaths.by_unit.tolist(), strict=True))
    least = max(_TELLING * before.deaths.per_yr, NEGLIGIBLE_PER_YR)
    risen = [
        (unit, old[unit], new)
        for unit, new in zip(after.plant.ids, after.deaths.by_unit.tolist(), strict=True)
        if unit in old and new > factor * old[unit] and new - old[unit] > least
    ]
    return max(risen, key=lambda one: one[2] - one[1], default=None)


def endangered(before: Scored, after: Scored) -> tuple[str, float, float] | None:
    """The occupied unit whose individual risk rises most, beyond its ceiling: id, old and new."""
    found = [
        (
            new / max(before.individual_per_yr[at], NEGLIGIBLE_PER_YR),
            unit.id,
            before.individual_per_yr[at],
            new,
        )
        for at, unit in enumerate(before.study.units)
        if unit.occupants and (new := after.individual_per_yr[at]) > individual_ceiling_per_yr(before, at)
    ]
    return max(found)[1:] if found else None


def over_the_limit(one: Scored) -> dict[str, float]:
    """The occupied units whose individual risk is intolerable by the study's criteria, the highest first."""
    risks = dict(sorted(one.individual_per_yr.items(), key=lambda pair: -pair[1]))
    return CRITERIA[one.study.people.criteria].over_the_limit(one.study.units, risks)


def yearly_saving_usd(before: Scored, after: Scored) -> float:
    """Expected loss avoided, less any extra pumping."""
    return (
        before.expected_annual_loss_usd
        - after.expected_annual_loss_usd
        + before.costs.pumping_usd
        - after.costs.pumping_usd
    )


def payback_yr(before: Scored, after: Scored) -> float | None:
    """Extra capital over the yearly saving: 0 if there is no extra, and None if it never pays back."""
    extra, saving = after.capital_usd - before.capital_usd, yearly_saving_usd(before, after)
    if extra <= 0:
        return 0.0
    return extra / saving if saving > 0 else None
