"""Open whatever a user brings: a study file or a table of units."""

from pathlib import Path, PurePath

from ..study.cases import case_names, load_case
from ..study.errors import Problem, StudyError
from ..text import Message
from .decoding import decoded
from .limits import MAX_BYTES, check_size
from .study_file import study_from_json
from .unit_table import Imported, read_units


def read_upload(content: bytes, file_name: str, decimal: str | None = None) -> Imported:
    """The content decides how a file is read; its name only names the study."""
    check_size(len(content))
    is_workbook = content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))
    if not is_workbook and (file_name.lower().endswith(".json") or decoded(content).lstrip().startswith("{")):
        return Imported(study_from_json(content), {}, (), ())
    return read_units(content, PurePath(file_name).stem, decimal)


def open_study(name_or_path: str, decimal: str | None = None) -> Imported:
    """A bundled case by name, or a file on this computer. For scripts only: no page passes a path."""
    if name_or_path in case_names():
        return Imported(load_case(name_or_path), {}, (), ())
    try:
        with Path(name_or_path).open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except (OSError, ValueError):
        raise StudyError(
            Message(
                "“{name}” is neither a file that can be read nor a bundled case ({names}).",
                name=name_or_path,
                names=", ".join(case_names()),
            )
        ) from None
    try:
        return read_upload(content, name_or_path, decimal)
    except StudyError as error:
        raise type(error)(
            *(
                Problem(one.cause, (PurePath(name_or_path).name, *one.place), one.path)
                for one in error.problems
            )
        ) from None
