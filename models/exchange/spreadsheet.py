"""Write CSV files and workbooks in which a user's text can never become a formula."""

import csv
import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import pandas as pd

from ..text import printable

_FORMULA = re.compile(r"\s*[=+\-@]")
_SHEET_NAME = re.compile(r"[\\/*?:\[\]]")


def rows_of(frame: pd.DataFrame) -> list[list[Any]]:
    """A table's header and rows."""
    return [list(frame.columns), *frame.astype(object).to_numpy().tolist()]


def to_csv(rows: Iterable[Sequence[Any]]) -> bytes:
    """UTF-8 with a mark, which Excel needs. Text that looks like a formula gets an apostrophe."""
    text = io.StringIO()
    csv.writer(text).writerows(
        [f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell for cell in row]
        for row in rows
    )
    return text.getvalue().encode("utf-8-sig")


def to_workbook(sheets: Mapping[str, Sequence[Sequence[Any]]]) -> bytes:
    """One sheet for each table, whose first row is its header."""
    from openpyxl import Workbook  # slow to import, and most visits write no workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)

    def cell(sheet: Any, value: Any, is_header: bool) -> Any:
        if not isinstance(value, str):
            return None if isinstance(value, float) and not math.isfinite(value) else value
        text = WriteOnlyCell(sheet, printable(value))
        text.data_type = "s"
        if is_header:
            text.font = Font(bold=True)
        return text

    for title, rows in sheets.items():
        sheet = book.create_sheet(_SHEET_NAME.sub(" ", title)[:31])
        sheet.freeze_panes = "A2"
        for at, column in enumerate(zip(*rows[:30], strict=True), 1):
            sheet.column_dimensions[get_column_letter(at)].width = min(
                60, 3 + max(len(value) if isinstance(value, str) else 10 for value in column)
            )
        for at, row in enumerate(rows):
            sheet.append([cell(sheet, value, at == 0) for value in row])
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()
