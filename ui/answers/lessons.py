"""What each lesson is about. A heading is read before the prediction, so it holds no result."""

from models.decisions.lessons import LESSONS
from models.text import lookup, mark, t

_SUBJECTS = {
    "Back to the cause": mark("tracing an accident back to its start"),
    "When experts disagree": mark("how much one expert counts"),
    "Why Dow understates": mark("the cost of an accident that can spread"),
    "What spacing is worth": mark("moving tanks apart"),
    "The race": mark("a heated tank and the fire brigade"),
    "Feyzin": mark("a real sphere in a fire, in 1966"),
}


def subject(name: str) -> str:
    """The first lesson introduces them all."""
    position = list(LESSONS).index(name) + 1
    if position == 1:
        return t(
            "{count} questions about a small tank farm and a real accident. Predict first, then see what the "
            "model says.",
            count=len(LESSONS),
        )
    return t(
        "Question {position} of {count} is about {subject}. Predict first, then see what the model says.",
        position=position,
        count=len(LESSONS),
        subject=lookup(_SUBJECTS[name]) if name in _SUBJECTS else f"“{lookup(name)}”",
    )
