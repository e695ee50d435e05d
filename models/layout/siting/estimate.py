"""A fast estimate of a layout's loss and of its risk to people, calibrated on the full cascade of another.

It is a sum over pairs. Chains enter through two things that the cascade measures: how often each unit is
knocked on, and so strikes in its turn, and what follows from its failure.
"""

import math

import numpy as np

from ...arrays import Floats, Ints
from ...pipeline import Analysis
from .lives import Lives
from .lookup import MOST_IN_CHAINS, Lookup, correction
from .pieces import Pieces, Spread, States
from .reach import Table

_MOST_BLAME, _CHAIN_LINKS = 1.5, 3


class Estimate:
    """`calibrate` must be called before any figure is asked for, also of `lives`."""

    def __init__(self, pieces: Pieces, with_people: bool, most_blame: float = _MOST_BLAME) -> None:
        self.pieces, self._lookup, self._most_blame = pieces, Lookup(pieces, with_people), most_blame
        self.reach, self.lives = self._lookup.reach, Lives(self._lookup)
        is_unit = pieces.things < pieces.units
        strikes = np.isin(pieces.things, self._lookup.sources)[:, None] & is_unit
        # A pair is listed once, and with its bund first.
        self._pairs = np.where(
            self._lookup.is_bund[:, None], strikes, np.triu(strikes | strikes.T, 1) & is_unit
        )
        self._pairs_of: dict[int | None, tuple[Ints, Ints]] = {}

    def calibrate(self, analysis: Analysis, state: States) -> None:
        """Make the estimate agree with this analysis, which is of this state."""
        reach, pieces, spread = self.reach, self.pieces, self.pieces.spread(state)
        accidents, units = analysis.accidents, pieces.units
        weights, first_state = (
            accidents.weights(analysis.exposure.frequency_per_yr),
            accidents.first_state * accidents.knocked_on,
        )
        sampled = np.array([weights @ (first_state == code).sum(axis=1) for code in range(5)])
        failed = weights @ accidents.knocked_on.sum(axis=1)
        # A unit that never failed in the sample does the first thing that it can.
        usual = np.where(
            reach.state > 0, 1 / np.maximum(np.bincount(reach.unit, reach.state > 0, units)[reach.unit], 1), 0
        )
        follows = np.where(
            failed[reach.unit] > 0,
            sampled[reach.state, reach.unit] / np.maximum(failed[reach.unit], 1e-300),
            usual,
        ) * (reach.state > 0)
        per_yr = reach.primary_per_yr + follows * analysis.knocked_on_per_yr[reach.unit]

        self._knocks = self._lookup.by_thing(per_yr * reach.unfoamed, reach.knocks)
        first, second = np.repeat(reach.thing, units), np.tile(np.arange(units), len(reach.thing))
        chance = self._lookup.read(
            reach.knocks, spread, first, spread.at[:, second], np.repeat(reach.kind, units) * units + second
        )
        chance = (
            chance.reshape(-1, units) * reach.unfoamed[:, None] * (reach.unit[:, None] != np.arange(units))
        )
        onward = np.zeros((units, units))
        np.add.at(onward, reach.unit, follows[:, None] * chance)
        knocked_on = per_yr @ chance

        risk, deaths = analysis.risk, analysis.deaths
        domino_usd = risk.expected_annual_loss_usd - risk.without_domino_usd
        self._loss_usd = _worth(analysis.plant.value_usd, onward, knocked_on, domino_usd, self._most_blame)
        self._toll: Floats = np.zeros(units)
        if reach.kills is None:
            return
        self.lives.calibrate(analysis, spread, reach.kills, per_yr - reach.primary_per_yr)
        if deaths:
            toll: Floats = (
                np.bincount(reach.unit, follows * self.lives.deaths_by_act(spread, reach.kills), units) * 1.0
            )
            if not analysis.study.methods.is_site:
                toll += analysis.study.people.collapse_lethality * np.array(
                    [one.occupants for one in analysis.study.units]
                )
            self._toll = _worth(
                toll, onward, knocked_on, deaths.per_yr - deaths.without_domino_per_yr, _MOST_BLAME
            )

    def pair_table(self, loss_weight: float, death_weight: float) -> Table:
        """[thing, thing, bearing, knot]: what the knock-on within each pair costs at these weights."""
        pieces, knocks = self.pieces, self._knocks.values
        worth = (loss_weight * self._loss_usd + death_weight * self._toll).astype(np.float32)
        table = np.zeros((pieces.count, pieces.count, *knocks.shape[2:]), dtype=np.float32)
        table[:, : pieces.units] = knocks * worth[:, None, None]
        back = np.roll(table.transpose(1, 0, 2, 3), knocks.shape[2] // 2, axis=2)
        return Table(table + back, self._knocks.scale)

    def pair_sum(self, table: Table, spread: Spread, piece: int | None = None) -> Floats:
        """[..., layout]: the sums of one or more pair tables, over all pairs or those with one piece."""
        pieces = self.pieces
        if piece not in self._pairs_of:
            self._pairs_of[piece] = pieces.pairs_with(
                pieces.things if piece is None else pieces.members[piece], self._pairs
            )
        first, second = self._pairs_of[piece]
        stack = table.values.shape[:-4]
        rows = (
            np.arange(math.prod(stack)).reshape(*stack, 1, 1) * pieces.count + first
        ) * pieces.count + second
        found = self._lookup.read(table, spread, first, spread.at.take(second, axis=1), rows)
        return np.asarray(found.sum(axis=-1))


def _worth(
    own: Floats, onward: Floats, knocked_on_per_yr: Floats, true_per_yr: float, most_blame: float
) -> Floats:
    """[unit]: what its failure costs, with the failures that it brings, scaled to the cascade's yearly sum.

    Each link of a chain is blamed for all that follows it, so the links add up to somewhat more.
    """
    reached = np.eye(len(own))
    for _ in range(_CHAIN_LINKS):
        reached = np.maximum(np.eye(len(own)), -np.expm1(-reached @ onward))
    with_chains = reached @ own
    direct, chained = float(knocked_on_per_yr @ own), float(knocked_on_per_yr @ with_chains)
    blamed = min(chained / direct, most_blame) if direct else 1.0
    return np.asarray(with_chains * correction(blamed * true_per_yr, chained, MOST_IN_CHAINS))
