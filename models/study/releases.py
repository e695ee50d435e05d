"""A loss of containment: how often, how much, and what follows."""

from .effects import Effect
from .fields import Part, declare
from .sources import Source


class Release(Part):
    """Each outcome of a release's event tree is one scenario."""

    name: str = declare("Release", default="Spill", shortest=1)
    frequency_per_yr: float = declare("Release frequency", default=0, unit="1/yr", low=0, high=1000)
    question: str | None = declare(
        "Panel question", "Take the value from the expert panel.", default=None, refers="panel.questions"
    )
    tree: str = declare("Event tree", refers="trees")
    source: Source = declare("Size", factory=Source)
    leak_size_pct: float = declare(
        "Leak size",
        "The hole as a share of the pipe's cross-section.",
        default=100,
        unit="%",
        above=0,
        high=100,
    )
    destroyed_share: float | None = declare(
        "Share destroyed",
        "Of its own unit, by a fire or explosion. Empty means all of it, or 0.05 for a leak of 1 % or less.",
        default=None,
        low=0,
        high=1,
    )
    effects: tuple[Effect, ...] = declare(
        "Effects", "An outcome that is not listed takes its default model.", default=(), longest=8
    )
