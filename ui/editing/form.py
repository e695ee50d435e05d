"""One part of the study as a form."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import streamlit as st

from models.study.edits import value_at, with_values
from models.study.references import Path
from models.text import lookup, number, t

from .. import state
from ..widgets import bound, pick
from .fields import Field, field_of, plain_fields

_NOTHING = ""


def form(
    path: Path,
    names: Sequence[str] = (),
    columns: int = 3,
    also: Sequence[Path] = (),
    hints: Mapping[str, float] | None = None,
) -> None:
    """Edit some fields of the part at `path`. A change goes to the parts at `also` too.

    `hints` are the values that empty fields stand for.
    """
    part = value_at(state.study(), path)

    def commit(name: str, value: Any) -> None:
        state.edit(lambda study: with_values(study, {(*place, name): value for place in (path, *also)}))

    names = names or plain_fields(type(part))
    for start in range(0, len(names), columns):
        for column, name in zip(
            st.columns(columns, vertical_alignment="bottom"), names[start : start + columns], strict=False
        ):
            with column:
                field_input(
                    field_of(type(part), name),
                    ".".join(map(str, (*path, name))),
                    getattr(part, name),
                    partial(commit, name),
                    (hints or {}).get(name),
                )


def field_input(
    field: Field, key: str, value: Any, commit: Callable[[Any], object], hint: float | None = None
) -> None:
    """The widget that suits a field. Ranges are left to the study, whose refusal names them."""
    shared: dict[str, Any] = {"help": field.help or None}
    if field.choices is not None and field.many:
        pick(
            field.label,
            key,
            field.choices,
            list(value),
            commit,
            st.multiselect,
            placeholder=t("None"),
            **shared,
        )
    elif field.choices is not None:
        choices = {_NOTHING: t("None"), **field.choices} if field.optional else field.choices
        pick(field.label, key, choices, value or _NOTHING, lambda new: commit(new or None), **shared)
    elif field.kind is bool:
        bound(st.checkbox, field.label, key, value, commit, **shared)
    elif field.kind is str:
        bound(st.text_input, field.label, key, lookup(value), commit, **shared)
    else:
        placeholder = t("empty") if hint is None else t("auto: {value}", value=number(hint))
        is_whole = field.kind is int
        step = 1 if is_whole else 0.01 if (value or 0) < 2 else 1.0
        if field.optional:
            shared["value"] = None  # only an input whose default is empty can be cleared
        bound(
            st.number_input,
            field.label,
            key,
            value if value is None else field.kind(value),
            commit,
            step=step,
            format="%d" if is_whole else "%g",
            placeholder=placeholder,
            **shared,
        )
