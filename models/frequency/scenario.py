"""One way in which an accident can start."""

from dataclasses import dataclass

from ..study.kinds import Kind


@dataclass(frozen=True)
class Scenario:
    """One outcome of one release. `unit` indexes the study's units and `release` that unit's releases."""

    unit: int
    release: int
    kind: Kind
    frequency_per_yr: float
    destroyed_share: float
