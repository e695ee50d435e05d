"""A participant's profile, from which the weight of their votes follows."""

from itertools import pairwise
from typing import Any, get_args

import streamlit as st

from models.experts.aggregation import AGE_STEPS_YR, EXPERIENCE_STEPS_YR
from models.study import StudyError, declaration
from models.study.panel import Education, Expert, Position
from models.text import Message, lookup, t

from .. import state
from .seat import Seat

_YOUNGEST_YR = 16


def profile_form(seat: Seat) -> None:
    """In the bands that the weights use, so that nobody gives an exact age."""
    fields: dict[str, dict[Any, str]] = {
        "position": {one: lookup(one) for one in get_args(Position)},
        "experience_yr": _bands(0, EXPERIENCE_STEPS_YR),
        "education": {one: lookup(one) for one in get_args(Education)},
        "age_yr": _bands(_YOUNGEST_YR, AGE_STEPS_YR),
    }
    titles = {name: lookup(declaration(Expert, name).title) for name in fields}
    titles["experience_yr"] = t("Years of experience")

    def submit() -> None:
        given: dict[str, Any] = {name: st.session_state.get(f"profile {name}") for name in fields}
        with state.refusing():
            if missing := [titles[name] for name, value in given.items() if value is None]:
                raise StudyError(Message("Choose the nearest for: {fields}.", fields=", ".join(missing)))
            seat.do(seat.room.describe, Expert(id="R", **given))

    with st.form("profile form", border=False, width=560):
        for name, options in fields.items():
            st.pills(
                titles[name], list(options), format_func=options.__getitem__, key=f"profile {name}", wrap=True
            )
        st.form_submit_button(t("Give my profile"), type="primary", on_click=submit)
    st.caption(t("Choose the nearest. It sets the weight of your answers, and you give it once."))


def _bands(least: int, steps: tuple[int, ...]) -> dict[Any, str]:
    middle = {low: f"{low}–{high - 1}" for low, high in pairwise(steps)}
    return {
        least: t("under {years}", years=steps[0]),
        **middle,
        steps[-1]: t("{years} or more", years=steps[-1]),
    }
