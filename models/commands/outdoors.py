"""What `pool` and `cloud` share: a fuel, and points given with --at."""

from ..study.errors import Problem, SomePart, StudyError, validated
from ..study.library import library_substance
from ..study.substances import Substance
from ..text import Message

_SHOWN_LENGTH = 40


def fuel_named(name: str) -> Substance:
    """A substance of the library that burns."""
    substance = library_substance(name)
    if not substance.burns:
        cause = Message("“{substance}” does not burn.", substance=Message(substance.id))
        raise StudyError(Problem(cause, ("--substance",)))
    return substance


def point_of(part: type[SomePart], text: str, form: str) -> SomePart:
    """One --at, which lists the part's fields in order, with commas between them."""
    place, values = f"--at {text[:_SHOWN_LENGTH]}", text.split(",")
    if len(values) != len(part.model_fields):
        raise StudyError(Problem(Message("It needs the form {form}.", form=form), (place,)))
    try:
        return validated(part, dict(zip(part.model_fields, map(str.strip, values), strict=True)))
    except StudyError as error:
        raise StudyError(*(Problem(one.cause, (place, *one.place)) for one in error.problems)) from None
