"""Can the numbers be trusted?"""

from functools import partial

import streamlit as st

from models.text import lookup, t
from models.validation.suite import CATEGORY_LABELS, verdict
from ui import frame
from ui.sections import validation
from ui.widgets import tabs

frame.enter()
with st.spinner(t("Recomputing the published tables")):
    outcomes = validation.outcomes()
frame.answer(verdict(outcomes))
sections = {lookup(label): partial(validation.category, name) for name, label in CATEGORY_LABELS.items()}
tabs("validation", {**sections, t("Misprints"): validation.misprints})
frame.leave("validation", steps=partial(validation.steps, outcomes))
