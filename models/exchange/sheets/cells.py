"""A CSV file or a workbook as grids of cells."""

import csv
import io
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from ...study.errors import StudyError
from ...text import Message
from ..decoding import decoded
from ..limits import check_size

Cell = str | float
MAX_ROWS, MAX_COLUMNS = 5000, 200
_SHEETS = 20


@dataclass(frozen=True)
class Grid:
    """One way to read a file: a sheet, or the text split at one delimiter."""

    rows: list[list[Cell]]
    delimiter: str = ""


def grids(content: bytes) -> Iterator[Grid]:
    """Each sheet of a workbook, or a text file split at each usual delimiter."""
    check_size(len(content))
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise StudyError(
            Message("This is an old or locked Excel file. Save it as .xlsx or CSV, without a password.")
        )
    if content.startswith(b"PK\x03\x04"):
        yield from _sheets(content)
        return
    text = decoded(content)
    for delimiter in ",;\t|":
        try:
            rows = list(
                islice(
                    csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True),
                    MAX_ROWS + 1,
                )
            )
        except csv.Error:
            continue
        yield Grid([[_cell(value) for value in row[:MAX_COLUMNS]] for row in rows], delimiter)


def _sheets(content: bytes) -> list[Grid]:
    from openpyxl import load_workbook  # slow to import, and most visits open no workbook

    try:
        check_size(sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(content)).infolist()))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            book = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            found = []
            for sheet in sorted(book.worksheets, key=lambda sheet: sheet.sheet_state != "visible")[:_SHEETS]:
                sheet.reset_dimensions()
                rows = islice(sheet.iter_rows(values_only=True), MAX_ROWS + 1)
                found.append(Grid([[_cell(value) for value in row[:MAX_COLUMNS]] for row in rows]))
            return found
    except StudyError:
        raise
    except Exception:  # a damaged archive can fail in any of three libraries, each in its own way
        raise StudyError(Message("This workbook is damaged, or is not an Excel (.xlsx) file.")) from None


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e300:
        return float(value)
    visible = "" if value is None else str(value).replace("\u200b", "").replace("\ufeff", "")
    return " ".join(visible.split())
