"""What do we do where there are no data?"""

from functools import partial

from models.text import t
from ui import frame
from ui.sections import panel
from ui.sections.fuzzy import fuzzy_systems
from ui.widgets import tabs

analysis = frame.enter()
has_questions = bool(analysis.study.panel.questions)
frame.answer(panel.answer(analysis))
panel.feeds(analysis.study)
tabs(
    "experts",
    {
        t("Opinions"): partial(panel.opinions, analysis) if has_questions else None,
        t("Step by step"): partial(panel.aggregation, analysis) if has_questions else None,
        t("Edit the panel"): partial(panel.editor, analysis),
        t("Fuzzy systems"): partial(fuzzy_systems, analysis) if analysis.study.units else None,
    },
)
frame.leave(
    "experts",
    ("Fuzzy number", "Centroid", "Fire persistence", "Accident probability factor"),
    partial(panel.steps, analysis),
)
