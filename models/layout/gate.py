"""Which layouts may be offered, and which of them is preferred."""

from collections.abc import Sequence
from functools import cache, cached_property

from ..pipeline import analyze
from ..study.study import Study
from .checker import Breach, breaches
from .offer import (
    FENCE_NOISE,
    Scored,
    endangered,
    fence_to_compare,
    is_changed,
    is_over_budget,
    rises,
    scored,
    shifts_deaths_outside,
)
from .placement import moved_units

# Below this nobody asks for less, under either set of criteria.
_ACCEPTABLE_PER_YR = 1e-6
_ROUNDING = 1e-3
# Even a budget that is to be spent buys nothing that returns under a cent in the dollar.
_LEAST_RETURN = 0.01


class Gate:
    """Judges by the checker and the full cascade, against `baseline`. `study` may be a draft of that."""

    def __init__(
        self,
        baseline: Study,
        cost_only: bool = False,
        study: Study | None = None,
        counts_standing: bool = False,
    ) -> None:
        self._leaves_standing = baseline.layout.leaves_standing_breaches and not counts_standing
        self.baseline, self.cost_only, self._study = scored(baseline), cost_only, study or baseline
        spends_all = baseline.layout.spend_all and baseline.layout.budget_usd is not None
        self.capital_weight = _LEAST_RETURN if spends_all else 1.0
        self._breaches = cache(lambda study: breaches(analyze(study), cost_only))

    @cached_property
    def is_feasible(self) -> bool:
        """Whether the baseline can be kept. If not, its deaths are an aim and no ceiling."""
        return self.open_breaches(self.baseline.study) is not None

    @cached_property
    def fence_ceiling_per_yr(self) -> float | None:
        """The stated limit, or else today's risk where the study has people or the site methods."""
        study = self.baseline.study
        if self.cost_only:
            return None
        if study.layout.fence_risk_limit_per_yr or not (study.has_people or study.methods.is_site):
            return study.layout.fence_risk_limit_per_yr
        return max(self.baseline.fence_risk_per_yr * (1 + FENCE_NOISE), _ACCEPTABLE_PER_YR)

    @cached_property
    def _inherited(self) -> dict[tuple[str, tuple[str, ...]], float]:
        found = [one for study in {self.baseline.study, self._study} for one in self._breaches(study)]
        return {
            (one.rule, one.units): one.excess for one in sorted(found, key=lambda one: one.excess) if one.rule
        }

    def open_breaches(self, study: Study, but: str | None = None) -> list[Breach] | None:
        """What a layout still breaks and might have mended; None if it breaks anything anew or by more.

        Under a budget for an existing site, a breach among units that stay where they stand is neither,
        unless the gate `counts_standing`. Nor is one of the rule `but`.
        """
        found = [one for one in self._breaches(study) if one.rule != but]
        if self._leaves_standing and found:
            pairs = zip(study.units, moved_units(self.baseline.study, study), strict=True)
            moved = {unit.id for unit, is_moved in pairs if is_moved}
            found = [one for one in found if not (one.units and moved.isdisjoint(one.units))]
        is_worse = (one.excess > self._inherited.get((one.rule, one.units), -1) + _ROUNDING for one in found)
        return None if any(is_worse) else found

    def keeps_people(self, offer: Scored) -> bool:
        """Whether no more people are expected to die, and no group pays for the others."""
        before = self.baseline
        # Rounding the baseline's own places to a micrometre is no rise.
        if not is_changed(before, offer):
            return True
        old, new = before.expected_deaths_per_yr or 0, offer.expected_deaths_per_yr or 0
        # A breach is not left standing over a change in the deaths that is too small to show.
        if (new > old and (rises(old, new) or not self._mends(offer))) or endangered(before, offer):
            return False
        if self.cost_only:
            return True
        # Mending a rule comes before today's risk at the fence, which is no rule.
        return not shifts_deaths_outside(before, offer) and (self._keeps_fence(offer) or self._mends(offer))

    def _keeps_fence(self, offer: Scored) -> bool:
        """The checker judges a stated limit."""
        ceiling = None if offer.study.layout.fence_risk_limit_per_yr else self.fence_ceiling_per_yr
        return ceiling is None or fence_to_compare(self.baseline, offer) <= ceiling

    def _mends(self, offer: Scored) -> bool:
        own = self.open_breaches(self.baseline.study)
        return own is None or len(self.open_breaches(offer.study) or ()) < len(own)

    def is_affordable(self, offer: Scored) -> bool:
        """Whether it is within the budget, if there is one."""
        return not is_over_budget(self.baseline, offer)

    def cost_usd(self, offer: Scored) -> float:
        """What offers are ranked by, once they break as few rules."""
        return (
            offer.capital_usd
            if self.cost_only
            else offer.total_usd - (1 - self.capital_weight) * offer.capital_usd
        )

    def rank(self, offer: Scored) -> tuple[int, bool, float]:
        """The lower the better."""
        return len(self.open_breaches(offer.study) or ()), not self._keeps_fence(offer), self.cost_usd(offer)

    def best(self, offers: Sequence[Scored]) -> Scored | None:
        """The first in rank that is no worse for people; None if only a feasible baseline is that."""
        if safe := [offer for offer in offers if self.keeps_people(offer)]:
            return min(safe, key=self.rank)
        fewest = min(offers, key=lambda one: one.expected_deaths_per_yr or 0, default=None)
        return None if self.is_feasible else fewest
