"""The rules of the two fuzzy systems."""

from functools import cache, partial
from typing import Literal, Self

from pydantic import model_validator

from ..resources import read_json
from ..text import Message
from .errors import StudyError
from .fields import Part, declare
from .panel import Term

Level = Literal["low", "medium", "high"]
Conclusion = Literal["lowest", Term, "highest"]


class Dissent(Part):
    """An expert who draws another conclusion from a rule."""

    expert: str = declare("Expert", refers="panel.experts")
    then: Conclusion = declare("Conclusion")


class Rule(Part):
    """If each input is at its level, then the output is as concluded."""

    when: tuple[Level, ...] = declare("Levels of the inputs", shortest=1, longest=4)
    then: Conclusion = declare("Conclusion")
    dissents: tuple[Dissent, ...] = declare("Dissents", default=(), longest=20)


@cache
def _bundled_rules(system: str) -> tuple[Rule, ...]:
    rules = read_json("fuzzy.json")[system]["rules"]
    return tuple(Rule(when=levels.split(), then=then) for levels, then in rules.items())


class FuzzyRules(Part):
    """Rules for fire persistence and for the accident probability factor."""

    persistence: tuple[Rule, ...] = declare(
        "Fire persistence", factory=partial(_bundled_rules, "persistence"), longest=27
    )
    apf: tuple[Rule, ...] = declare(
        "Accident probability factor", factory=partial(_bundled_rules, "apf"), longest=81
    )

    @model_validator(mode="after")
    def _cover_every_case(self) -> Self:
        for rules, inputs in ((self.persistence, 3), (self.apf, 4)):
            if len({rule.when for rule in rules if len(rule.when) == inputs}) != 3**inputs:
                raise StudyError(Message("There must be one rule for each combination of levels."))
        return self
