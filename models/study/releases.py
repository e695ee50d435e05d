"""A loss of containment: how often, how much, and what follows."""

from typing import Literal

from .effects import Effect
from .fields import Part, declare
from .kinds import Covers
from .sources import Source

Component = Literal[
    "compressor", "vessel", "filter", "flange", "hose", "joint", "pipe", "valve", "instrument"
]


class PartCount(Part):
    """How many of one component a section has."""

    component: Component = declare("Component")
    count: float = declare("Count", "Pieces, or metres of pipe.", default=1, low=0, high=1e5)


class Release(Part):
    """Each outcome of a release's event tree is one scenario."""

    name: str = declare("Release", default="Spill", shortest=1)
    frequency_per_yr: float = declare("Release frequency", default=0, unit="1/yr", low=0, high=1000)
    question: str | None = declare(
        "Panel question", "Take the value from the expert panel.", default=None, refers="panel.questions"
    )
    fault_tree: str | None = declare(
        "Fault tree", "Take the frequency from a fault tree.", default=None, refers="fault_trees"
    )
    parts: tuple[PartCount, ...] = declare(
        "Parts count",
        "Take five leak sizes and their frequencies from the components.",
        default=(),
        longest=20,
    )
    covers: Covers | None = declare(
        "Checklist item", "What it stands for in the hydrogen checklist.", default=None
    )
    tree: str = declare("Event tree", refers="trees")
    source: Source = declare("Size", factory=Source)
    leak_size_pct: float = declare(
        "Leak size",
        "The hole as a share of the pipe's cross-section.",
        default=100,
        unit="%",
        low=1e-4,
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
