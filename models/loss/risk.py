"""Expected annual loss: each primary's frequency times the mean loss of its cascades."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from ..cascade.accidents import Z_95, Accidents
from ..study.study import Study
from .outage import REPUTATION_SHARE, interruption_usd, outage_days, production_matrix, reputation_factor

_ACCIDENTS_AT_ONCE = 4096


@dataclass(frozen=True, eq=False)
class Prices:
    """What turns destroyed units into money."""

    value_usd: Floats
    handles: Floats
    production_usd_yr: Floats
    deflator: float
    rlf: float

    def losses_usd(self, destroyed: Floats) -> Floats:
        """[part, accident]: property, interruption and reputation, from the destroyed share of each unit."""
        damage = destroyed @ self.value_usd
        stopped = (destroyed @ self.handles > 0) @ self.production_usd_yr
        interruption = interruption_usd(outage_days(damage, self.deflator), stopped)
        return np.array([damage, interruption, REPUTATION_SHARE * self.rlf * (damage + interruption)])


@dataclass(frozen=True, eq=False)
class Risk:
    """Figures are per year, but for the two `loss_usd` arrays, which are per accident."""

    expected_annual_loss_usd: float
    margin_usd: float  # half the 95 % interval of the sampling error
    without_domino_usd: float
    domino_frequency_per_yr: float
    parts_usd: Floats  # property, interruption, reputation
    caused_usd: Floats  # [unit]
    suffered_usd: Floats  # [unit]
    frequency_per_yr: Floats  # [primary]
    escalation_chance: Floats  # [primary]
    alone_loss_usd: Floats  # [primary]
    cascade_loss_usd: Floats  # [primary, sample]

    @property
    def domino_share(self) -> float:
        """The share of the expected loss that exists only because of domino effects."""
        total = self.expected_annual_loss_usd
        share = 1 - self.without_domino_usd / total if total else 0.0
        # The two sums round differently, even where nothing can spread.
        return share if share > 1e-12 else 0.0

    @property
    def mean_loss_usd(self) -> Floats:
        """[primary]: the mean loss of one accident."""
        return self.alone_loss_usd + self.escalation_chance * (
            self.cascade_loss_usd.mean(axis=1) - self.alone_loss_usd
        )

    def exceedance(self, with_domino: bool = True) -> tuple[Floats, Floats]:
        """Losses from the largest down, and how often a year each is reached or exceeded."""
        escalates = self.frequency_per_yr * self.escalation_chance * with_domino
        samples = self.cascade_loss_usd.shape[1]
        loss = np.r_[self.alone_loss_usd, self.cascade_loss_usd.ravel()]
        frequency = np.r_[self.frequency_per_yr - escalates, (escalates / samples).repeat(samples)]
        counts = (loss > 0) & (frequency > 0)
        levels, group = np.unique(loss[counts], return_inverse=True)
        return levels[::-1], np.bincount(group, frequency[counts])[::-1].cumsum()

    def exceedance_curve(self, with_domino: bool = True) -> tuple[Floats, Floats]:
        """At most 120 points of the same, for drawing, over the six commonest decades of frequency."""
        loss, frequency = self.exceedance(with_domino)
        if not loss.size:
            return loss, frequency
        rarest = max(frequency[0], 1e-6 * frequency[-1])
        by_frequency = np.searchsorted(frequency, np.geomspace(rarest, frequency[-1], 60))
        by_loss = np.searchsorted(-loss, -np.geomspace(loss[0], loss[-1], 60))
        kept = np.unique(np.clip(np.r_[by_frequency, by_loss], by_frequency[0], len(loss) - 1))
        return loss[kept], frequency[kept]

    def loss_once_in_usd(self, years: float) -> float:
        """The largest loss reached at least once in so many years; 0 if no accident is that common."""
        loss, frequency = self.exceedance()
        return float(loss[frequency >= 1 / years].max(initial=0))


def prices_of(study: Study, value_usd: Floats) -> Prices:
    """A study's prices, for these unit values."""
    return Prices(
        value_usd,
        *production_matrix(study),
        study.economics.outage_deflator,
        reputation_factor(study.economics),
    )


def risk_of(
    accidents: Accidents, source: Ints, own_share: Floats, frequency_per_yr: Floats, prices: Prices
) -> Risk:
    """The chance of escalating is exact, so only the loss beyond the primary's own carries sampling error."""
    count, samples, units = accidents.fail_round.shape
    alone = np.zeros((count, units))
    alone[np.arange(count), source] = own_share
    alone_parts = prices.losses_usd(alone)
    escalates, weight = frequency_per_yr * accidents.escalation_chance, accidents.weights(frequency_per_yr)
    alone_usd, alone_weight = alone_parts.sum(axis=0), frequency_per_yr - escalates
    parts, knocked_on = np.zeros((3, count, samples)), accidents.knocked_on
    suffered = np.bincount(source, alone_weight * alone_usd, units).astype(float)
    step = max(1, _ACCIDENTS_AT_ONCE // samples)
    for rows in (slice(start, start + step) for start in range(0, count, step)):
        destroyed = (knocked_on[rows] + alone[rows, None]).reshape(-1, units)
        losses = prices.losses_usd(destroyed)
        parts[:, rows] = losses.reshape(3, -1, samples)
        # Each unit suffers an accident's whole loss in proportion to its share of the damage.
        per_dollar = losses.sum(axis=0) / np.maximum(losses[0], 1e-300)
        suffered += (weight[rows].repeat(samples) * per_dollar) @ destroyed * prices.value_usd
    cascade_usd = parts.sum(axis=0)
    yearly = alone_weight * alone_parts + weight * parts.sum(axis=2)
    return Risk(
        expected_annual_loss_usd=float(yearly.sum()),
        margin_usd=Z_95 * float(np.sqrt(escalates**2 @ cascade_usd.var(axis=1, ddof=1) / samples)),
        without_domino_usd=float(frequency_per_yr @ alone_usd),
        domino_frequency_per_yr=float(escalates.sum()),
        parts_usd=yearly.sum(axis=1),
        caused_usd=np.bincount(source, yearly.sum(axis=0), units).astype(float),
        suffered_usd=suffered,
        frequency_per_yr=frequency_per_yr,
        escalation_chance=accidents.escalation_chance,
        alone_loss_usd=alone_usd,
        cascade_loss_usd=cascade_usd,
    )
