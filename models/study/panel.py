"""The expert panel."""

from .fields import Part, declare, identifier


class Question(Part):
    """Something that the panel is asked."""

    id: str = identifier("Question")


class Panel(Part):
    """Experts and their opinions."""

    questions: tuple[Question, ...] = declare("Questions", default=(), longest=100)
