"""A lesson's question put to the room: guesses first, then their spread, then the answer."""

import streamlit as st

from models.decisions.exercise import Exercise
from models.decisions.lessons import LESSONS
from models.room.people import Person
from models.room.polls import Prediction
from models.text import lookup, t

from .. import charts, frame, state
from ..agenda import later
from ..sections.lessons import exercise_of, illustration
from ..widgets import choose, chosen, inert
from .buttons import choice_buttons
from .seat import Seat


def answer(seat: Seat) -> str:
    """The question while it is open, and in the end how many had it right."""
    poll: Prediction | None = seat.room.latest.get(Prediction.kind)
    if poll is None:
        return t("Let the room predict a lesson's answer, and see the spread of guesses first.")
    exercise, tally = exercise_of(poll.lesson), poll.tally()
    if not poll.is_solved:
        return exercise.question
    return t(
        "“{answer}”: {right} of {count} had it right.",
        answer=exercise.options[exercise.correct],
        right=tally[exercise.correct],
        count=sum(tally),
    )


def draw(seat: Seat) -> None:
    """On the projector."""
    room = seat.room
    poll: Prediction | None = room.latest.get(Prediction.kind)
    if poll is None:
        lessons = {name: lookup(name) for name in LESSONS}
        st.markdown(inert(exercise_of(choose(t("Lesson"), "room lesson", lessons, width=640)).question))

        def put() -> None:
            name = chosen("room lesson", lessons)
            seat.do(room.put, Prediction(lesson=name, options=len(exercise_of(name).options)))

        st.button(t("Put it to the room"), key="put lesson", type="primary", on_click=later(put))
        return
    exercise, tally = exercise_of(poll.lesson), poll.tally()
    left, right = st.columns(2, gap="medium")
    with left:
        _whose_plant(exercise)
        with st.container(horizontal=True):
            if not poll.is_solved:
                label, step = (
                    (t("Reveal the answer"), room.solve)
                    if poll.is_shown
                    else (t("Show the guesses"), room.finish)
                )
                st.button(
                    label, key=f"step {poll.is_shown}", type="primary", on_click=seat.do, args=(step, poll)
                )
            st.button(t("Another question"), key="clear lesson", on_click=seat.do, args=(room.clear, poll))
        st.markdown(f"**{t('{count} of {people} have answered.', **room.answered(poll))}**")
        if poll.is_solved:
            st.markdown(inert(exercise.question))
        if poll.is_shown:
            names = [f"{option} ({count})" for option, count in zip(exercise.options, tally, strict=True)]
            shares = [count / max(sum(tally), 1) for count in tally]
            charts.bars(names, {"": shares}, t("Share of the guesses"), "share")
        else:
            st.markdown("\n".join(f"- {inert(option)}" for option in exercise.options))
        if poll.is_solved:
            st.info(inert(exercise.explanation))
    with right:
        illustration(exercise, poll.is_solved)


def on_phone(seat: Seat, person: Person, poll: Prediction) -> None:
    """The answer is not sent to a phone before it is revealed."""
    exercise, mine = exercise_of(poll.lesson), poll.answers.get(person)
    frame.answer(exercise.question)
    _whose_plant(exercise)
    if poll.is_open:
        choice_buttons(seat, person, poll, exercise.options)
    elif poll.is_solved:
        mark = "" if mine is None else t("Right.") if mine == exercise.correct else t("Not quite.")
        (st.success if mine == exercise.correct else st.info)(inert(f"{mark} {exercise.explanation}".strip()))
    else:
        guess = "" if mine is None else t("You said “{word}”.", word=exercise.options[mine])
        st.markdown(inert(f"{t('The vote is closed.')} {guess}"))
    illustration(exercise, poll.is_solved)


def _whose_plant(exercise: Exercise) -> None:
    if exercise.study.units != state.study().units:
        st.markdown(t("This is about the small plant pictured here, not the one on the other pages."))
