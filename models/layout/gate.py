"""Which layouts may be offered for the sake of people, and which of them is preferred."""

from collections.abc import Sequence
from dataclasses import dataclass

from .offer import Scored, endangered, rises, shifts_deaths_outside
from .placement import is_moved

# A layout that raises the fence risk wins only if none that does not has this share of its saving.
_WORTHWHILE_SAVING = 0.25
# And it must save this share of the total cost.
_LEAST_SAVING = 0.01


@dataclass(frozen=True, eq=False)
class Gate:
    """`baseline` is the study's own layout. If it breaks a limit, its deaths are an aim and no ceiling."""

    baseline: Scored
    is_feasible: bool
    cost_only: bool = False

    def keeps_deaths(self, offer: Scored) -> bool:
        """Whether no more people are expected to die, and no group pays for the others."""
        deaths, ceiling = offer.expected_deaths_per_yr or 0, self.baseline.expected_deaths_per_yr or 0
        # Rounding the baseline's own places to a micrometre is no rise.
        if not is_moved(self.baseline.study, offer.study):
            return True
        return deaths <= ceiling and not endangered(self.baseline, offer)

    def keeps_fence(self, offer: Scored) -> bool:
        """Whether the risk at the fence and the deaths beyond it are no higher, or still negligible."""
        return not (
            rises(self.baseline.fence_risk_per_yr, offer.fence_risk_per_yr)
            or shifts_deaths_outside(self.baseline, offer)
        )

    def cost_usd(self, offer: Scored) -> float:
        """What offers are ranked by."""
        return offer.costs.capital_usd if self.cost_only else offer.total_usd

    def best(self, offers: Sequence[Scored]) -> Scored | None:
        """The cheapest that is no worse for people; None if a feasible baseline beats them all on deaths."""
        if self.baseline.expected_deaths_per_yr is None and not self.baseline.study.methods.is_site:
            return min(offers, key=self.cost_usd, default=None)
        safe = [offer for offer in offers if self.keeps_deaths(offer)]
        if not safe:
            fewest = min(offers, key=lambda offer: offer.expected_deaths_per_yr or 0, default=None)
            return None if self.is_feasible else fewest
        cheapest = min(safe, key=self.cost_usd)
        if self.cost_only:
            return cheapest
        fenced = min(filter(self.keeps_fence, safe), key=self.cost_usd, default=cheapest)
        saved, most = (self.baseline.total_usd - offer.total_usd for offer in (fenced, cheapest))
        is_worth_it = most > _LEAST_SAVING * self.baseline.total_usd
        return cheapest if is_worth_it and saved < _WORTHWHILE_SAVING * most else fenced
