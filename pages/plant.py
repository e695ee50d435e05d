"""What are we looking at?"""

from functools import partial

from models.exchange.summary import headline_sentence
from models.text import t
from ui import frame
from ui.answers import inputs, rankings
from ui.frame import opening
from ui.sections import files, plant, plot_plan, site_editor

analysis = frame.enter()
frame.sections(
    "plant",
    {
        t("Plan"): opening(headline_sentence, plant.overview, analysis),
        t("Risk by unit"): opening(rankings.risk_by_unit, plant.risk_table, analysis),
        t("Edit units"): opening(inputs.units, plant.units, analysis),
        t("Site, bunds and pipes"): opening(inputs.site, site_editor.site, analysis),
        t("Plot plan"): partial(plot_plan.plot_plan, analysis),
        t("Substances"): opening(inputs.substances, plant.substances, analysis),
        t("Open and save"): files.open_and_save,
        t("Sources"): opening(inputs.sources, plant.sources, analysis),
    },
)
frame.leave("plant", ("Expected annual loss", "Domino frequency", "Baseline"), lambda: plant.steps(analysis))
