"""Which choice is better, what drives the loss, and how sure are we?"""

from functools import partial

from models.text import t
from ui import frame
from ui.sections import compare
from ui.sections.designs import process_designs
from ui.sections.how_sure import how_sure
from ui.sections.train_method import train_steps

analysis = frame.enter()
has_loss = analysis.risk.expected_annual_loss_usd > 0
has_designs = analysis.study.train or analysis.study.designs
opened = frame.sections(
    "compare",
    {
        t("Scenarios"): compare.scenarios,
        t("What drives the loss"): partial(compare.drivers, analysis) if has_loss else None,
        t("Uncertainty"): partial(how_sure, analysis) if has_loss else None,
        t("Process designs"): partial(process_designs, analysis) if has_designs else None,
    },
)
is_train = opened == t("Process designs") and analysis.study.train
steps = train_steps if is_train else partial(compare.steps, analysis)
frame.leave("compare", ("Baseline", "Risk index", "Payback"), steps)
