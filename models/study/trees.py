"""Event trees: what a release turns into."""

from typing import Literal, Self

from pydantic import model_validator

from ..text import Message
from .errors import StudyError
from .fields import Part, declare, identifier
from .kinds import Kind

MAX_DEPTH = 20
MAX_OUTCOMES = 200
IgnitionRule = Literal["stepped_immediate", "stepped_delayed", "power_law", "purple_book", "own_fire"]
_ROUNDING = 1e-6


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
    rule: IgnitionRule | None = declare(
        "Ignition model", "Work the probability out from the leak and its unit.", default=None
    )
    question: str | None = declare(
        "Panel question", "Take the value from the expert panel.", default=None, refers="panel.questions"
    )
    kind: Kind | None = declare("Outcome", default=None)
    branches: tuple["Branch", ...] = declare("Branches", default=(), longest=12)

    @model_validator(mode="after")
    def _ends_or_forks(self) -> Self:
        if (self.kind is None) != bool(self.branches):
            raise StudyError(Message("A branch needs either an outcome or further branches."))
        if self.branches:
            _check_fork(self.branches)
        return self

    @property
    def is_computed(self) -> bool:
        """Whether a model or the panel gives its probability."""
        return self.rule is not None or self.question is not None

    @property
    def takes_the_rest(self) -> bool:
        """Whether it has whatever its siblings leave."""
        return self.probability is None and not self.is_computed


class EventTree(Part):
    """A tree that any number of releases can share."""

    id: str = identifier("Event tree")
    branches: tuple[Branch, ...] = declare("Branches", shortest=1, longest=12)

    @model_validator(mode="after")
    def _is_bounded(self) -> Self:
        _check_fork(self.branches)
        level, outcomes = self.branches, 0
        for _ in range(MAX_DEPTH):
            outcomes += sum(branch.kind is not None for branch in level)
            level = tuple(child for branch in level for child in branch.branches)
        if level or outcomes > MAX_OUTCOMES:
            raise StudyError(
                Message(
                    "A tree may be {depth} forks deep and have {outcomes} outcomes.",
                    depth=MAX_DEPTH,
                    outcomes=MAX_OUTCOMES,
                )
            )
        return self


def _check_fork(branches: tuple[Branch, ...]) -> None:
    open_ended = sum(branch.takes_the_rest for branch in branches)
    total = float(sum(branch.probability or 0 for branch in branches if not branch.is_computed))
    if open_ended > 1:
        raise StudyError(Message("Only one branch of a fork may leave its probability empty."))
    flexible = open_ended or any(branch.is_computed for branch in branches)
    if total > 1 + _ROUNDING or (total < 1 - _ROUNDING and not flexible):
        raise StudyError(
            Message("The branches of a fork must add up to 1; these add up to {total}.", total=total)
        )
