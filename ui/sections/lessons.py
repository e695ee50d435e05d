"""One guided exercise: predict, then reveal."""

from dataclasses import replace

import streamlit as st

from models.caching import stage
from models.decisions.exercise import Exercise
from models.decisions.lessons import LESSONS, lesson_case
from models.drawing.plan import plan_picture
from models.study import load_case
from models.text import t

from .. import charts, navigation, pictures, state
from ..widgets import inert, pick


def exercise_of(name: str) -> Exercise:
    """In the visitor's language."""
    return _exercise(name, state.language())


@stage(entries=2 * len(LESSONS), megabytes=1)
def _exercise(name: str, language: str) -> Exercise:
    return LESSONS[name](load_case(lesson_case()))


def lesson(name: str) -> None:
    """The answer stays hidden until a prediction is made."""
    case, exercise, view = lesson_case(), exercise_of(name), state.view()
    left, right = st.columns(2, gap="medium")
    with left:
        st.markdown(f"**{inert(exercise.question)}**")
        guess = view.get(key := f"guess {name}")
        pick(
            t("Your prediction"),
            key,
            dict(enumerate(exercise.options)),
            guess,
            lambda new: view.update({key: new}),
            st.radio,
        )
        st.button(
            t("Reveal the answer"),
            key=f"reveal {name}",
            type="primary",
            disabled=guess is None,
            on_click=lambda: view.update({f"revealed {name}": True}),
        )
        revealed = guess is not None and view.get(f"revealed {name}")
        if revealed:
            is_right = guess == exercise.correct
            (st.success if is_right else st.info)(
                inert(f"{t('Right.') if is_right else t('Not quite.')} {exercise.explanation}")
            )
            if st.button(
                t("Load this state and explore it"),
                key=f"load {name}",
                help=t("It replaces your study. Undo, in the sidebar, brings yours back."),
            ):
                visit = state.case_visit(case)
                # Figures from another cascade or another plant make no baseline.
                is_alike = exercise.study.methods == visit.study.methods
                baseline = visit.baseline if is_alike else exercise.study
                state.start_afresh(replace(visit, study=exercise.study, baseline=baseline))
                state.view()["evidence"] = list(exercise.evidence)
                st.switch_page(navigation.page(exercise.page))
    with right:
        illustration(exercise, bool(revealed))


def illustration(exercise: Exercise, is_revealed: bool) -> None:
    """The plant, and once the answer is out, its figures."""
    if is_revealed:
        charts.bars(list(exercise.bars), {"": list(exercise.bars.values())}, *exercise.axis)
    pictures.show(
        "lesson plan",
        plan_picture(exercise.study.with_what_if(spacing=1), height=230 if is_revealed else 360),
    )
