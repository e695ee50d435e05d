"""Follow me: the presenter's page and study go to the room, and from there to whoever follows."""

from copy import deepcopy
from dataclasses import replace
from typing import Any

import streamlit as st

from models.room.people import Person
from models.room.room import Stage

from .. import navigation, state
from ..layout_desk import Desk
from .seat import Seat


def publish(seat: Seat, page: str) -> None:
    """After the presenter's run. A second tab that has not changed does not take the room back."""
    stage, desk = Stage(state.visit(), page), st.session_state.get("desk")
    if page != "room":
        choices = {name: deepcopy(value) for name, value in state.view().items() if _is_plain(value)}
        stage = replace(stage, view=choices)
    if page == "layout" and desk:
        stage = replace(stage, draft=desk.draft, plan=desk.plan)
    seat.do(seat.room.show, seat.room.stage if stage == seat.stage else stage)
    seat.stage = stage


def catch_up(seat: Seat) -> None:
    """Before the presenter's run. After a reload, or work in another tab, the room has the later study."""
    latest = seat.room.stage
    if seat.stage is None:
        take_stage(seat)
    elif state.visit() == seat.stage.visit != latest.visit:
        state.open_visit(lambda: latest.visit)


def _is_plain(value: Any) -> bool:
    """Choices are passed on, and half-done work such as an uploaded picture is not."""
    if isinstance(value, list | tuple):
        return all(map(_is_plain, value))
    return value is None or isinstance(value, str | int | float)


def follow(seat: Seat, person: Person, page: str) -> None:
    """Before a participant's run. Whoever changes the study or the page has begun to explore."""
    if seat.is_new:
        come_back(seat)
    elif seat.pages and (page not in seat.pages or _has_changed(seat)):
        person.is_following = False
    if not person.is_following:
        seat.pages = ()
        return
    stage, activity = take_stage(seat), seat.room.activity
    wanted = "room" if activity and activity.awaits(person) else stage.page
    seat.pages = page, wanted
    if wanted != page:
        st.switch_page(navigation.page(wanted), query_params=st.query_params.to_dict())


def come_back(seat: Seat) -> None:
    """Follow again."""
    if person := seat.person:
        person.is_following, seat.stage, seat.pages = True, None, ()


def explore(seat: Seat) -> None:
    """Stop following."""
    if person := seat.person:
        person.is_following = False


def take_stage(seat: Seat) -> Stage:
    """Show what the presenter shows. Undo brings back the visitor's own study, and no other."""
    if (stage := seat.room.stage) is seat.stage:
        return stage
    is_own, undo = seat.stage is None, st.session_state.undo
    state.open_visit(lambda: stage.visit)
    if not is_own:
        st.session_state.undo = undo
    st.session_state.view = deepcopy(dict(stage.view))
    if desk := st.session_state.pop("desk", None):
        desk.stop()
    if stage.draft:
        # The presenter's search serves the whole room.
        st.session_state.desk = Desk(stage.visit.study, stage.draft, wanted=False, plan=stage.plan)
    seat.stage, seat.is_new = stage, False
    return stage


def _has_changed(seat: Seat) -> bool:
    stage, desk = seat.stage, st.session_state.get("desk")
    if stage is None:
        return False
    return state.visit() != stage.visit or bool(desk and (desk.is_busy or desk.draft != stage.draft))
