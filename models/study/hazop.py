"""The HAZOP worksheet."""

from .fields import Part, declare
from .kinds import Kind


class HazopRow(Part):
    """One deviation of one unit."""

    unit: str = declare("Unit", refers="units")
    guide_word: str = declare("Guide word", default="")
    deviation: str = declare("Deviation", default="")
    causes: str = declare("Causes", default="")
    consequences: str = declare("Consequences", default="")
    safeguards: str = declare("Safeguards", default="")
    actions: str = declare("Actions", default="")
    kind: Kind | None = declare(
        "Scenario", "The unit's scenario that this deviation can lead to.", default=None
    )
