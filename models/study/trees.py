"""Event trees: what a release turns into."""

from .fields import Part, declare, identifier
from .kinds import Kind


class Branch(Part):
    """One answer at a fork. It ends in an outcome or forks again."""

    label: str = declare("Branch", shortest=1)
    probability: float | None = declare(
        "Probability",
        "Empty means whatever the other branches of the fork leave.",
        default=None,
        low=0,
        high=1,
    )
    ignition: bool = declare("Ignition branch", "The ignition slider multiplies it.", default=False)
    question: str | None = declare(
        "Panel question", "Take the value from the expert panel.", default=None, refers="panel.questions"
    )
    kind: Kind | None = declare("Outcome", default=None)
    branches: tuple["Branch", ...] = declare("Branches", default=(), longest=12)


class EventTree(Part):
    """A tree that any number of releases can share."""

    id: str = identifier("Event tree")
    branches: tuple[Branch, ...] = declare("Branches", shortest=1, longest=12)
