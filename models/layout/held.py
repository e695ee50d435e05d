"""Which units a search leaves where they are."""

import numpy as np

from ..arrays import Flags
from ..pipeline import Analysis
from ..study.bunds import BundPlan
from ..study.plant import first_few
from ..text import Message


def shared_bunds(analysis: Analysis) -> list[BundPlan]:
    """The bunds that hold several units, each once."""
    return list(dict.fromkeys(bund for bund in analysis.bunds if bund and len(bund.units) > 1))


def held_in_place(analysis: Analysis) -> Flags:
    """Locked units, neighbours, and the units of a shared bund, which single moves would scatter."""
    held = np.array([unit.locked or unit.off_site for unit in analysis.study.units], dtype=bool)
    for bund in shared_bunds(analysis):
        held[list(bund.units)] = True
    return held


def bund_note(analysis: Analysis) -> Message | None:
    """What the search does about shared bunds, if there are any."""
    if names := [str(bund.name) for bund in shared_bunds(analysis)]:
        return Message(
            "The search holds the units of each shared bund ({names}) in place, and keeps others out of it.",
            names=first_few(names),
        )
    return None
