"""Walk a study's parts, and check that ids are unique and that references lead somewhere."""

from collections import Counter
from collections.abc import Iterator
from difflib import get_close_matches
from functools import cache
from operator import attrgetter

from ..text import Message
from .errors import Problem, item_label, parts_in
from .fields import Part, declaration

Place = tuple[str | Message, ...]
Path = tuple[str | int, ...]


@cache
def reference_fields(part: type[Part]) -> dict[str, str]:
    """Each field of this kind of part that holds an id, with the collection that it refers to."""
    return {name: refers for name in part.model_fields if (refers := declaration(part, name).refers)}


@cache
def nested_fields(part: type[Part]) -> tuple[str, ...]:
    """The fields of this kind of part that hold other parts."""
    return tuple(name for name, field in part.model_fields.items() if parts_in(field.annotation))


def walk(part: Part, path: Path = ()) -> Iterator[tuple[Part, Path]]:
    """A part and every part inside it, each with its path."""
    yield part, path
    for name in nested_fields(type(part)):
        value = getattr(part, name)
        if isinstance(value, Part):
            yield from walk(value, (*path, name))
        elif value:
            for position, item in enumerate(value):
                yield from walk(item, (*path, name, position))


def problem_at(root: Part, path: Path, cause: Message) -> Problem:
    """A problem with its place named as the user sees it."""
    place: list[str | Message] = []
    value = root
    for step in path:
        if isinstance(step, int):
            value = value[step]  # type: ignore[index]
            place.append(item_label(value, step))
        else:
            place.append(Message(declaration(type(value), step).title))
            value = getattr(value, step)
    return Problem(cause, tuple(place), path)


def reference_problems(root: Part) -> Iterator[Problem]:
    """Every repeated id, and every reference to an id that does not exist."""
    known: dict[str, set[str]] = {}
    for part, path in walk(root):
        yield from _repeated_ids(root, part, path)
        for name, collection in reference_fields(type(part)).items():
            if collection not in known:
                known[collection] = {item.id for item in attrgetter(collection)(root)}
            value = getattr(part, name)
            for wanted in value if isinstance(value, tuple) else (value,):
                if wanted is not None and wanted not in known[collection]:
                    yield problem_at(root, (*path, name), _unknown(wanted, known[collection]))


def _repeated_ids(root: Part, part: Part, path: Path) -> Iterator[Problem]:
    for name in nested_fields(type(part)):
        items = getattr(part, name)
        if isinstance(items, tuple) and len(items) > 1 and hasattr(items[0], "id"):
            for repeated, times in Counter(item.id for item in items).items():
                if times > 1:
                    cause = Message(
                        "“{id}” is used {times} times; each needs its own id.", id=repeated, times=times
                    )
                    yield problem_at(root, (*path, name), cause)


def _unknown(wanted: str, known: set[str]) -> Message:
    if nearest := get_close_matches(wanted, sorted(known), n=1):
        return Message("The study has no “{id}”. Did you mean “{nearest}”?", id=wanted, nearest=nearest[0])
    return Message("The study has no “{id}”.", id=wanted)
