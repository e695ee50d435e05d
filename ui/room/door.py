"""Getting in: opening a room, its code on the projector, joining it, and who is there."""

from functools import partial

import streamlit as st

from models.room.people import LONGEST_NICKNAME
from models.room.room import IDLE_HOURS, LONGEST_HOURS, MOST_PEOPLE, Room
from models.study import StudyError
from models.text import t

from .. import frame, qr, state
from ..widgets import bound, choose, refusal
from . import seat as seats
from .buttons import ending_button
from .seat import Seat

_NAMES_SHOWN = 40


def open_button(place: str) -> bool:
    """Whether it was pressed, and a room was opened."""
    st.markdown(
        t(
            "People join on their phones, follow your pages, vote as the expert panel and try to beat the "
            "search."
        )
    )
    is_pressed = st.button(
        t("Open a room"), key=f"open room {place}", type="primary", icon=":material/groups:"
    )
    st.caption(
        t(
            "Everyone who joins gets your study and saved scenarios. A room holds {people} people. It ends "
            "after {idle} hours without you, and after {longest} at most.",
            people=MOST_PEOPLE,
            idle=IDLE_HOURS,
            longest=LONGEST_HOURS,
        )
    )
    qr.warn_if_local()
    try:
        if is_pressed:
            seats.open_room()
    except StudyError as error:
        refusal(error)
        return False
    return is_pressed


def outside() -> None:
    """For a visitor who has no room."""
    frame.answer(t("Type the code on the screen to join a room."))
    with st.form("code form", border=False, width=420):
        st.text_input(t("Room code"), key="room code", max_chars=20, autocomplete="off")
        st.form_submit_button(
            t("Find the room"),
            type="primary",
            on_click=lambda: seats.find_room(st.session_state["room code"]),
        )
    with st.expander(t("Are you the presenter?"), width=420):
        if open_button("page"):
            st.rerun()


def nickname_form(seat: Seat) -> None:
    """For a visitor who has found one."""
    frame.answer(t("Join room {code}.", code=seat.room.code))
    with st.form("nickname form", border=False, width=420):
        st.text_input(t("Nickname"), key="nickname", max_chars=LONGEST_NICKNAME, autocomplete="off")
        st.form_submit_button(
            t("Join"), type="primary", on_click=lambda: seats.join(seat, st.session_state["nickname"])
        )
    st.caption(t("The room sees your nickname. It is never shown with your votes, nor saved in the study."))


def where_to_join(room: Room) -> str:
    """For latecomers."""
    return t("Join at {address} with the code {code}", address=_typed_address(), code=room.code)


def _typed_address() -> str:
    return qr.link({}, "room").partition("//")[2]


def answer(seat: Seat) -> str:
    """How many have joined."""
    return t("Scan the code to join. People in the room: {count}.", count=len(seat.room.people))


def lobby(seat: Seat) -> None:
    """The codes, the people, and the presenter's say over who is in."""
    room, hint = seat.room, t("Or go to {address} and type", address=_typed_address())
    left, right = st.columns(2, gap="medium")
    with left:
        link = qr.link({"room": room.address, **state.language_parameter()}, "room")
        qr.show("room code picture", link, "max(200px, 100vh - 260px)", room.code, hint)
    with right:
        with st.container(key="room-code"):
            st.text(hint)
            st.text(room.code)
        qr.warn_if_local()
        names = [person.nickname for person in reversed(room.people)]
        st.text(" · ".join(names[:_NAMES_SHOWN]) + (" · …" if len(names) > _NAMES_SHOWN else ""))
        with st.expander(t("Manage the room")):
            _manage(seat)


def _manage(seat: Seat) -> None:
    room = seat.room
    bound(st.toggle, t("Let nobody else in"), "room locked", room.is_locked, partial(seat.do, room.lock))
    people = {person.nickname: person for person in room.people}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = choose(
            t("Participant"), "room participant", {"": "–"} | {name: name for name in sorted(people)}
        )
        st.button(
            t("Remove"),
            key="remove person",
            disabled=not name,
            help=t("Their votes and their entry go too."),
            on_click=seat.do,
            args=(room.remove, people.get(name)),
        )
    loss = t("It ends for everyone. Votes and entries that you have not adopted are lost.")
    ending_button(t("Close the room"), "close room", loss, lambda: seat.do(room.close))
