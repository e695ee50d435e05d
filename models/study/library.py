"""The substances that Knockon knows by name."""

import unicodedata
from difflib import get_close_matches
from functools import cache
from typing import Any

from ..resources import read_json
from ..text import Message
from .errors import StudyError
from .substances import Substance


def plain(text: str) -> str:
    """Text without accents, case or punctuation, so that "Diésel" and "diesel" compare equal."""
    letters = (
        letter
        for letter in unicodedata.normalize("NFKD", text.casefold())
        if not unicodedata.combining(letter)
    )
    return " ".join("".join(letter if letter.isalnum() else " " for letter in letters).split())


@cache
def _entries() -> dict[str, dict[str, Any]]:
    entries = read_json("substances.json")["substances"]
    return {plain(name): entry for entry in entries for name in (entry["id"], *entry["aliases"])}


def substance_names() -> list[str]:
    """The English name of every substance in the library."""
    return sorted({entry["id"] for entry in _entries().values()}, key=str.casefold)


def library_substance(name: str) -> Substance:
    """A substance by its English or Spanish name. An unknown name is refused, with the nearest known one."""
    if plain(name) in _entries():
        return _built(plain(name))
    if nearest := get_close_matches(plain(name), _entries(), n=1, cutoff=0.5):
        raise StudyError(
            Message(
                "The substance “{name}” is not known. Did you mean “{nearest}”?",
                name=name[:40],
                nearest=Message(_entries()[nearest[0]]["id"]),
            )
        )
    raise StudyError(
        Message(
            "The substance “{name}” is not known. These are: {names}.",
            name=name[:40],
            names=", ".join(substance_names()),
        )
    )


@cache
def _built(key: str) -> Substance:
    entry = _entries()[key]
    typed = {name: value for name, value in entry.items() if name in Substance.model_fields}
    return Substance(**(_pure_properties(entry["cas"]) if "cas" in entry else {}) | typed)


def _pure_properties(cas: str) -> dict[str, Any]:
    import chemicals  # its tables take a second to load, and the bundled cases do not need them

    return {
        "molar_mass_kg_mol": round(chemicals.MW(cas) / 1e3, 8),
        "boiling_point_k": round(chemicals.Tb(cas), 2),
        "lower_flammable_pct": round(100 * chemicals.LFL(CASRN=cas), 2),
        "upper_flammable_pct": round(100 * chemicals.UFL(CASRN=cas), 2),
    }
