"""What does it cost?"""

from functools import partial

from models.exchange.summary import domino_sentence
from models.text import t
from ui import frame
from ui.sections import losses
from ui.sections.dow_form import dow_form
from ui.widgets import tabs

analysis = frame.enter()
frame.answer(domino_sentence(analysis))
if analysis.study.units:
    tabs(
        "losses",
        {
            t("Overview"): partial(losses.overview, analysis),
            t("Who causes, who suffers"): partial(losses.who_pays, analysis),
            t("Dow form"): partial(dow_form, analysis),
            t("From Dow to FEEL"): partial(losses.from_dow_to_feel, analysis),
            t("Prices and reputation"): partial(losses.economics, analysis),
        },
    )
frame.leave(
    "losses",
    ("Dow index", "FEEL", "Damage area factor", "Accident probability factor", "Loss exceedance"),
    partial(losses.steps, analysis),
)
