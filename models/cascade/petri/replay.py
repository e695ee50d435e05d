"""Play one sampled accident on the net, round by round."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Ints
from ..accidents import NEVER, Accidents
from ..model import BARRIERS, BURNING, EXPLODING, INTACT, OUT, SPILLING, CascadeModel
from ..transition import next_states
from .net import PLACES, Marking, PetriNet

# A unit's state and its next, to the transitions that decide and then make the change.
_FIRINGS = {
    (INTACT, INTACT): ("survives", None),
    (INTACT, BURNING): ("ignites", "flames"),
    (INTACT, EXPLODING): ("bursts", "explodes"),
    (INTACT, OUT): ("is_lost", None),
    (BURNING, BURNING): ("burns_on", None),
    (BURNING, OUT): ("burns_out", "goes_out"),
    (EXPLODING, BURNING): ("blast_ends", "settles"),
    (EXPLODING, OUT): ("blast_ends", "settles"),
    (INTACT, SPILLING): ("spills", "floods"),
    (SPILLING, SPILLING): ("spill_burns_on", None),
    (SPILLING, OUT): ("spill_burns_out", "spill_goes_out"),
    (OUT, OUT): ("rests", None),
}


@dataclass(frozen=True, eq=False)
class Frame:
    """The marking after a round, the one before it, and the chance that each unit's step had."""

    round: int
    states: Ints
    before: Ints
    chance: Floats


def sample_at_quantile(loss_usd: Floats, quantile: float) -> int:
    """The accident whose loss stands at this quantile: 0.5 is a typical run and 0.99 a bad one."""
    return int(np.argsort(loss_usd, kind="stable")[round(quantile * (len(loss_usd) - 1))])


def replay(
    net: PetriNet, model: CascadeModel, accidents: Accidents, primary: int, sample: int
) -> list[Frame]:
    """Fire the net's transitions as the accident went, and keep the rounds in which a token moved."""
    at, units = (primary, sample), range(len(model.ids))
    marking = net.initial.copy()
    worked = (accidents.barrier_worked[at][:, None] >> np.arange(len(BARRIERS)) & 1).astype(bool)
    for unit, kind in np.argwhere(model.barrier_works):
        net.fire(marking, f"u{unit}_{BARRIERS[kind]}_{'works' if worked[unit, kind] else 'fails'}")
    net.fire(marking, f"start{primary}")
    state = _states(marking, len(units))
    frames = [Frame(0, state, np.zeros_like(state), np.ones(len(units)))]
    while marking["danger"] and marking["round"] < NEVER:
        net.fire(marking, "next_round")
        wanted = accidents.states(marking["round"], at)
        firings = [_FIRINGS[state[unit], wanted[unit]] for unit in units]
        for phase in (0, 1):
            for unit in units:
                if name := firings[unit][phase]:
                    net.fire(marking, f"u{unit}_{name}")
        before, state = state, _states(marking, len(units))
        if (state != before).any():
            chance = next_states(model, np.array([primary]), before[None], worked[None])[state, 0, units]
            frames.append(Frame(marking["round"], state, before, chance))
    return frames


def _states(marking: Marking, units: int) -> Ints:
    return np.array([[marking[f"u{unit}_{state}"] for state in PLACES] for unit in range(units)]).argmax(
        axis=1
    )
