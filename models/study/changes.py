"""Name a study's fields for people, and list what differs between two studies."""

from collections.abc import Iterator
from typing import Any

from ..text import Message, lookup, number, t
from .errors import parts_in
from .fields import Part, declaration
from .references import Path, problem_at
from .study import Study


def field_title(dotted: str) -> str:
    """What people call the field at a dotted path such as units.x_m."""
    owners: list[type[Part]] = [Study]
    title = dotted
    for name in dotted.split("."):
        owner = next((owner for owner in owners if name in owner.model_fields), None)
        if owner is None:
            return dotted
        title, owners = declaration(owner, name).title, parts_in(owner.model_fields[name].annotation)
    return lookup(title)


def changes(before: Study, after: Study) -> list[tuple[str, str, str]]:
    """Each input that differs: its place, its old value and its new one."""
    return [
        (" › ".join(map(str, problem_at(after, path, Message("")).place)), _shown(old), _shown(new))
        for path, old, new in _differences(before, after, ())
    ]


def _differences(old: Any, new: Any, path: Path) -> Iterator[tuple[Path, Any, Any]]:
    if old == new:
        return
    if isinstance(old, Part) and type(old) is type(new):
        for name, value in new:
            if name != "derived":
                yield from _differences(getattr(old, name), value, (*path, name))
    elif isinstance(old, tuple) and len(old) == len(new) and isinstance(old[0], Part):
        for position, pair in enumerate(zip(old, new, strict=True)):
            yield from _differences(*pair, (*path, position))
    else:
        yield path, old, new


def _shown(value: Any) -> str:
    if isinstance(value, bool):
        return t("yes") if value else t("no")
    if isinstance(value, int | float):
        return number(value, 6)
    if isinstance(value, tuple):
        return t("{count} entries", count=len(value))
    return "–" if value is None else "…" if isinstance(value, Part) else lookup(value)
