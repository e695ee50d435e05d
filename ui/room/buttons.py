"""Buttons that the room's activities share."""

from collections.abc import Callable, Sequence

import streamlit as st

from models.room.people import Person
from models.room.polls import Poll
from models.text import t

from ..widgets import inert
from .seat import Seat


def choice_buttons(seat: Seat, person: Person, poll: Poll, labels: Sequence[str]) -> None:
    """One tap answers. A late tap cannot count for the next poll, whose buttons have other keys."""
    with st.container(key="room-choices", width=560):
        for choice, label in enumerate(labels):
            is_mine = poll.answers.get(person) == choice
            st.button(
                inert(f"✓ {label}" if is_mine else label),
                key=f"choice {poll.mark} {choice}",
                type="primary" if is_mine else "secondary",
                width="stretch",
                on_click=seat.do,
                args=(seat.room.answer, poll, choice),
            )


def ending_button(label: str, key: str, loss: str, action: Callable[[], None]) -> None:
    """It asks first if there is a `loss` to name."""
    if not loss:
        st.button(label, key=key, on_click=action)
        return
    with st.popover(label):
        st.markdown(loss)
        st.button(t("Yes, go on"), key=key, on_click=action)
