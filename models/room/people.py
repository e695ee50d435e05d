"""A participant: a nickname that the room sees, and a profile that it does not."""

import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

from ..study.errors import StudyError
from ..study.panel import Expert
from ..text import Message

LONGEST_NICKNAME = 20
_MOST_ACCENTS = 3
# Letters and symbols that show nothing.
_BLANKS = "\u115f\u1160\u2800\u3164\uffa0"


@dataclass(eq=False)
class Person:
    """`number` is the anonymous label in a panel. It says nothing of the order of joining."""

    nickname: str
    number: int
    profile: Expert | None = None
    is_following: bool = True


def free_nickname(typed: str, others: Iterable[Person]) -> str:
    """The nickname on one line and without invisible signs, or StudyError."""
    kept, accents = [], 0
    for sign in unicodedata.normalize("NFC", " ".join(typed.split())):
        kind = unicodedata.category(sign)
        # A pile of accents would write over the rows of the board.
        accents = accents + 1 if kind.startswith("M") else 0
        if not kind.startswith("C") and sign not in _BLANKS and accents <= _MOST_ACCENTS:
            kept.append(sign)
    nickname = " ".join("".join(kept).split())
    if not any(unicodedata.category(sign)[0] in "LNS" for sign in nickname):
        raise StudyError(Message("Give a nickname."))
    if len(nickname) > LONGEST_NICKNAME:
        raise StudyError(Message("A nickname has at most {most} characters.", most=LONGEST_NICKNAME))
    if any(other.nickname.casefold() == nickname.casefold() for other in others):
        raise StudyError(Message("Someone here is already called “{name}”.", name=nickname))
    return nickname
