"""Recognise a header in English or Spanish, with its unit of measure."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from ...resources import read_json
from ...study.library import plain
from .cells import Cell

_BRACKETS = re.compile(r"[(\[].+[)\]]")


@dataclass(frozen=True)
class Column:
    """`convert` is (factor, offset) to SI. It is None for text, and for a unit that is missing or unknown."""

    field: str
    header: str
    position: int
    quantity: str | None
    convert: tuple[float, float] | None


@cache
def units_of(quantity: str) -> dict[str, tuple[float, float]]:
    """Each spelling of each unit of a quantity. The empty spelling is the unit that a bare header means."""
    known = read_json("columns.json")["units"][quantity]
    return {
        plain(name): (factor, offset)
        for names, (factor, offset) in known.items()
        for name in names.split("|")
    }


@cache
def _names(table: str) -> list[tuple[str, str, str | None]]:
    fields: Mapping[str, dict[str, str]] = read_json("columns.json")[table]
    names = [
        (plain(name), field, spec.get("quantity"))
        for field, spec in fields.items()
        for name in spec["names"].split("|")
    ]
    return sorted(names, key=lambda entry: -len(entry[0]))


def recognise(table: str, header: Cell, position: int) -> Column | None:
    """The column that a header names, or None for one that Knockon has no use for."""
    if not isinstance(header, str) or not 0 < len(header) < 100:
        return None
    words = plain(re.sub(r"(?<=[a-z]{3})(?=[A-Z])", " ", header.replace("€", " eur ").replace("£", " gbp ")))
    outside = plain(_BRACKETS.sub("", header))
    for name, field, quantity in _names(table):
        if words == name or words.startswith(f"{name} "):
            unit = words[len(name) :].strip().removeprefix("in ").removeprefix("en ")
            convert = units_of(quantity).get(unit) if quantity else None
            if convert or not unit or outside == name:
                return Column(field, header, position, quantity, convert)
    return None
