"""A visitor's place in a room. Their key is in the session and the browser's storage, never in an address."""

import secrets
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from models.room.people import Person
from models.room.room import Room, Stage
from models.room.rooms import Rooms
from models.study import StudyError
from models.text import Message, t

from .. import state
from ..assets import asset

ROOMS = Rooms()
_KEY = "seat key"


@dataclass(eq=False)
class Seat:
    """`key` is None until the browser has been asked for one, and empty until the visitor has joined."""

    room: Room
    key: str | None = None
    is_new: bool = True  # whether a participant has come with no study of their own
    asked: str = field(default_factory=lambda: secrets.token_hex(4))
    stage: Stage | None = None  # the last one shown or followed
    pages: tuple[str, ...] = ()  # where following has led

    @property
    def is_presenter(self) -> bool:
        """Whether the visitor steers."""
        return self.room.is_presenter(self.key or "")

    @property
    def person(self) -> Person | None:
        """The visitor as a participant."""
        return self.room.person(self.key or "")

    def do(self, action: Callable[..., object], *arguments: Any) -> None:
        """Call a method of the room with the visitor's key, and have the page show a refusal."""
        with state.refusing():
            action(self.key or "", *arguments)


def current() -> Seat | None:
    """None outside a room."""
    seat: Seat | None = st.session_state.get("seat")
    return seat


def arrive() -> Seat | None:
    """Take the seat that the address names. Nothing else is shown until the browser has given its key."""
    if "seat" not in st.session_state:
        st.session_state.seat = None
        if address := st.query_params.get("room"):
            is_new = not {"s", "kept"} & {*st.query_params}
            try:
                st.session_state.seat = Seat(ROOMS.at(address), is_new=is_new)
            except StudyError as error:
                leave(error.problems[0].cause)
    seat, found = current(), st.session_state.get(_KEY, {}).get("found")
    if seat and not seat.key and isinstance(found, dict) and found.get("asked") == seat.asked:
        key, room = str(found.get("key")), seat.room
        seat.key = key if room.is_presenter(key) or room.person(key) or room.has_removed(key) else ""
    if seat and seat.key is None:
        st.caption(t("Opening the room…"))
        keep_key(seat)
        st.stop()
    return seat


def keep_key(seat: Seat) -> None:
    """Hand the key to the browser, or ask for it."""
    st.components.v2.component("knockon_seat", js=asset("seat.js"))(
        key=_KEY,
        data={"address": seat.room.address, "key": seat.key, "asked": seat.asked},
        on_found_change=lambda: None,
    )


def open_room() -> None:
    """Become the presenter of a new room, or raise StudyError."""
    room, key = ROOMS.open(Stage(state.visit()))
    st.session_state.update(seat=Seat(room, key, stage=room.stage), farewell=None)
    state.view().pop("tab room", None)


def find_room(code: str) -> None:
    """Go to the door of the room with this code."""
    with state.refusing():
        st.session_state.update(seat=Seat(ROOMS.with_code(code)), farewell=None)


def join(seat: Seat, nickname: str) -> None:
    """Go in."""
    if not seat.key:
        with state.refusing():
            seat.key, seat.is_new = seat.room.join(nickname), True


def walk_out(seat: Seat) -> None:
    """Give up a participant's seat."""
    seat.do(seat.room.leave)
    leave()


def leave(farewell: Message | None = None) -> None:
    """Go on alone. The reason stays on the page until it is dismissed."""
    st.session_state.update(seat=None, farewell=farewell)
