"""The clock's model of a study, as arrays. Its sampler and its Petri net read this and nothing else."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...arrays import Flags, Floats, Ints
from ...escalation.probits import Targets
from ...escalation.race import Brigade
from ..model import BURNING, EXPLODING, FIREPROOFING, SPILLING, TEAM
from .winds import Winds

# Why a unit failed. The first three are blows, in the order in which they take effect.
FIREBALL, BLAST, FRAGMENT, HEAT = range(4)
SEQUELS = (BURNING, EXPLODING, SPILLING)
NONE = -1
# The brigade lays no line on a unit with less than this share of its threshold. That changes no outcome.
WORTH_A_LINE = 1 / 3
# The highest urgency: that of a vessel that would burst.
BURSTS = 2
# More than any heat over any threshold.
A_STEP_OF_URGENCY = 1000


@dataclass(frozen=True, eq=False)
class Acts:
    """What a failed unit does: a row for each primary, then three for each unit, in the order of `SEQUELS`.

    A hearth is where a fire burns: at its unit, or in a bund that several share and that burns only once.
    """

    unit: Ints
    state: Ints
    fire: Ints  # its row of the heat, or NONE
    hearth: Ints
    fuel_s: Floats
    is_pool: Flags
    blow_hazard: Floats  # [act, blow, target]: -ln(1 - chance)


@dataclass(frozen=True, eq=False)
class Aims:
    """Where each primary's flame can point. A primary's first row is at nothing, and only a jet has more."""

    primary: Ints  # rising
    target: Ints
    added_w_m2: Floats  # on the target, beyond the heat beside the flame
    chance: Floats

    def of(self, primaries: Ints) -> Ints:
        """The rows of these primaries, which must be rising."""
        return np.flatnonzero(np.isin(self.primary, primaries))


@dataclass(frozen=True, eq=False)
class ClockModel:
    """Frequencies and prices are left out, so that changing them reruns nothing."""

    ids: tuple[str, ...]
    targets: Targets
    brigade: Brigade
    winds: Winds
    acts: Acts
    heat_w_m2: Floats  # [fire, weather, target], in whole watts so that sums are exact; the last row is zeros
    drift: Ints  # [primary]: its row of the next, or NONE
    drifted_hazard: Floats  # [cloud, weather, target]: replaces the blast of a cloud that the wind moves
    aims: Aims
    after_fire: Ints
    after_blast: Floats  # [unit, state]
    persistence: Floats
    barrier_works: Floats  # [unit, barrier]
    deluge_flux_share: float
    fireproofing_delay_s: float
    dry_threshold_w_m2: Floats  # of a unit with neither a line nor a deluge
    urgency: Ints  # over that threshold, a unit of a higher one gets a line first

    @property
    def source(self) -> Ints:
        """[primary]: its unit."""
        return self.acts.unit[: len(self.drift)]

    @cached_property
    def by_id(self) -> Ints:
        """The units in the order of their ids."""
        return np.argsort(self.ids)

    @cached_property
    def rank(self) -> Ints:
        """[unit]: its place in the order of the ids, which stands in for the order of the rows."""
        return np.argsort(self.by_id)

    @cached_property
    def need_per_w_m2(self) -> Floats:
        """[unit]: heat times this is its need of a line. Equal needs go by the order of the ids."""
        can_fail = self.targets.time_to_failure_s(1e5) < 1e9
        return np.asarray(can_fail * (1 + 1e-10 * (len(self.ids) - self.rank)) / self.dry_threshold_w_m2)

    @property
    def fitted_delay_s(self) -> Floats:
        """[unit]: what its fireproofing adds to its time to failure, if it has any and that works."""
        return self.fireproofing_delay_s * (self.barrier_works[:, FIREPROOFING] > 0)

    @property
    def has_team(self) -> Flags:
        """[unit]: whether it has an emergency team."""
        return self.barrier_works[:, TEAM] > 0

    @cached_property
    def teams_chance(self) -> float:
        """The teams answer one alarm and draw on one supply, so they turn out together or not at all."""
        return float(self.barrier_works[:, TEAM].max(initial=0))

    def sequel(self, unit: Ints, state: Ints) -> Ints:
        """The act of a unit that is knocked into one of `SEQUELS`."""
        return len(self.drift) + len(SEQUELS) * unit + (state == EXPLODING) + 2 * (state == SPILLING)

    def first_heat_w_m2(self, aim: Ints, weather: Ints) -> Floats:
        """[case, target]: that of the primaries of these aims, on the other units."""
        primary, case = self.aims.primary[aim], np.arange(len(aim))
        heat = self.heat_w_m2[self.acts.fire[primary], weather]
        heat[case, self.aims.target[aim]] += self.aims.added_w_m2[aim]
        heat[case, self.source[primary]] = 0
        return heat

    def first_blows(self, primary: Ints, weather: Ints) -> Floats:
        """[..., blow, target]: the hazards of these primaries in these weathers."""
        primary, weather = np.broadcast_arrays(primary, weather)
        found, drifts = self.acts.blow_hazard[primary], self.drift[primary] != NONE
        found[drifts, BLAST] = self.drifted_hazard[self.drift[primary[drifts]], weather[drifts]]
        return found

    def threshold_w_m2(self, unit: Ints | slice, is_wet: Flags) -> Floats:
        """The heat under which these units take no damage once the brigade is there."""
        return np.where(is_wet, self.targets.fire_threshold_w_m2[unit], self.dry_threshold_w_m2[unit])

    def cooled(self, row: Ints, unit: Ints, heat_w_m2: Floats, has_lines: Flags, has_teams: Flags) -> Flags:
        """Which of these intact units get a line, from their heat before any deluge.

        `row` is each one's accident, in rising order, and indexes the last two.
        """
        need, lines = heat_w_m2 * self.need_per_w_m2[unit], self.brigade.lines
        cooled = need >= WORTH_A_LINE
        by_team = has_teams[row] & self.has_team[unit] if self.teams_chance else np.False_
        wanting = np.flatnonzero(cooled & has_lines[row] & ~by_team)
        cooled &= has_lines[row] | by_team
        rivals = wanting[np.bincount(row[wanting])[row[wanting]] > lines]
        claims = need[rivals] + A_STEP_OF_URGENCY * self.urgency[unit[rivals]] * (need[rivals] >= 1)
        rivals = rivals[np.argsort(-claims)]
        rivals = rivals[np.argsort(row[rivals].astype(np.min_scalar_type(len(has_lines))), kind="stable")]
        cooled[rivals[lines:][row[rivals[lines:]] == row[rivals[: len(rivals) - lines]]]] = False
        return cooled
