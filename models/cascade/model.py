"""The cascade model of a study, as arrays. Every solver reads this and nothing else."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, get_args

import numpy as np

from ..arrays import Flags, Floats, Ints
from ..effects.consequence import Consequence
from ..escalation.exposure import Blows, Exposure
from ..escalation.probits import Targets
from ..study.barriers import BarrierKind
from ..study.kinds import BLASTS
from ..study.study import Study
from ..text import mark

INTACT, BURNING, EXPLODING, OUT = range(4)
STATES = (mark("intact"), mark("burning"), mark("exploding"), mark("out"))
# Only the site methods have a fifth state: a tank that a blast has emptied into its bund, and lit.
SPILLING = 4
ALL_STATES = (*STATES, mark("burning in its bund"))
BARRIERS: tuple[BarrierKind, ...] = get_args(BarrierKind)
DELUGE, FOAM, FIREPROOFING, TEAM = range(4)
_ACCIDENT_AFTER_BLAST = 0.5
_ALMOST_CERTAIN = 1 - 1e-15
_NONE: Any = None


def hazard(chance: Floats) -> Floats:
    """-ln(1 - P): independent chances add up in this form."""
    return -np.log1p(-np.minimum(chance, _ALMOST_CERTAIN))


@dataclass(frozen=True, eq=False)
class Primaries:
    """The scenarios that can start a cascade. A fireball counts as burning for round 0 alone."""

    source: Ints
    state: Ints
    fireball_s: Floats  # infinite for anything else
    is_pool: Flags  # whether its fire is one that foam can smother
    flux_w_m2: Floats  # [primary, target], of its fire or of the one that follows its blast
    blast_hazard: Floats  # [primary, target]
    flame_hazard: Floats = _NONE  # [primary, target]: of a fireball or an aimed jet, in round 0 alone

    def __post_init__(self) -> None:
        if self.flame_hazard is _NONE:
            object.__setattr__(self, "flame_hazard", np.zeros_like(self.blast_hazard))

    def take(self, rows: Ints | slice) -> "Primaries":
        """Some of the primaries, in any order and any number of times."""
        return Primaries(*(value[rows] for value in vars(self).values()))


@dataclass(frozen=True, eq=False)
class CascadeModel:
    """Frequencies and prices are left out, so that changing them reruns nothing."""

    ids: tuple[str, ...]
    targets: Targets
    primaries: Primaries
    flux_w_m2: Floats  # [source, target] of each unit's secondary fire
    blast_hazard: Floats  # [source, target] of each unit's secondary blast
    has_fire: Flags
    is_pool: Flags
    after_fire: Ints  # the state of a unit that a fire has failed
    after_blast: Floats  # [unit, state]: the chances once a blast has failed it
    persistence: Floats
    barrier_works: Floats  # [unit, barrier]; zero where there is none
    deluge_flux_share: float
    fireproofing_delay_s: float
    flame_hazard: Floats = _NONE  # [source, target] of the fireball when a unit bursts
    spill_flux_w_m2: Floats = _NONE  # [source, target] of each tank's bund fire

    def __post_init__(self) -> None:
        for name in ("flame_hazard", "spill_flux_w_m2"):
            if getattr(self, name) is _NONE:
                object.__setattr__(self, name, np.zeros_like(self.flux_w_m2))

    @property
    def state_names(self) -> tuple[str, ...]:
        """The states that its arrays have an entry for."""
        return ALL_STATES[: self.after_blast.shape[1]]

    def heat_w_m2(self, burning: Flags, spilling: Flags) -> Floats:
        """[..., target]: the heat of these secondary fires."""
        flux = burning @ self.flux_w_m2
        return flux + spilling @ self.spill_flux_w_m2 if spilling.any() else flux

    def fire_chance(
        self,
        flux_w_m2: Floats,
        deluge: Flags | bool,
        fireproofed: Flags | bool,
        duration_s: Floats | float = np.inf,
    ) -> Floats:
        """The chance that this heat fails each unit behind its working barriers."""
        if np.any(deluge):
            flux_w_m2 = flux_w_m2 * np.where(deluge, self.deluge_flux_share, 1.0)
        delay_s = np.multiply(fireproofed, self.fireproofing_delay_s) if np.any(fireproofed) else 0.0
        return self.targets.fire_chance(flux_w_m2, delay_s, duration_s)

    def states_of(self, unit: int) -> list[int]:
        """The states that a unit can take."""
        possible = {INTACT, OUT, int(self.after_fire[unit]), *np.flatnonzero(self.after_blast[unit]).tolist()}
        possible |= {BURNING} if self.has_fire[unit] else set()
        return sorted(possible | set(self.primaries.state[self.primaries.source == unit].tolist()))

    def restricted_to(self, units: Ints) -> tuple["CascadeModel", Ints]:
        """The model as if only these units stood on the site, and the primaries that it keeps."""
        rows = np.flatnonzero(np.isin(self.primaries.source, units))
        place = np.zeros(len(self.ids), dtype=int)
        place[units] = np.arange(len(units))
        kept, pairs = self.primaries.take(rows), np.ix_(units, units)
        per_unit = ("has_fire", "is_pool", "after_fire", "after_blast", "persistence", "barrier_works")
        return replace(
            self,
            ids=tuple(self.ids[unit] for unit in units),
            targets=self.targets.take(units),
            primaries=replace(
                kept,
                source=place[kept.source],
                flux_w_m2=kept.flux_w_m2[:, units],
                blast_hazard=kept.blast_hazard[:, units],
                flame_hazard=kept.flame_hazard[:, units],
            ),
            flux_w_m2=self.flux_w_m2[pairs],
            blast_hazard=self.blast_hazard[pairs],
            flame_hazard=self.flame_hazard[pairs],
            spill_flux_w_m2=self.spill_flux_w_m2[pairs],
            **{name: getattr(self, name)[units] for name in per_unit},
        ), rows


def barrier_reliability(study: Study, exposure: Exposure, judged: Mapping[str | None, float]) -> Floats:
    """[unit, barrier]: the chance that a barrier would work if the unit had it. Foam needs a pool fire."""
    barriers = [getattr(study.barriers, kind) for kind in BARRIERS]
    works = np.tile(
        [1 - judged.get(one.question, one.failure_probability) for one in barriers], (len(study.units), 1)
    )
    has_pool = _are_pools([sequel.fire for sequel in exposure.sequels])
    has_pool[exposure.source[_are_pools(exposure.accidents)]] = True
    works[:, FOAM] *= study.barriers.foam_effectiveness * has_pool
    return works


def cascade_model(
    study: Study,
    exposure: Exposure,
    targets: Targets,
    persistence: Floats,
    judged: Mapping[str | None, float],
) -> CascadeModel:
    """Gather what the solvers need."""
    fitted = np.array([[kind in unit.barriers for kind in BARRIERS] for unit in study.units]).reshape(
        -1, len(BARRIERS)
    )
    return CascadeModel(
        ids=tuple(unit.id for unit in study.units),
        targets=targets,
        is_pool=_are_pools([sequel.fire for sequel in exposure.sequels]),
        persistence=persistence,
        barrier_works=fitted * barrier_reliability(study, exposure, judged),
        deluge_flux_share=study.barriers.deluge_flux_share,
        fireproofing_delay_s=study.barriers.fireproofing_delay_s,
        **(
            _by_equipment(study, exposure, exposure.blows)
            if exposure.blows
            else _as_published(study, exposure)
        ),
    )


def _as_published(study: Study, exposure: Exposure) -> dict[str, Any]:
    """A unit that is knocked on has the farthest-reaching of its own accidents."""
    is_blast = np.array([kind in BLASTS for kind in exposure.kinds], dtype=bool)
    lasts_s = [
        curve.duration_s if kind == "fireball" else np.inf
        for kind, curve in zip(exposure.kinds, exposure.curves, strict=True)
    ]
    primaries = Primaries(
        source=exposure.source,
        state=np.where(is_blast, EXPLODING, BURNING),
        fireball_s=np.array(lasts_s, dtype=float),
        is_pool=_are_pools(exposure.accidents),
        flux_w_m2=rows_or_zeros(exposure.intensity, exposure.own_fire),
        blast_hazard=hazard(exposure.probability) * is_blast[:, None],
    )
    has_fire, has_blast = exposure.secondary_fire >= 0, exposure.secondary_blast >= 0
    holds_gas = np.array([study.phase_of(unit) != "liquid" for unit in study.units], dtype=bool)
    return {
        "primaries": primaries,
        "flux_w_m2": rows_or_zeros(exposure.intensity, exposure.secondary_fire),
        "blast_hazard": rows_or_zeros(primaries.blast_hazard, exposure.secondary_blast),
        "has_fire": has_fire,
        "after_fire": np.select([holds_gas & has_blast, has_fire], [EXPLODING, BURNING], OUT),
        "after_blast": _after_blast(study, has_fire, has_blast),
    }


def _by_equipment(study: Study, exposure: Exposure, blows: Blows) -> dict[str, Any]:
    """A unit that is knocked on does what its type and its contents make it do."""
    bursts = np.array([bool(one.blast or one.fireball) for one in exposure.accidents], dtype=bool)
    # An aimed jet acts once, as a fireball does.
    lasts_s = [
        one.fire.curve.duration_s if one.fire and one.fire.jet_m and not sudden else np.inf
        for one, sudden in zip(exposure.accidents, bursts, strict=True)
    ]
    primaries = Primaries(
        source=exposure.source,
        state=np.where(bursts, EXPLODING, BURNING),
        fireball_s=np.array(lasts_s, dtype=float),
        is_pool=_are_pools(exposure.accidents),
        flux_w_m2=blows.flux_w_m2,
        blast_hazard=hazard(blows.blast_chance),
        flame_hazard=hazard(blows.flame_chance),
    )
    burns, has_burst, spills = (
        np.array([getattr(sequel, part) is not None for sequel in exposure.sequels], dtype=bool)
        for part in ("fire", "burst", "spill")
    )
    has_fire = burns.copy()
    has_fire[exposure.source[[one.fire is not None for one in exposure.accidents]]] = True
    after_blast = np.c_[_after_blast(study, burns, has_burst), np.zeros(len(burns))]
    after_blast[spills, SPILLING], after_blast[spills, BURNING] = after_blast[spills, BURNING], 0
    fire, burst, spill = exposure.sequel_blows
    return {
        "primaries": primaries,
        "flux_w_m2": fire.flux_w_m2,
        "blast_hazard": hazard(burst.blast_chance),
        "flame_hazard": hazard(burst.flame_chance),
        "spill_flux_w_m2": spill.flux_w_m2,
        "has_fire": has_fire,
        "after_fire": np.select([has_burst, burns], [EXPLODING, BURNING], OUT),
        "after_blast": after_blast,
    }


def barrier_bits(worked: Flags) -> Ints:
    """From flags [..., barrier], one byte with a bit for each barrier."""
    return np.asarray(worked.view(np.uint8) @ (1 << np.arange(len(BARRIERS), dtype=np.uint8)))


def rows_or_zeros(matrix: Floats, rows: Ints) -> Floats:
    """Rows of a matrix, with zeros where the row is -1."""
    return np.vstack([matrix, np.zeros(matrix.shape[1])])[rows]


def _are_pools(accidents: Sequence[Consequence | None]) -> Flags:
    return np.array([bool(one and one.fire and one.fire.is_pool) for one in accidents], dtype=bool)


def _after_blast(study: Study, has_fire: Flags, has_blast: Flags) -> Floats:
    chances = np.zeros((len(study.units), len(STATES)))
    for row, unit, can_burn, can_explode in zip(chances, study.units, has_fire, has_blast, strict=True):
        explodes, burns = unit.explodes_after_blast, unit.burns_after_blast
        if explodes is None:
            explodes = min(_ACCIDENT_AFTER_BLAST, 1 - (burns or 0))
        if burns is None:
            burns = 0 if can_explode else _ACCIDENT_AFTER_BLAST
        row[EXPLODING], row[BURNING] = explodes * can_explode, burns * can_burn
        row[OUT] = max(0, 1 - row.sum())
    return chances
