"""Read a file of measurements, or say where it is damaged."""

import csv
from dataclasses import dataclass
from pathlib import Path

from ...study.errors import Problem, StudyError
from ...text import Message

_SHOWN_LENGTH = 40


@dataclass(frozen=True, eq=False)
class Row:
    """One measurement, which knows its place in its file."""

    file: str
    line: int
    cells: dict[str, str]

    def text(self, column: str) -> str:
        """A cell as it is written."""
        if column not in self.cells:
            raise _refusal(self.file, Message("The column “{name}” is missing.", name=column))
        return self.cells[column]

    def number(self, column: str, low: float = 1e-6, high: float = 1e6) -> float:
        """A cell as a number. Scores take logarithms, so by default it must be positive."""
        if not (text := self.text(column)):
            raise self.refusal(Message("A value is required."), column)
        shown = text[:_SHOWN_LENGTH]
        try:
            value = float(text)
        except ValueError:
            raise self.refusal(Message("“{value}” is not a number.", value=shown), column) from None
        if not low <= value <= high:
            allowed = Message("from {low} to {high}{unit}", low=float(low), high=float(high), unit="")
            cause = Message("{value} is out of range: it must be {range}.", value=shown, range=allowed)
            raise self.refusal(cause, column)
        return value

    @property
    def place(self) -> tuple[str, Message]:
        """The file and the line."""
        return self.file, Message("line {line}", line=self.line)

    def refusal(self, cause: Message, *within: str) -> StudyError:
        """An error at this row."""
        return StudyError(Problem(cause, (*self.place, *within)))


def clean_rows(path: Path) -> list[Row]:
    """The rows that carry no flag. Lines that begin with # are credits."""
    name = str(path)
    try:
        lines = path.read_text(encoding="utf-8-sig").split("\n")
    except OSError as error:
        raise _refusal(name, Message("It cannot be read: {reason}.", reason=error.strerror)) from None
    except UnicodeDecodeError:
        raise _refusal(name, Message("It is not text in UTF-8.")) from None
    header: list[str] = []
    rows = []
    for at, line in enumerate(lines, 1):
        if line.startswith("#") or not line.strip(", \t"):
            continue
        row = Row(name, at, {})
        try:
            cells = [cell.strip() for cell in next(csv.reader([line], strict=True))]
        except csv.Error:
            raise row.refusal(Message("It is not a line of CSV.")) from None
        if not header:
            header = cells
            if len(set(header)) < len(header):
                raise row.refusal(Message("Two columns have the same name."))
        elif len(cells) != len(header):
            counts = {"found": len(cells), "wanted": len(header)}
            raise row.refusal(Message("The header has {wanted} cells, and this line {found}.", **counts))
        else:
            rows.append(Row(name, at, dict(zip(header, cells, strict=True))))
    if not (clean := [row for row in rows if not row.cells.get("flag")]):
        raise _refusal(name, Message("It holds no measurement without a flag."))
    return clean


def _refusal(file: str, cause: Message) -> StudyError:
    return StudyError(Problem(cause, (file,)))
