"""A study as a JSON file."""

import json
from collections import Counter
from typing import Any

from ..study.errors import StudyError, validated
from ..study.study import FORMAT_VERSION, Study
from ..text import Message
from .decoding import decoded
from .limits import MAX_BYTES, check_size

_DEEPEST = 80


def study_to_json(study: Study) -> str:
    """Every field is written, so that a later change of a default cannot change a saved study."""
    text = study.model_dump_json(indent=1)
    return text if len(text.encode()) <= MAX_BYTES else study.model_dump_json()


def study_from_json(content: bytes) -> Study:
    """Open a study file, or raise StudyError."""
    check_size(len(content))
    return study_from_data(parsed_json(decoded(content)))


def study_from_data(data: Any) -> Study:
    """A study from plain data of any released format version."""
    version = data.get("format_version") if isinstance(data, dict) else None
    if not isinstance(version, int | float):
        raise StudyError(Message("This is not a Knockon study: it has no format_version."))
    if version > FORMAT_VERSION:
        raise StudyError(
            Message(
                "This study comes from a newer Knockon (format {version}). Upgrade to open it.",
                version=str(version)[:12],
            )
        )
    return validated(Study, data)


def parsed_json(text: str) -> Any:
    """JSON of bounded depth, with no key given twice."""
    too_deep = StudyError(Message("It is nested too deeply."))
    try:
        data = json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise StudyError(
            Message(
                "The JSON is broken at line {line}, column {column}.", line=error.lineno, column=error.colno
            )
        ) from None
    except RecursionError:
        raise too_deep from None
    except StudyError:
        raise
    except ValueError:
        raise StudyError(Message("A number in it has too many digits.")) from None
    level = [data]
    for _ in range(_DEEPEST):
        level = [
            child
            for one in level
            if isinstance(one, dict | list)
            for child in (one.values() if isinstance(one, dict) else one)
        ]
    if level:
        raise too_deep
    return data


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        name = Counter(name for name, _ in pairs).most_common(1)[0][0]
        raise StudyError(Message("The field “{name}” is given twice.", name=ascii(name)[1:-1][:40]))
    return fields
