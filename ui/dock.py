"""A phone's dock: the headline, one slider, and the way to the other pages.

The dock is the closed sidebar, laid out anew by `phone.css`, so nothing is drawn twice. This adds only what
the sidebar lacks, and a wide screen hides that.
"""

import streamlit as st

from models.experts.aggregation import TERMS
from models.study.edits import with_value
from models.text import lookup, t

from . import navigation, state
from .answers.experts import question_at
from .widgets import chosen, inert, pick

# Where the slider that matters most would leave the picture as it is, or mislead about a year's risk.
_FIRST_ON = {"plant": "spacing", "people": "ignition", "layout": "spacing"}


def show(page: str, sliders: list[str]) -> None:
    """`sliders` names those in the sidebar, with the one that matters most on this page first."""
    with st.container(key="dock walk" if page in navigation.WALK else "dock"):
        has_own = page == "experts" and _opinion_slider()
        navigation.links_to_neighbours(page)
    if sliders and not has_own:
        name = chosen(f"docked {page}", dict.fromkeys(sliders, ""), _FIRST_ON.get(page))
        st.html(f"<style>[class*=st-key-{name}-{state.language()}] {{ --docked: block; }}</style>")


def keep(page: str, slider: str) -> None:
    """From now on this page's dock holds this slider."""
    state.view()[f"docked {page}"] = slider


def _opinion_slider() -> bool:
    """No what-if moves the panel's picture, but an opinion does. False if the question has none."""
    questions = state.study().panel.questions
    if not questions:
        return False
    position = question_at(state.study())
    # What a room said is nobody's to reword.
    if not questions[position].opinions or state.study().panel.voters(questions[position]):
        return False
    opinion = questions[position].opinions[0]
    path = ("panel", "questions", position, "opinions", 0, "term")
    pick(
        inert(t("Opinion of {expert}", expert=opinion.expert)),
        "docked opinion",
        {term: lookup(term) for term in TERMS},
        opinion.term,
        lambda term: state.edit(lambda study: with_value(study, path, term)),
        st.select_slider,
    )
    return True
