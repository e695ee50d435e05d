"""The bundled cases: whatever study files `data/cases` holds."""

from functools import cache

from ..resources import DATA, read_json
from ..text import Message
from .errors import StudyError, validated
from .study import Study


@cache
def case_names() -> tuple[str, ...]:
    """The name of every bundled case, in alphabetical order."""
    return tuple(sorted(path.stem for path in (DATA / "cases").glob("*.json")))


def opening_case() -> str:
    """The case that a new visitor sees."""
    return str(read_json("dashboard.json")["opening_case"])


@cache
def load_case(name: str) -> Study:
    """A bundled case by name."""
    if name not in case_names():
        raise StudyError(
            Message(
                "There is no bundled case “{name}”. The cases are {names}.",
                name=name,
                names=", ".join(case_names()),
            )
        )
    return validated(Study, read_json("cases", f"{name}.json"))


def case_of(study: Study) -> str | None:
    """The bundled case that a study began as, going by its name."""
    return next((name for name in case_names() if load_case(name).name == study.name), None)
