"""The one translation function. English text is the key; catalogues are in `data/locales`."""

import json
from dataclasses import dataclass
from functools import cache
from typing import Any

from ..resources import DATA
from .digits import number
from .language import current_language


@cache
def catalogue(language: str) -> dict[str, str]:
    """English text to its translation, merged from the language's files."""
    merged: dict[str, str] = {}
    for path in sorted((DATA / "locales" / language).glob("*.json")):
        merged.update(json.loads(path.read_text(encoding="utf-8")))
    return merged


def lookup(text: str) -> str:
    """Translate text held in data or marked earlier. Unknown text, such as a user's, comes back as it is."""
    return catalogue(current_language()).get(text, text)


def t(template: str, /, **values: Any) -> str:
    """Translate a literal template and fill its `{names}`; floats get the language's number format."""
    shown = {name: number(value) if isinstance(value, float) else value for name, value in values.items()}
    return lookup(template).format(**shown)


def mark(text: str) -> str:
    """Mark a constant for translation; pass it to `lookup` when it is shown."""
    return text


@dataclass(frozen=True, init=False)
class Message:
    """Text that is translated when shown, so that a cached result serves every language."""

    template: str
    values: tuple[tuple[str, Any], ...]

    def __init__(self, template: str, /, **values: Any) -> None:
        object.__setattr__(self, "template", template)
        object.__setattr__(self, "values", tuple(values.items()))

    def __str__(self) -> str:
        return t(self.template, **dict(self.values))
