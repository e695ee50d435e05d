"""The expert panel."""

from functools import cache
from typing import Literal, Self

from pydantic import model_validator

from ..resources import read_json
from ..text import Message
from .errors import StudyError
from .fields import Part, declare, identifier

Term = Literal["very low", "low", "fairly low", "medium", "fairly high", "high", "very high"]
Position = Literal["worker", "technician", "engineer", "junior academic", "senior academic"]
Education = Literal["school", "technical diploma", "bachelor", "master", "doctorate"]
# Two full rooms, and a panel of one's own.
_MOST_EXPERTS = 420


class Expert(Part):
    """A profile, from which a weight follows."""

    id: str = identifier("Expert")
    position: Position = declare("Position", default="engineer")
    experience_yr: float = declare("Experience", default=10, unit="yr", low=0, high=80)
    education: Education = declare("Education", default="bachelor")
    age_yr: float = declare("Age", default=40, unit="yr", low=16, high=110)
    from_room: bool = declare(
        "From a room",
        "An anonymous member of a workshop's audience. Their age and experience are the lower ends of the "
        "bands "
        "that they chose.",
        default=False,
    )


class Opinion(Part):
    """One expert's answer in words."""

    expert: str = declare("Expert", refers="panel.experts")
    term: Term = declare("Opinion")


class Question(Part):
    """Something that the panel is asked."""

    id: str = identifier("Question")
    rare: bool = declare(
        "Rare event", "Convert with Onisawa's formula, where “medium” is 0.005 instead of 0.5.", default=False
    )
    opinions: tuple[Opinion, ...] = declare("Opinions", default=(), longest=_MOST_EXPERTS)

    @model_validator(mode="after")
    def _one_opinion_each(self) -> Self:
        if len({opinion.expert for opinion in self.opinions}) < len(self.opinions):
            raise StudyError(Message("Each expert may answer a question once."))
        return self


class Panel(Part):
    """Experts and their opinions."""

    illustrative: bool = declare("Illustrative", "The experts and their opinions are made up.", default=False)
    experts: tuple[Expert, ...] = declare("Experts", default=(), longest=_MOST_EXPERTS)
    questions: tuple[Question, ...] = declare("Questions", default=(), longest=100)
    beta: float = declare(
        "Weight of profiles",
        "1 trusts the profiles alone; 0 trusts agreement alone.",
        default=0.5,
        low=0,
        high=1,
    )
    weighted_agreement: bool = declare(
        "Weighted agreement", "Agreeing with a weighty expert counts for more.", default=True
    )
    fire_fighting: str | None = declare(
        "Fire-fighting question",
        "Its answer replaces the fire-fighting slider.",
        default=None,
        refers="panel.questions",
    )

    def voters(self, question: Question) -> int:
        """How many of a question's opinions come from a room."""
        from_room = {expert.id for expert in self.experts if expert.from_room}
        return sum(opinion.expert in from_room for opinion in question.opinions)

    def is_made_up(self, question: Question) -> bool:
        """Whether any of its opinions is illustrative. A room's never are."""
        return self.illustrative and self.voters(question) < len(question.opinions)


@cache
def illustrative_panel() -> Panel:
    """A made-up panel for a study that has none yet. It drives nothing until it is linked."""
    return Panel(**read_json("panel.json"))
