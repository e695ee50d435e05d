"""How does it spread, and what if we observe this?"""

from functools import partial

from models.exchange.summary import no_loss_reason
from models.text import t
from ui import frame
from ui.sections import bayes, network_exports, protection
from ui.widgets import tabs

analysis = frame.enter()
query = bayes.query_of(analysis) if analysis.exposure.frequency_per_yr.any() else None
frame.answer(bayes.answer(query) if query else no_loss_reason(analysis))
tabs(
    "bayesian_network",
    {
        t("Network"): partial(bayes.network, query) if query else None,
        t("Rounds and sequences"): partial(bayes.by_round, query) if query else None,
        t("Critical units"): partial(protection.critical_units, analysis) if query else None,
        t("Barriers"): partial(protection.barriers, analysis) if query else None,
        t("Export"): partial(network_exports.export, analysis, len(query.prior.level_at_least))
        if query
        else None,
        t("Published network"): network_exports.published,
    },
)
frame.leave(
    "bayesian_network",
    ("Round", "Prior and posterior", "Domino level"),
    partial(bayes.steps, query) if query else None,
)
