"""Scores computed from a folder of measurements, and those recorded from the last time."""

import os
from pathlib import Path

from ...study.errors import Problem, StudyError
from ...text import Message
from ..check import published_rows
from .predictions import Pair
from .rows import Row, clean_rows
from .score import Score, Series, score_of
from .series import FILES, SERIES

RECORD = "measured_scores.csv"
RECORDED_FIGURES = ("fac2", "bias", "scatter", "worst_deviation")


def score_folder(folder: str) -> list[Score]:
    """Every series that the folder has rows of. Raises StudyError if there is none, or a file is damaged."""
    try:
        names = os.listdir(folder)  # noqa: PTH208 - Path("") would be the working folder
    except OSError as error:
        cause = Message("The folder “{name}” cannot be opened: {reason}.", name=folder, reason=error.strerror)
        raise StudyError(cause) from None
    if not (present := [file for file in FILES if file in names]):
        raise StudyError(
            Message(
                "The folder “{name}” holds none of these files: {files}.", name=folder, files=", ".join(FILES)
            )
        )
    return [score for file in present for score in _file_scores(Path(folder, file))]


def recorded_scores() -> list[Score]:
    """The scores in `data/published`, for when the measurements are not at hand."""
    series = {one.name: one for one in SERIES}
    return [
        Score(series[row["name"]], int(row["points"]), *(float(row[name]) for name in RECORDED_FIGURES))
        for row in published_rows(RECORD)
    ]


def _file_scores(path: Path) -> list[Score]:
    pairs: dict[Series, list[Pair]] = {series: [] for series in SERIES if series.file == path.name}
    for row in clean_rows(path):
        if not (owners := [series for series in pairs if series.holds(row)]):
            columns, starts = zip(*(series.only for series in pairs if series.only), strict=True)
            cause = Message("It must begin with one of: {choices}.", choices=", ".join(starts))
            raise row.refusal(cause, columns[0])
        for series in owners:
            if pair := _compared(series, row):
                pairs[series].append(pair)
    return [score_of(series, found) for series, found in pairs.items() if found]


def _compared(series: Series, row: Row) -> Pair | None:
    try:
        return series.compare(row)
    except StudyError as error:
        # A model that refuses its input does not know which row that came from.
        placed = (
            one if one.place[:1] == (row.file,) else Problem(one.cause, (*row.place, *one.place))
            for one in error.problems
        )
        raise StudyError(*placed) from None
