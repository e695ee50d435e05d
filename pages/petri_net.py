"""How might one accident unfold?"""

from functools import partial

from models.exchange.summary import no_loss_reason
from models.text import t
from ui import frame
from ui.sections import petri
from ui.widgets import tabs

analysis = frame.enter()
can_start = bool(analysis.exposure.frequency_per_yr.any())
frame.answer(petri.answer(analysis) if can_start else no_loss_reason(analysis))
if can_start:
    tabs(
        "petri_net",
        {
            t("Token game"): partial(petri.token_game, analysis),
            t("Chances by unit"): partial(petri.probabilities, analysis),
            t("Export"): partial(petri.export, analysis),
        },
    )
frame.leave(
    "petri_net",
    ("Place and token", "Transition", "Round"),
    partial(petri.steps, analysis) if can_start else None,
)
