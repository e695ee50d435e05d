"""An effect curve from a table of distance and intensity, as ALOHA or Phast gives it."""

from itertools import pairwise

from ..study.edits import with_value
from ..study.effects import CurvePoint, TableEffect
from ..study.errors import StudyError, validated
from ..study.kinds import BLASTS, Kind
from ..study.study import Study
from ..text import Message
from .sheets.table import read_table

MAX_POINTS = 500


def read_curve(content: bytes, kind: Kind, decimal: str | None = None) -> TableEffect:
    """Rows may come in any order. Points at no distance or with no intensity are left out."""
    table = read_table(content, "blast_curve" if kind in BLASTS else "fire_curve", MAX_POINTS, decimal)
    if len(table.columns) < 2:
        example = "Distance (m), Overpressure (kPa)" if kind in BLASTS else "Distance (m), Radiation (kW/m2)"
        raise StudyError(Message("The table needs a header such as: {example}.", example=example))
    points = {}
    for line, row in table.rows.items():
        try:
            if 0 not in row.values():
                points[line] = validated(
                    CurvePoint,
                    {name: value / 1e3 if name == "intensity" else value for name, value in row.items()},
                )
        except StudyError as error:
            for problem in error.problems:
                table.complain(line, str(problem.path[-1]), problem.cause)
    ordered = sorted(points, key=lambda line: points[line].distance_m)
    for near, far in pairwise(ordered):
        if points[near].distance_m == points[far].distance_m:
            table.complain(far, "distance_m", Message("This distance is already in row {line}.", line=near))
    table.raise_problems()
    return validated(TableEffect, {"kind": kind, "points": [points[line] for line in ordered]})


def with_curve(study: Study, unit: int, release: int, curve: TableEffect) -> Study:
    """The study with this curve in place of the model for one outcome of one release."""
    others = [effect for effect in study.units[unit].releases[release].effects if effect.kind != curve.kind]
    return with_value(study, ("units", unit, "releases", release, "effects"), [*others, curve])
