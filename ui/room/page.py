"""The Room page, as each kind of visitor sees it."""

import streamlit as st

from models.pipeline import Analysis
from models.room.contest import Contest
from models.room.people import Person
from models.room.polls import Prediction, Vote
from models.study import Study
from models.text import t

from .. import frame, state
from ..sidebar import language_switch
from . import contest, door, entry, predict, vote
from .buttons import ending_button
from .profile import profile_form
from .seat import Seat, leave, walk_out
from .vote import Projector


def played_study(seat: Seat | None) -> Study | None:
    """A player sees the contest's study, whatever they have made of their own."""
    activity = seat.room.activity if seat and seat.person else None
    return activity.study if isinstance(activity, Contest) else None


def for_presenter(seat: Seat, analysis: Analysis) -> None:
    """The projector."""
    # After a reload the page opens on what the room is doing.
    kinds, activity = (None, Vote.kind, Prediction.kind, Contest.kind), seat.room.activity
    state.view().setdefault("tab room", kinds.index(activity.kind if activity else None))
    frame.sections(
        "room",
        {
            t("Join"): frame.opening(door.answer, door.lobby, seat),
            t("Vote"): frame.opening(Projector.answer, Projector.draw, Projector(seat, analysis)),
            t("Predict"): frame.opening(predict.answer, predict.draw, seat),
            t("Beat the search"): frame.opening(contest.answer, contest.draw, seat),
        },
    )
    if state.view()["tab room"]:
        st.text(door.where_to_join(seat.room))


def for_participant(seat: Seat, person: Person) -> None:
    """A phone."""
    activity = seat.room.activity
    if isinstance(activity, Vote):
        vote.on_phone(seat, person, activity)
    elif isinstance(activity, Prediction):
        predict.on_phone(seat, person, activity)
    elif isinstance(activity, Contest):
        entry.on_phone(seat, person, activity)
    elif person.profile is None:
        frame.answer(t("You are in. While you wait, give your profile for the votes."))
        profile_form(seat)
    else:
        frame.answer(t("You are in. The presenter's next question appears here."))


def footer(seat: Seat | None) -> None:
    """What a phone would otherwise find in the sidebar."""
    with st.container(horizontal=True, vertical_alignment="center"):
        language_switch()
        if seat and seat.person:
            loss = t("Your answer or entry in anything that is still open is withdrawn.")
            ending_button(t("Leave the room"), "leave room", loss, lambda: walk_out(seat))
        elif seat:
            st.button(t("Leave the room"), key="leave door", on_click=leave)
