"""Users' text without the characters that XML and terminals cannot take."""

import re

_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """The text with each control character, but for tabs and new lines, replaced by a space."""
    return _UNPRINTABLE.sub(" ", text)
