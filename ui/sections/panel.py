"""The Experts page: from profiles and opinions in words to one probability."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import streamlit as st

from models.experts.aggregation import TERMS, answers_without_each, consensus_on, onisawa
from models.experts.links import linkable_inputs, suggested_inputs, with_links
from models.pipeline import Analysis
from models.study import Study
from models.study.edits import with_value
from models.study.panel import Expert, Question
from models.study.plant import first_few
from models.text import lookup, number, percent, t

from .. import charts, state
from ..editing.form import form
from ..editing.grid import grid
from ..widgets import choose, chosen, inert, pick

_SHAPE = (0, 1, 1, 0)


def _questions(study: Study) -> dict[int, str]:
    return {at: lookup(question.id) for at, question in enumerate(study.panel.questions)}


def _question(study: Study) -> Question | None:
    return study.panel.questions[chosen("question", _questions(study))] if study.panel.questions else None


def _choose_question(study: Study) -> tuple[int, Question]:
    position = choose(t("Question"), "question", _questions(study), label_visibility="collapsed")
    return position, study.panel.questions[position]


def answer(analysis: Analysis) -> str:
    """The panel's answer to the chosen question, and how much one expert moves it."""
    question = _question(analysis.study)
    if question is None or question.id not in analysis.judged:
        return t("The panel has not answered this yet. Give each expert's opinion in words.")
    value = analysis.judged[question.id]
    others = list(answers_without_each(analysis.study.panel, question).values()) or [value]
    said = t(
        "“{question}” The panel says {value}; without any one expert, between {low} and {high}.",
        question=lookup(question.id),
        value=percent(value),
        low=percent(min(others)),
        high=percent(max(others)),
    )
    return said if _fed_by(analysis.study, question.id) else f"{said} {t('It feeds nothing yet.')}"


def _fed_by(study: Study, question: str) -> list[str]:
    return [one.label for one in linkable_inputs(study) if one.question == question]


def feeds(study: Study) -> None:
    """Say what the chosen answer feeds, or offer the likeliest link."""
    if (question := _question(study)) is None:
        return
    if fed := _fed_by(study, question.id):
        st.markdown(inert(t("This answer feeds: {inputs}.", inputs=first_few(fed, 3))))
    elif suggested := suggested_inputs(study, question):
        st.button(
            inert(t("Use this answer for: {inputs}", inputs=first_few([one.label for one in suggested], 2))),
            key="link answer",
            type="primary",
            on_click=lambda: state.edit(
                lambda old: with_links(old, question.id, [one.path for one in suggested])
            ),
        )


def opinions(analysis: Analysis) -> None:
    """Each opinion as a word and as a fuzzy number, and what the answer drives."""
    study, panel = analysis.study, analysis.study.panel
    left, right = st.columns([2, 3], gap="medium")
    with left:
        position, question = _choose_question(study)
        given = {opinion.expert: str(opinion.term) for opinion in question.opinions}
        words = {term: lookup(term) for term in TERMS} | {"": t("No opinion")}
        for start in range(0, len(panel.experts), 2):
            for column, expert in zip(st.columns(2), panel.experts[start : start + 2], strict=False):
                with column:
                    pick(
                        inert(f"{expert.id}, {lookup(expert.position)}"),
                        f"opinion {expert.id}",
                        words,
                        given.get(expert.id, ""),
                        partial(_give, position, given, expert.id),
                    )
        inputs = linkable_inputs(study)
        driven = [at for at, one in enumerate(inputs) if one.question == question.id]
        pick(
            t("Use the answer for"),
            "links",
            dict(enumerate(one.label for one in inputs)),
            driven,
            lambda picked: state.edit(
                lambda old: with_links(old, question.id, [inputs[at].path for at in picked])
            ),
            st.multiselect,
            placeholder=t("Nothing yet: choose an input"),
            help=t("These inputs take their value from the panel, so that one opinion moves the headline."),
        )
        if panel.illustrative:
            st.caption(t("This panel is illustrative: its experts and their opinions are made up."))
    with right:
        if consensus := consensus_on(panel, question):
            shapes = {t("The panel"): (consensus.trapezoid, _SHAPE)} | {
                f"{name}: {lookup(term)}": (TERMS[term], _SHAPE) for name, term in given.items()
            }
            charts.lines(
                shapes,
                (t("Possibility, from never (0) to always (1)"), "plain", False),
                (t("Membership"), "plain", False),
                [(t("Centroid"), consensus.centroid, 0)],
                height=400,
                bold_first=True,
            )


def _give(position: int, given: dict[str, str], expert: str, term: str) -> None:
    changed = [{"expert": name, "term": word} for name, word in (given | {expert: term}).items() if word]
    state.edit(lambda study: with_value(study, ("panel", "questions", position, "opinions"), changed))


def aggregation(analysis: Analysis) -> None:
    """Weights, the conversion to a probability, and each expert left out."""
    panel = analysis.study.panel
    _, question = _choose_question(analysis.study)
    consensus = consensus_on(panel, question)
    if consensus is None:
        return
    first, second, third = st.columns(3, gap="medium")
    with first:
        st.markdown(f"**{t('1. Whose word counts')}**")
        series = {
            t("Profile"): consensus.weight,
            t("Agreement"): consensus.agreement,
            t("Final"): consensus.consensus_weight,
        }
        charts.bars([opinion.expert for opinion in question.opinions], series, t("Weight"), "share", 20)
    with second:
        st.markdown(f"**{t('2. From centroid to probability')}**")
        centroids = np.linspace(0.05, 1, 40)
        curve = [onisawa(one) for one in centroids] if question.rare else centroids
        charts.lines(
            {"": (centroids, curve)},
            (t("Centroid"), "plain", False),
            (t("Probability"), "tiny", question.rare),
            [(t("The panel"), consensus.centroid, analysis.judged[question.id])],
            height=270,
        )
    with third:
        st.markdown(f"**{t('3. Leave one out')}**")
        without = answers_without_each(panel, question)
        charts.bars(
            [t("Everyone"), *(t("Without {expert}", expert=name) for name in without)],
            {"": [analysis.judged[question.id], *without.values()]},
            t("Probability"),
            "share",
            21,
        )


def editor(analysis: Analysis) -> None:
    """Experts, questions and the settings of the aggregation."""
    grid(("panel", "experts"), Expert, new={"id": t("Expert")})
    grid(("panel", "questions"), Question, new={"id": t("Question")})
    form(("panel",), ("beta", "weighted_agreement", "illustrative"))


def steps(analysis: Analysis) -> Iterator[tuple[str, str]]:
    """How the chosen answer was computed."""
    panel, question = analysis.study.panel, _question(analysis.study)
    if question is None or (consensus := consensus_on(panel, question)) is None:
        return
    weights = "; ".join(
        f"{opinion.expert} {percent(weight)}"
        for opinion, weight in zip(question.opinions, consensus.consensus_weight, strict=True)
    )
    yield (
        r"c_i = \beta \, w_i + (1 - \beta) \, a_i",
        t(
            "With β = {beta}, each profile's weight w and agreement a give: {weights}.",
            beta=float(panel.beta),
            weights=weights,
        ),
    )
    yield (
        r"\tilde{R} = \sum_i c_i \, \tilde{R}_i",
        t(
            "The weighted opinions add up to the trapezoid ({corners}), whose centroid X is {centroid}.",
            corners="; ".join(map(number, consensus.trapezoid)),
            centroid=consensus.centroid,
        ),
    )
    if question.rare:
        yield (
            r"P = 10^{-2.301 \left( (1 - X) / X \right)^{1/3}}",
            t(
                "For a rare event, Onisawa's formula turns X into {value}.",
                value=analysis.judged[question.id],
            ),
        )
