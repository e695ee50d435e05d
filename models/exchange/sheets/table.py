"""Find the header in a file and read the rows under it, gathering every problem on the way."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from ...study.errors import Problem, StudyError
from ...study.library import plain
from ...text import Message
from .cells import MAX_ROWS, Cell, Grid, grids
from .columns import Column, recognise, units_of
from .numbers import AmbiguousNumberError, decimal_mark, read_number

_HEADER_WITHIN_ROWS = 60
_TOTALS = ("total", "totals", "grand total", "sum", "totales", "total general", "suma")
_WITH_UNIT = re.compile(r"(.*[0-9])\s*([^0-9\s.,].{0,8})")
_EMPTY = ("", "-", "–", "—", "n/a", "na", "null", "none")


@dataclass
class Table:
    """`rows` maps each line number to its values in SI; an empty or unreadable cell is left out."""

    columns: dict[str, Column]
    ignored: list[str]
    rows: dict[int, dict[str, Any]] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    is_ambiguous: bool = False
    totals: list[int] = field(default_factory=list)  # the lines left out as rows of totals

    def complain(self, line: int, name: str | None, *causes: Message) -> None:
        """Note problems at a row and, if the file has it, a column. A cell's first problem is enough."""
        column = (self.columns[name].header,) if name in self.columns else ()
        path = (line, name or "")
        if not (name and any(problem.path == path for problem in self.problems[-100:])):
            self.problems += [
                Problem(cause, (Message("Row {line}", line=line), *column), path) for cause in causes
            ]

    def raise_problems(self) -> None:
        """Raise all the problems together, by row, if there are any."""
        if self.problems:
            raise (AmbiguousNumberError if self.is_ambiguous else StudyError)(
                *sorted(self.problems, key=lambda problem: problem.path[:1])
            )


def read_table(content: bytes, kind: str, most_rows: int, decimal: str | None = None) -> Table:
    """The table under the row that has the most known headers. `kind` is a table of `data/columns.json`."""
    grid, top, columns = max(
        _headers(content, kind),
        key=lambda found: len({one.field for one in found[2]}),
        default=(Grid([[]]), 0, []),
    )
    header, used = grid.rows[top], {column.position for column in columns}
    table = Table(
        {column.field: column for column in reversed(columns)},
        [str(name) for at, name in enumerate(header) if name and at not in used],
    )
    if len(columns) < 2:
        return Table({}, [])
    body = {line: row for line, row in enumerate(grid.rows[top + 1 :], top + 2) if _is_data(row, header)}
    table.totals = [line for line, row in body.items() if _is_totals(row)]
    for line in table.totals:
        del body[line]
    if len(body) > most_rows or (len(grid.rows) > MAX_ROWS and MAX_ROWS + 1 in body):
        raise StudyError(
            Message("The table has more than {limit} rows, which is the limit.", limit=most_rows)
        )
    _check_header(table, columns, top + 1)
    cells = {
        name: {
            line: row[column.position]
            for line, row in body.items()
            if column.position < len(row) and _has_value(row[column.position], column)
        }
        for name, column in table.columns.items()
    }
    numeric = [
        cell for name, column in table.columns.items() if column.quantity for cell in cells[name].values()
    ]
    # A file split at commas cannot hold a bare decimal comma, so its points are decimal points.
    plain_csv = grid.delimiter == "," and not any("," in str(cell) for cell in numeric)
    file_mark = decimal_mark(numeric) or ("." if plain_csv else None)
    for line, row in body.items():
        table.rows[line] = {}
        if grid.delimiter and any(row[len(header) :]):
            table.complain(
                line, None, Message("It has more cells than the header. Is there a comma in a number?")
            )
    for name, column in table.columns.items():
        _read_column(table, column, cells[name], decimal or decimal_mark(cells[name].values()) or file_mark)
    return table


def _headers(content: bytes, kind: str) -> Iterator[tuple[Grid, int, list[Column]]]:
    for grid in grids(content):
        for top, row in enumerate(grid.rows[:_HEADER_WITHIN_ROWS]):
            columns = [column for at, cell in enumerate(row) if (column := recognise(kind, cell, at))]
            if columns and top + 1 < len(grid.rows):
                columns = _with_units_below(columns, grid.rows[top + 1])
            yield grid, top, columns


def _with_units_below(columns: list[Column], below: list[Cell]) -> list[Column]:
    """Take the units of measure from the row under the header, if that is what it holds, and empty it."""
    given = {
        one.position: plain(str(below[one.position]))
        for one in columns
        if one.quantity and one.position < len(below)
    }
    found = {
        one.position: units_of(one.quantity).get(given[one.position])
        for one in columns
        if one.quantity and given.get(one.position)
    }
    if not found or not all(found.values()):
        return columns
    below.clear()
    return [replace(one, convert=found.get(one.position, one.convert)) for one in columns]


def _is_totals(row: list[Cell]) -> bool:
    return plain(str(next(cell for cell in row if cell != ""))) in _TOTALS


def _is_data(row: list[Cell], header: list[Cell]) -> bool:
    """Empty rows, comments and a repeated header are not."""
    filled = [cell for cell in row if cell != ""]
    if not filled or row == header:
        return False
    return not (len(filled) == 1 and str(filled[0]).startswith("#"))


def _has_value(cell: Cell, column: Column) -> bool:
    return cell != "" and not (column.quantity and str(cell).lower() in _EMPTY)


def _check_header(table: Table, columns: list[Column], line: int) -> None:
    for column in columns:
        if (first := table.columns[column.field]) is not column:
            table.complain(
                line,
                None,
                Message(
                    "“{first}” and “{second}” mean the same. Keep one of them.",
                    first=first.header,
                    second=column.header,
                ),
            )
        elif column.quantity and not column.convert:
            known = ", ".join(unit for unit in units_of(column.quantity) if unit)
            table.complain(
                line, column.field, Message("Give the unit in the header, as one of: {units}.", units=known)
            )


def _read_column(table: Table, column: Column, cells: dict[int, Cell], mark: str | None) -> None:
    for line, cell in cells.items():
        if not column.quantity:
            table.rows[line][column.field] = f"{cell:.15g}" if isinstance(cell, float) else cell
            continue
        digits, (factor, offset) = _split_unit(cell, column)
        try:
            table.rows[line][column.field] = float(f"{read_number(digits, mark) * factor + offset:.13g}")
        except StudyError as error:
            table.is_ambiguous |= isinstance(error, AmbiguousNumberError)
            table.complain(line, column.field, error.problems[0].cause)


def _split_unit(cell: Cell, column: Column) -> tuple[Cell, tuple[float, float]]:
    """A cell such as "20 ft" has its own unit of measure; any other has its column's."""
    parts = _WITH_UNIT.fullmatch(cell) if isinstance(cell, str) and len(cell) < 60 else None
    if (
        parts
        and column.quantity
        and plain(parts[2])
        and (own := units_of(column.quantity).get(plain(parts[2])))
    ):
        return parts[1], own
    return cell, column.convert or (1, 0)
