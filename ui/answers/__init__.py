"""The sentences that sections open with, where they depend on no widget of the section."""

from collections.abc import Callable

from models.text import mark, t

# A section is handed this, and calls it with its answer as soon as it knows that.
Say = Callable[[str], None]


def counted(count: int, one: str, several: str) -> str:
    """A count with its noun. Both templates are marked."""
    return t(one if count == 1 else several, count=count)


def units_counted(count: int) -> str:
    """1 unit, or 5 units."""
    return counted(count, mark("1 unit"), mark("{count} units"))


def releases_counted(count: int) -> str:
    """1 release, or 5 releases."""
    return counted(count, mark("1 release"), mark("{count} releases"))
