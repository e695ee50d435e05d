"""Which model, or which table, gives an accident its effect curve."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ..text import Message
from .errors import StudyError
from .fields import Part, declare
from .kinds import Kind


class CurvePoint(Part):
    """One row of a tabulated curve."""

    distance_m: float = declare("Distance", unit="m", above=0, high=1e5)
    intensity: float = declare("Intensity", "In kW/m² for a fire and in kPa for a blast.", above=0, high=1e6)


class TableEffect(Part):
    """A curve from another program: flat before its first point, log-log between, a power law after."""

    model: Literal["table"] = declare("Model", default="table")
    kind: Kind = declare("Outcome")
    points: tuple[CurvePoint, ...] = declare("Points", shortest=1, longest=500)
    duration_s: float | None = declare(
        "Duration", "How long it lasts.", default=None, unit="s", above=0, high=1e6
    )

    @model_validator(mode="after")
    def _distances_rise(self) -> Self:
        if any(far.distance_m <= near.distance_m for near, far in pairwise(self.points)):
            raise StudyError(Message("The distances of a curve must rise from one point to the next."))
        return self


class PoolFire(Part):
    """A solid cylinder of flame over a burning spill."""

    model: Literal["pool_fire"] = declare("Model", default="pool_fire")
    kind: Literal["pool_fire"] = declare("Outcome", default="pool_fire")
    dike_diameter_m: float | None = declare(
        "Dike diameter", "The pool cannot spread beyond it.", default=None, unit="m", above=0, high=1000
    )
    duration_s: float = declare("Duration", "How long it lasts.", default=3600, unit="s", above=0, high=1e6)


Effect = Annotated[TableEffect | PoolFire, Field(discriminator="model")]
