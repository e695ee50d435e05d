"""One round of the cascade model, as the chance of each next state."""

import numpy as np

from ..arrays import Flags, Floats, Ints
from .model import BURNING, DELUGE, EXPLODING, FIREPROOFING, FOAM, INTACT, OUT, SPILLING, TEAM, CascadeModel


def starting_states(model: CascadeModel, primary: Ints) -> Ints:
    """[case, unit]: round 0 of these primaries."""
    state = np.zeros((len(primary), len(model.ids)), dtype=np.int8)
    state[np.arange(len(primary)), model.primaries.source[primary]] = model.primaries.state[primary]
    return state


def next_states(model: CascadeModel, primary: Ints, state: Ints, worked: Flags) -> Floats:
    """[next state, case, unit], from `state` [case, unit] and `worked` [case, unit, barrier]."""
    primaries = model.primaries.take(primary)
    own = np.arange(len(primary)), primaries.source
    burning, exploding, intact = state == BURNING, state == EXPLODING, state == INTACT
    is_fireball = np.isfinite(primaries.fireball_s) & burning[own]

    # The primary's unit acts with the scenario's curve, and every other with its secondary one.
    foamed = worked[..., FOAM] & model.is_pool
    foamed[own] = worked[(*own, FOAM)] & primaries.is_pool
    heats, spilling, blasts = burning & ~foamed, state == SPILLING, exploding.copy()
    own_fire = heats[own]
    heats[own] = blasts[own] = False
    flux = model.heat_w_m2(heats, spilling & ~foamed) + own_fire[:, None] * primaries.flux_w_m2
    blast_hazard = blasts @ model.blast_hazard + exploding[own][:, None] * primaries.blast_hazard
    flame_hazard = (
        blasts @ model.flame_hazard + (exploding[own] | is_fireball)[:, None] * primaries.flame_hazard
    )

    lasts_s = np.where(is_fireball, primaries.fireball_s, np.inf)[:, None]
    by_fire = intact * model.fire_chance(flux, worked[..., DELUGE], worked[..., FIREPROOFING], lasts_s)
    if flame_hazard.any():
        by_fire += (intact - by_fire) * -np.expm1(-flame_hazard)
    by_blast = (intact - by_fire) * -np.expm1(-blast_hazard)
    burns_on = ((burning | spilling) & ~foamed & ~worked[..., TEAM]) * model.persistence
    burns_on[own] *= ~is_fireball

    chance = np.empty((len(model.state_names), *state.shape))
    chance[INTACT] = intact - by_fire - by_blast
    for outcome in range(INTACT + 1, len(chance)):
        chance[outcome] = by_fire * (model.after_fire == outcome) + by_blast * model.after_blast[:, outcome]
    chance[BURNING] += burns_on * burning + (exploding & model.has_fire)
    chance[SPILLING:] += burns_on * spilling
    chance[OUT] += ((burning | spilling) - burns_on) + ((exploding & ~model.has_fire) | (state == OUT))
    return chance
