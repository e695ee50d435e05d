"""What being in a room adds to every page: one line on top, following, and being told of news."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import partial

import streamlit as st

from models.room.people import Person
from models.room.room import REMOVED, Room
from models.text import t

from .. import navigation, state
from ..turns import RUNS
from ..widgets import inert
from . import bell, following
from . import seat as seats
from .seat import Seat


@contextmanager
def around(page: str) -> Iterator[None]:
    """Around a whole run."""
    seat = _seated(page)
    if seat is None:
        st.session_state["is following"] = False
        bell.stop_listening()
        _farewell()
        yield
        state.write_address()
        return
    news = partial(_news, seat, page)
    seen, person = news(), seat.person
    if person:
        following.follow(seat, person, page)
        seen = (*seen[:2], seat.stage if person.is_following else None)
    st.session_state["is following"] = bool(person and person.is_following)
    with st.container(key="room-strip", horizontal=True, vertical_alignment="center"):
        if seat.is_presenter:
            _presenter_strip(seat.room, page)
        elif person:
            _participant_strip(seat, person, page)
        seats.keep_key(seat)
    yield
    if seat.is_presenter and not seat.room.ending:
        following.publish(seat, page)
    state.write_address(seat.room.address)
    bell.listen(news, seen, is_first=seat.is_presenter)


def turn() -> AbstractContextManager[None]:
    """A run's wait for the server. A presenter never waits, so that a swamped room can still be steered."""
    seat = seats.current()
    return nullcontext() if seat and seat.is_presenter else RUNS.take()


def has_sidebar(page: str) -> bool:
    """On the room's page a phone shows only what it is asked."""
    seat = seats.current()
    return page != "room" or bool(seat and seat.is_presenter)


def _seated(page: str) -> Seat | None:
    if (seat := seats.arrive()) is None:
        return None
    room, person = seat.room, seat.person
    if ending := room.ending or (REMOVED if room.has_removed(seat.key or "") else None):
        if person and person.is_following:
            following.take_stage(seat)
        seats.leave(ending)
        return None
    if seat.is_presenter:
        following.catch_up(seat)
    if not seat.key and page != "room":
        st.switch_page(navigation.page("room"), query_params=st.query_params.to_dict())
    return seat


def _news(seat: Seat, page: str) -> tuple[object, ...]:
    room, person = seat.room, seat.person
    if seat.is_presenter:
        count = room.changes if page == "room" else 0
    else:
        count = room.calls if person else room.has_removed(seat.key or "")
    return room.ending is None, count, room.stage if person and person.is_following else None


def _farewell() -> None:
    if farewell := st.session_state.get("farewell"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(
                inert(f"{farewell} {t('You keep the study on this page, with any panel adopted in it.')}")
            )
            st.button(t("OK"), key="dismiss farewell", on_click=seats.leave)


def _presenter_strip(room: Room, page: str) -> None:
    if page == "room":
        return
    is_held = room.activity is not None and room.activity.is_open
    label = (
        t("Room {code}: phones are still taking answers", code=room.code)
        if is_held
        else t("Room {code}: phones follow this page", code=room.code)
    )
    st.page_link(navigation.page("room"), label=inert(label), icon=":material/groups:")


def _participant_strip(seat: Seat, person: Person, page: str) -> None:
    activity = seat.room.activity
    is_asked = activity is not None and activity.awaits(person)
    if person.is_following:
        st.caption(inert(t("{name}, following", name=person.nickname)), width="stretch")
        if (
            st.button(t("Explore alone"), key="explore", on_click=following.explore, args=(seat,))
            and page == "room"
        ):
            st.switch_page(navigation.page("plant"))
        return
    st.caption(inert(t("{name}, exploring", name=person.nickname)), width="stretch")
    if is_asked and page != "room":
        st.page_link(navigation.page("room"), label=t("Take part"), icon=":material/how_to_vote:")
    st.button(
        t("Follow the presenter"),
        key="follow",
        type="secondary" if is_asked else "primary",
        help=t("It replaces your study. Undo, in the sidebar, brings yours back."),
        on_click=following.come_back,
        args=(seat,),
    )
