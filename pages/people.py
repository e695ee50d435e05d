"""Who could be killed, how often, and is that tolerable?"""

from functools import partial

from models.exchange.summary import no_loss_reason
from models.exchange.verdicts import people_sentence
from models.text import t
from ui import frame
from ui.frame import opening
from ui.sections import people

analysis = frame.enter()
if analysis.scenarios:
    frame.sections(
        "people",
        {
            t("Individual risk"): opening(people_sentence, people.individual, analysis),
            t("F-N curve"): partial(people.societal, analysis) if analysis.deaths else None,
            t("Causes"): partial(people.causes, analysis),
            t("Occupants and settings"): partial(people.settings, analysis),
        },
    )
else:
    frame.answer(no_loss_reason(analysis))
frame.leave(
    "people",
    ("Individual risk", "F-N curve", "Expected deaths", "BLEVE"),
    partial(people.steps, analysis) if analysis.scenarios else None,
)
