"""Questions put to a room. Answers are replaced whole, never changed in place, so readers need no lock."""

import secrets
from dataclasses import dataclass, field, replace
from typing import ClassVar

from ..experts.aggregation import TERMS
from ..study.errors import validated
from ..study.panel import Expert, Panel, Question
from ..study.study import Study
from .people import Person

WORDS = tuple(TERMS)


@dataclass(eq=False, kw_only=True)
class Activity:
    """Something that the room is asked to do. `mark` tells its widgets from those of the one before."""

    kind: ClassVar[str]
    is_open: bool = True
    mark: str = field(default_factory=lambda: secrets.token_hex(4))

    def awaits(self, person: Person) -> bool:
        """Whether this person has something to do in it."""
        return self.is_open

    def forget(self, person: Person) -> None:
        """Drop all that a person gave."""
        raise NotImplementedError


@dataclass(eq=False, kw_only=True)
class Poll(Activity):
    """Each person picks one of `options` choices."""

    options: int
    is_shown: bool = False
    answers: dict[Person, int] = field(default_factory=dict)

    def awaits(self, person: Person) -> bool:
        return self.is_open and person not in self.answers

    def forget(self, person: Person) -> None:
        self.answers = {one: choice for one, choice in self.answers.items() if one is not person}

    def tally(self) -> list[int]:
        """How many took each choice."""
        choices = list(self.answers.values())
        return [choices.count(choice) for choice in range(self.options)]


@dataclass(eq=False, kw_only=True)
class Prediction(Poll):
    """A lesson's question. The spread of guesses is shown first, and then it `is_solved`."""

    kind = "prediction"
    lesson: str
    is_solved: bool = False


@dataclass(eq=False, kw_only=True)
class Vote(Poll):
    """A panel question, answered in the seven words. `earlier` is the round before.

    One that `hides` is shown only when it is revealed, in every round.
    """

    kind = "vote"
    question: Question
    options: int = len(WORDS)
    round: int = 1
    earlier: "Vote | None" = None
    hides: bool = False

    def __post_init__(self) -> None:
        self.is_shown |= not self.hides

    def forget(self, person: Person) -> None:
        super().forget(person)
        if self.earlier:
            self.earlier.forget(person)

    def snapshot(self) -> "Vote":
        """The vote as it is now, which later answers leave alone."""
        return replace(self)

    def changed_minds(self) -> tuple[int, int]:
        """How many chose another word than in the round before, and how many answered in both."""
        now, before = self.answers, self.earlier.answers if self.earlier else {}
        both = now.keys() & before.keys()
        return sum(now[one] != before[one] for one in both), len(both)


def with_vote(study: Study, vote: Vote) -> Study:
    """The study with the room's opinions, and no others, on the vote's question.

    Other questions keep their experts. One who is left with no opinion leaves the panel.
    """
    panel, asked = study.panel, vote.question.id
    staying = {one.expert for other in panel.questions if other.id != asked for one in other.opinions}
    leaving = {one.expert for same in panel.questions if same.id == asked for one in same.opinions} - staying
    experts = {one.id: one for one in panel.experts if one.id not in leaving}
    opinions = []
    for person, choice in sorted(vote.answers.items(), key=lambda pair: pair[0].number):
        voter = _as_expert(person, experts)
        experts[voter.id] = voter
        opinions.append({"expert": voter.id, "term": WORDS[choice]})
    questions: dict[str, object] = {one.id: one for one in panel.questions}
    questions[asked] = {"id": asked, "rare": vote.question.rare, "opinions": opinions}
    is_made_up = panel.illustrative and not all(one.from_room for one in experts.values())
    changes = {"experts": [*experts.values()], "questions": [*questions.values()], "illustrative": is_made_up}
    return validated(Study, {**dict(study), "panel": validated(Panel, dict(panel) | changes)})


def _as_expert(person: Person, experts: dict[str, Expert]) -> Expert:
    """Under the same label for every question, unless that is somebody else's."""
    assert person.profile is not None
    label = f"R{person.number}"
    while (voter := person.profile.model_copy(update={"id": label})) != experts.get(label, voter):
        label += "′"
    return voter
