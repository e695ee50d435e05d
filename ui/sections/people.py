"""Harm to people, kept apart from money."""

from dataclasses import replace

import streamlit as st

from models.drawing.overlays import individual_risk_overlay
from models.drawing.plan import plan_picture
from models.pipeline import Analysis
from models.text import number, once_in, t

from .. import charts, pictures
from ..editing.form import form
from ..glossary import meaning
from ..widgets import folded, switch


def people(analysis: Analysis) -> None:
    """Individual-risk contours, and the F-N curve if any building is occupied."""
    harm = analysis.harm
    left, right = st.columns([6, 5], gap="medium")
    with left:
        whole = switch(t("View"), "contour view", {"all": t("Whole reach"), "plant": t("Close up")}) == "all"
        pictures.show(
            "contours",
            plan_picture(
                analysis.study, replace(individual_risk_overlay(analysis), rings_in_view=whole), height=330
            ),
            tallest_vh=55,
        )
        st.caption(
            t("Individual risk; dashed lines leave out domino effects"), help=meaning("Individual risk")
        )
    with right:
        societal = harm.societal()
        with st.container(horizontal=True):
            st.metric(
                t("Risk index"),
                t("{index} m a year", index=harm.risk_index_m_yr()),
                help=meaning("Risk index"),
            )
            if societal:
                st.metric(
                    t("Expected deaths a year"),
                    number(societal.deaths_per_yr, 2),
                    help=t("One death {often}.", often=once_in(societal.deaths_per_yr)),
                )
        if societal and societal.deaths_per_yr > 0:
            marks = [("", *point) for point in zip(societal.deaths, societal.frequency_per_yr, strict=True)]
            charts.lines(
                {"": (societal.deaths, societal.frequency_per_yr)},
                (t("Deaths, at least"), "plain", True),
                (t("Frequency (a year)"), "tiny", True),
                marks,
                height=300,
            )
        else:
            distances = harm.lethal_distances_m()
            order = distances.argsort()[::-1][:7]
            charts.bars(
                [analysis.scenario_label(index) for index in order],
                {"": distances[order]},
                t("50 % lethality (m)"),
            )
            st.caption(
                t("Give a building occupants, on the Plant page, to see expected deaths and the F-N curve.")
            )
    folded(t("Settings"), "people settings", lambda: form(("people",)))
