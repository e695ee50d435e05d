"""A collection of the study as an editable table."""

from collections.abc import Callable, Sequence
from typing import Any

import pandas as pd
import streamlit as st

from models.study import Part, Study, Unit
from models.study.edits import unused_id, value_at, with_items, with_value
from models.study.faults import BasicEvent, Gate
from models.study.references import Path
from models.study.site import Bund
from models.text import lookup, t

from .. import state
from .fields import Field, field_of, plain_fields

Item = dict[str, Any]


def grid(
    path: Path,
    part: type[Part],
    names: Sequence[str] = (),
    new: Item | None = None,
    adjust: Callable[[Item], Item] = dict,
    fixed: bool = False,
) -> None:
    """Edit and delete rows, and add `new`. A refused edit stays, so that a second can complete it."""
    items = value_at(state.study(), path)
    fields = [field_of(part, name) for name in names or plain_fields(part)]
    # The editor is never fed its own output: a new key starts it afresh once the study has changed.
    key = f"grid {path}.{state.language()}.{hash(items)}"

    def commit() -> None:
        edits, by_name = st.session_state[key], {field.name: field for field in fields}
        changed = {
            int(row): {name: _stored(by_name[name], value) for name, value in cells.items()}
            for row, cells in edits["edited_rows"].items()
        }
        kept = [
            (row, adjust({**dict(item), **changed[row]}) if row in changed else item)
            for row, item in enumerate(items)
            if row not in edits["deleted_rows"]
        ]
        state.edit(lambda study: with_items(study, path, kept))

    data = pd.DataFrame(
        {
            field.name: pd.Series(
                [_shown(field, getattr(item, field.name), part) for item in items], dtype=_dtype(field)
            )
            for field in fields
        }
    )
    if items:
        st.data_editor(
            data,
            key=key,
            on_change=commit,
            hide_index=True,
            num_rows="fixed" if fixed else "delete",
            placeholder="",
            column_config={field.name: _column(field) for field in fields},
        )
    if new is not None:
        st.button(
            t("Add a row"),
            key=f"add {path}",
            icon=":material/add:",
            on_click=lambda: state.edit(lambda study: appended(study, path, new)),
        )


def appended(study: Study, path: Path, new: Item) -> Study:
    """The study with one more item in a collection, under an id that is free."""
    items = value_at(study, path)
    named = {"id": unused_id(new["id"], [item.id for item in items])} if "id" in new else {}
    return with_value(study, path, [*items, new | named])


def _dtype(field: Field) -> Any:
    return object if field.many else {bool: bool, int: "Int64", float: float}.get(field.kind, object)


def _shown(field: Field, value: Any, part: type[Part]) -> Any:
    if field.many:
        return [(field.choices or {}).get(one, one) for one in value]
    if field.choices is not None:
        return field.choices.get(value)
    is_name = field.name == "id" and part in (
        Unit,
        Bund,
        Gate,
        BasicEvent,
    )  # typed elsewhere, so never translated
    return lookup(value) if isinstance(value, str) and not is_name else value


def _stored(field: Field, value: Any) -> Any:
    by_label = {label: choice for choice, label in (field.choices or {}).items()}
    if field.many:
        return [by_label.get(one, one) for one in value or ()]
    if field.choices is not None:
        return by_label.get(value)
    return "" if value is None and field.kind is str else value


def _column(field: Field) -> Any:
    shared: dict[str, Any] = {"label": field.label, "help": field.help or None}
    if field.many:
        return st.column_config.MultiselectColumn(
            options=list((field.choices or {}).values()), accept_new_options=field.choices is None, **shared
        )
    if field.choices is not None:
        return st.column_config.SelectboxColumn(
            options=list(field.choices.values()), required=not field.optional, **shared
        )
    if field.kind in (int, float):
        return st.column_config.NumberColumn(format="%g", **shared)
    return (st.column_config.CheckboxColumn if field.kind is bool else st.column_config.TextColumn)(**shared)
