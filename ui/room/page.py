"""The Room page, as each kind of visitor sees it."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from models.pipeline import Analysis
from models.room.contest import Contest
from models.room.people import Person
from models.room.polls import Prediction, Vote
from models.text import t

from .. import frame, state
from ..widgets import chosen, tabs
from . import contest, door, entry, predict, vote
from .profile import profile_form
from .seat import Seat


def for_presenter(seat: Seat, analysis: Analysis) -> None:
    """The projector."""
    voting = vote.Projector(seat, analysis)
    sections: dict[str, tuple[Callable[[], str], Callable[[], None]]] = {
        t("Join"): (partial(door.answer, seat.room), partial(door.lobby, seat)),
        t("Vote"): (voting.answer, voting.draw),
        t("Predict"): (partial(predict.answer, seat), partial(predict.draw, seat)),
        t("Beat the search"): (partial(contest.answer, seat), partial(contest.draw, seat, analysis.study)),
    }
    # After a reload the page opens on what the room is doing.
    kinds = (None, Vote.kind, Prediction.kind, Contest.kind)
    state.view().setdefault("tab room", kinds.index(seat.room.activity.kind if seat.room.activity else None))
    at = chosen("tab room", dict(enumerate(sections)))
    frame.answer(list(sections.values())[at][0]())
    tabs("room", {name: draw for name, (_, draw) in sections.items()})
    if at:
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
